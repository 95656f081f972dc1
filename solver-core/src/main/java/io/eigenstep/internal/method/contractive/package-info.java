/**
 * The method {@code contractive}: Sand's linear multistep formulas, with step sizes limited so that the distance
 * between two solutions cannot grow. The limit is hρ ≤ S, where ρ is the radius of the problem's circle condition ‖J +
 * ρI‖ ≤ ρ. The threshold factor S depends only on the coefficients of the formula.
 *
 * <p>Start with {@link ContractiveScheme}, which computes a step. {@link ContractiveController} selects the step size
 * and order. {@link CertifiedStepper} records the steps for the contractivity certificate, and {@link CappedStepper}
 * imposes hρ ≤ 1 on any other method.
 */
@NullMarked
package io.eigenstep.internal.method.contractive;

import org.jspecify.annotations.NullMarked;
