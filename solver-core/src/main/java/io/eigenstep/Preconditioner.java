package io.eigenstep;

/**
 * A user-supplied preconditioner for GMRES: an inexpensive approximation to (I − γJ)⁻¹, where J = ∂f/∂y and γ is the
 * step size times a constant of the method. Its quality affects the run time but not the accuracy, because GMRES tests
 * convergence on the unpreconditioned residual. See {@link Problem#withPreconditioner}.
 */
@FunctionalInterface
public interface Preconditioner {
    /**
     * Sets up the preconditioner at (t, y), for example by factorizing the stiff part of I − γJ. A multistage method
     * keeps one returned operator per stage in use at the same time, each with its own γ. The operators from different
     * calls must therefore not share data that depends on γ.
     *
     * @param t the time
     * @param y the state; do not modify it or keep a reference to it
     * @param gamma γ, the step size times a constant of the method; negative when integrating backwards in time
     * @return the operator that applies the approximation to (I − γJ)⁻¹
     */
    Inverse prepare(double t, double[] y, double gamma);

    /**
     * The preconditioner solve for one iteration matrix I − γJ, as returned by {@link Preconditioner#prepare} for the
     * scaled step size γ. An instance is applied by only one thread at a time.
     */
    @FunctionalInterface
    interface Inverse {
        /**
         * Applies the preconditioner in place. The operation must be linear in v.
         *
         * @param v on entry a vector, and on return an approximation to (I − γJ)⁻¹v, where γ is the value that was
         *     passed to {@link Preconditioner#prepare}
         */
        void apply(double[] v);
    }
}
