/**
 * Coefficients and analysis of contractive multistep formulas: Lenferink's threshold factors (scaled step size limits
 * for contractivity) and optimal methods, and Sand's multistep and one-leg formulas for variable step sizes.
 *
 * <p>Start with {@link LinearMultistepFormula}, which defines the threshold factors. {@link OptimalMethods} maximizes
 * them, and {@link SandFormula} and {@link OneLegRule} generate the coefficients that are used during integration.
 */
@NullMarked
package io.eigenstep.internal.formula.contractivity;

import org.jspecify.annotations.NullMarked;
