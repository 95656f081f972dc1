/** The problem as the numerical layers see it: equations, clock, norm and counters. */
@NullMarked
package io.eigenstep.internal.problem;

import org.jspecify.annotations.NullMarked;
