package io.eigenstep;

import io.eigenstep.internal.driver.ContractivitySettings;
import io.eigenstep.internal.problem.Arguments;
import java.util.Objects;
import java.util.OptionalDouble;

/**
 * A request for a contractivity guarantee, that numerical solutions do not move apart in a given {@link Norm}, or for a
 * positivity guarantee. Pass it to {@link Solver.Builder#contractivity}. Instances are immutable; each option returns a
 * modified copy.
 *
 * <pre>{@code
 * Solver solver = Solver.builder()
 *         .method(Method.contractive())
 *         .contractivity(Contractivity.in(Norm.ONE).withRadius(200))
 *         .build();
 * }</pre>
 */
public final class Contractivity {
    private final Norm norm;
    private final OptionalDouble radius;
    private final boolean allowsUncertifiedSteps;

    private Contractivity(Norm norm, OptionalDouble radius, boolean allowsUncertifiedSteps) {
        this.norm = norm;
        this.radius = radius;
        this.allowsUncertifiedSteps = allowsUncertifiedSteps;
    }

    /**
     * Returns a request for contractivity in the given norm, with the default options. The radius ρ of the
     * {@link CircleCondition} is computed from the Jacobian at every step, and the run fails with
     * {@link FailureReason#NOT_CONTRACTIVE} wherever the condition does not hold.
     *
     * @param norm the norm of the guarantee; {@link Norm#POSITIVITY} also declares every component
     *     {@link Problem#withNonNegative non-negative}
     */
    public static Contractivity in(Norm norm) {
        return new Contractivity(Objects.requireNonNull(norm, "norm"), OptionalDouble.empty(), false);
    }

    /**
     * Returns a copy that declares the radius ρ with which the {@link CircleCondition circle condition} ‖J + ρI‖ ≤ ρ
     * holds for all states. The Jacobian then need not be sampled at every step.
     *
     * <p>The declaration is checked at the initial state only. It is not checked at all if the run is matrix-free, or
     * if the problem is too large for the check.
     *
     * @param rho the radius ρ, in units of 1/time
     * @throws IllegalArgumentException if {@code rho} is negative or not finite
     */
    public Contractivity withRadius(double rho) {
        Arguments.require(rho >= 0 && Double.isFinite(rho), "rho must be finite and not negative, not %s", rho);
        return new Contractivity(norm, OptionalDouble.of(rho + 0.0), allowsUncertifiedSteps);
    }

    /**
     * Returns a copy that lets the run continue, without the contractivity guarantee, where the {@link CircleCondition}
     * fails. In such regions {@link Method#contractive} takes BDF steps, which {@link Certificate#uncertifiedSteps}
     * counts. Any other method runs there without the step size cap that the condition otherwise imposes.
     */
    public Contractivity allowingUncertifiedSteps() {
        return new Contractivity(norm, radius, true);
    }

    ContractivitySettings settings() {
        return new ContractivitySettings(norm, radius, allowsUncertifiedSteps);
    }

    /** Returns the phrase that names a norm in messages, such as "in the 1-norm". */
    static String describe(Norm norm) {
        return switch (norm) {
            case MAXIMUM -> "in the maximum norm";
            case ONE -> "in the 1-norm";
            case TWO -> "in the 2-norm";
            case POSITIVITY -> "for positivity";
        };
    }
}
