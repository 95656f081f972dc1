package io.eigenstep;

import io.eigenstep.internal.driver.ContractivitySettings;
import io.eigenstep.internal.problem.Arguments;
import java.util.Objects;
import java.util.OptionalDouble;

/**
 * The guarantee that a run is asked for; see {@link Solver.Builder#contractivity}. Immutable, and each method returns a
 * copy that says one thing more.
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
    private final boolean lenient;

    private Contractivity(Norm norm, OptionalDouble radius, boolean lenient) {
        this.norm = norm;
        this.radius = radius;
        this.lenient = lenient;
    }

    /**
     * With ρ sampled from the Jacobian at every step, and a failure wherever the {@link CircleCondition} fails. {@link
     * Norm#POSITIVITY} also declares every component {@link Problem#withNonNegative non-negative}.
     */
    public static Contractivity in(Norm norm) {
        return new Contractivity(Objects.requireNonNull(norm, "norm"), OptionalDouble.empty(), false);
    }

    /**
     * Declares that the condition holds with this ρ for all states, which spares the samples. It is checked
     * at the initial state only, and not at all if the run has no matrix or the check would be too large.
     *
     * @throws IllegalArgumentException unless it is finite and not negative
     */
    public Contractivity withRadius(double rho) {
        Arguments.require(rho >= 0 && Double.isFinite(rho), "rho must be finite and not negative, not %s", rho);
        return new Contractivity(norm, OptionalDouble.of(rho + 0.0), lenient);
    }

    /**
     * Lets the run go on where the condition fails. {@link Method#contractive} then takes BDF steps there, which its
     * {@link Certificate} counts; any other method goes without its cap.
     */
    public Contractivity allowingUncertifiedSteps() {
        return new Contractivity(norm, radius, true);
    }

    ContractivitySettings settings() {
        return new ContractivitySettings(norm, radius, lenient);
    }

    /** The norm in words. */
    static String describe(Norm norm) {
        return switch (norm) {
            case MAXIMUM -> "in the maximum norm";
            case ONE -> "in the 1-norm";
            case TWO -> "in the 2-norm";
            case POSITIVITY -> "for positivity";
        };
    }
}
