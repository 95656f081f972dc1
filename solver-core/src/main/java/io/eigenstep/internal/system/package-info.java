/** The problem as the numerical layers see it: equations, clock, norm and counters. */
@NullMarked
package io.eigenstep.internal.system;

import org.jspecify.annotations.NullMarked;
