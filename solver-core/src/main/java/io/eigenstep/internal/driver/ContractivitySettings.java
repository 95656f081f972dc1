package io.eigenstep.internal.driver;

import io.eigenstep.Norm;
import java.util.OptionalDouble;

/**
 * The internal form of the public {@code Contractivity} options, which request a guarantee that numerical solutions do
 * not move apart.
 *
 * @param norm the norm of the guarantee
 * @param radius the radius ρ of the circle condition ‖J + ρI‖ ≤ ρ as declared by the user, or empty if ρ is estimated
 *     from samples of the Jacobian
 * @param allowsUncertifiedSteps whether the run continues, without the guarantee, where the circle condition fails
 */
public record ContractivitySettings(Norm norm, OptionalDouble radius, boolean allowsUncertifiedSteps) {}
