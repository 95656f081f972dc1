/**
 * Construction and analysis of multistep Runge-Kutta formulas in the general form of Li, Math. Comp. 69 (2000): their
 * coefficients, order conditions, and linear and nonlinear stability.
 *
 * <p>Start with {@link Coefficients}, which defines the notation. {@link LiConstruction} builds formulas, and
 * {@link SimplifyingConditions}, {@link LinearStability} and {@link NonlinearStability} analyze them.
 */
@NullMarked
package io.eigenstep.internal.formula;

import org.jspecify.annotations.NullMarked;
