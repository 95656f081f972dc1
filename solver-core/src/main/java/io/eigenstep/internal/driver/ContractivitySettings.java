package io.eigenstep.internal.driver;

import io.eigenstep.Norm;
import java.util.OptionalDouble;

/**
 * The fields of a public {@code Contractivity}, as the driver reads them.
 *
 * @param radius the radius ρ that the user declared, or empty if ρ is sampled from the Jacobian
 * @param allowsUncertifiedSteps whether the run continues where the circle condition fails
 */
public record ContractivitySettings(Norm norm, OptionalDouble radius, boolean allowsUncertifiedSteps) {}
