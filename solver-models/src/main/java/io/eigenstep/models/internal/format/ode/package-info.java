/**
 * Reads XPPAUT {@code .ode} files. The lines are preprocessed into statements, which are parsed, translated to symbolic
 * expressions and compiled into an ODE or DAE problem.
 */
@NullMarked
package io.eigenstep.models.internal.format.ode;

import org.jspecify.annotations.NullMarked;
