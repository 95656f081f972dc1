package io.eigenstep;

/**
 * A user-supplied preconditioner for GMRES: an inexpensive approximation to (I − γJ)⁻¹, where J = ∂f/∂y. Its quality
 * affects the run time but not the accuracy, because GMRES tests convergence on the unpreconditioned residual. See
 * {@link Problem#withPreconditioner}.
 */
@FunctionalInterface
public interface Preconditioner {
    /**
     * Sets up the preconditioner at (t, y), for example by factorizing the stiff part of I − γJ. A multistage method
     * uses one result per stage at the same time, each with its own γ, so the results of different calls must not share
     * data that depends on γ.
     *
     * @param t the time
     * @param y the state; do not modify it or keep a reference to it
     * @param gamma γ, the step size times a constant of the method; negative when integrating backwards in time
     * @return the operator that applies the approximation to (I − γJ)⁻¹
     */
    Inverse prepare(double t, double[] y, double gamma);

    /**
     * The preconditioner solve for one γ, as returned by {@link Preconditioner#prepare}. An instance is applied by only
     * one thread at a time.
     */
    @FunctionalInterface
    interface Inverse {
        /**
         * Applies the preconditioner in place. The operation must be linear in v.
         *
         * @param v on entry a vector, and on return an approximation to (I − γJ)⁻¹v
         */
        void apply(double[] v);
    }
}
