package io.eigenstep.internal.newton;

/**
 * The two operations of the simplified Newton iteration, for {@link DampedNewton} and {@link RoundoffRefinement}, which
 * run their own loops and convergence tests.
 */
interface NewtonIteration {
    /**
     * Evaluates a new Jacobian at the current stage values and factorizes the iteration matrices.
     *
     * @return false if f is not finite or a matrix is singular
     */
    boolean updateJacobian();

    /**
     * Performs one Newton iteration: evaluates f, solves the linear systems and updates the stage corrections.
     *
     * @return false if f or the update is not finite, or an iterative linear solver did not converge
     */
    boolean advance();
}
