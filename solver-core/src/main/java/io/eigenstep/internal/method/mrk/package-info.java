/**
 * The variable-order, stiffly accurate methods: the multistep Runge-Kutta methods {@code mrk} and {@code mrk3}, BDF
 * ({@code bdf}), and the BDF-like methods ({@code bdf-like}). BDF is the one-stage case of the same formula, so all
 * four share this code.
 *
 * <p>Start with {@link MultistepRkFormula} for the equations and {@link MultistepRkMethod} or {@link BdfMethods} for
 * the coefficients. {@link MultistepRkScheme} computes a step, and {@link MultistepRkController} selects the step size
 * and order.
 */
@NullMarked
package io.eigenstep.internal.method.mrk;

import org.jspecify.annotations.NullMarked;
