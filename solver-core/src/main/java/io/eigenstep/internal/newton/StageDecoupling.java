package io.eigenstep.internal.newton;

/**
 * Maps the Newton system of the {@link Stages} to independent linear systems M − γJ, called blocks, and maps their
 * solutions back to updates of the stage corrections.
 */
interface StageDecoupling {
    /**
     * Returns the factor by which the Newton tolerance is tighter than the default. The norm that {@link #applyUpdates}
     * returns is already multiplied by this factor.
     */
    default double tightening() {
        return 1;
    }

    /** Returns the coefficients γ of the iteration matrices M − γJ for the current step size. */
    double[] gammas();

    /** Returns the number of iteration matrices that are factorized. */
    int blockCount();

    /**
     * Computes the right-hand sides of the linear systems from the latest values of f at the stages. The linear solver
     * overwrites the returned arrays with the solutions.
     */
    double[][] residual();

    /** Returns the weighted norm of the last right-hand side from {@link #residual}. Valid only before the solve. */
    double residualNorm();

    /**
     * Adds the solutions of the linear systems to the stage corrections, and returns the weighted norm of the change.
     *
     * @param scales for each of the {@link #gammas}, the factor on the solution that compensates for M − γJ having been
     *     factorized with an earlier γ
     */
    double applyUpdates(double[] scales);

    /** Returns the change that the latest {@link #applyUpdates} made to the correction of the last stage. */
    double[] lastChange();
}
