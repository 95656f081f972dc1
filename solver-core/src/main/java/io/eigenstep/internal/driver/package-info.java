/** The driver that all methods share: it builds a run, steps to the next breakpoint, and handles events. */
@NullMarked
package io.eigenstep.internal.driver;

import org.jspecify.annotations.NullMarked;
