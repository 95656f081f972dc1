package io.eigenstep;

/**
 * A cheap approximation to (I − γJ)⁻¹, where J = ∂f/∂y, for GMRES. It affects the time that a run takes, and not the
 * accuracy, since GMRES judges the true residual.
 */
@FunctionalInterface
public interface Preconditioner {
    /**
     * Sets up the approximation at (t, y), for instance by factoring the stiff part of J. A method with several stages
     * keeps one result for each in use, with different γ, so results must not share what depends on γ.
     *
     * @param y the state, which must be neither changed nor kept
     * @param gamma the step times a constant of the method; negative in a run backwards in time
     */
    Inverse prepare(double t, double[] y, double gamma);

    /** A prepared approximation. Only one thread at a time applies it. */
    @FunctionalInterface
    interface Inverse {
        /** Overwrites v with roughly (I − γJ)⁻¹v. The result must be linear in v. */
        void apply(double[] v);
    }
}
