package io.eigenstep.internal.driver;

import io.eigenstep.Norm;
import java.util.OptionalDouble;

/**
 * The internal form of the public {@code Contractivity} options, which request a run with a contractivity certificate.
 *
 * @param norm the norm in which contractivity is to be certified
 * @param radius the radius ρ of the circle condition as declared by the user, or empty if ρ is estimated from samples
 *     of the Jacobian
 * @param allowsUncertifiedSteps whether the run continues where the circle condition fails
 */
public record ContractivitySettings(Norm norm, OptionalDouble radius, boolean allowsUncertifiedSteps) {}
