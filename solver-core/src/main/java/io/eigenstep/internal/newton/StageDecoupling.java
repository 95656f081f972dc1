package io.eigenstep.internal.newton;

/** Takes the residual of the {@link Stages} to systems that the blocks can solve, and their solutions back. */
interface StageDecoupling {
    /** How many times tighter than usual the tolerance is. The sizes of updates are magnified by as much. */
    default double strictness() {
        return 1;
    }

    /** What the blocks are made with, for the step in hand. */
    double[] gammas();

    /** The number of matrices that are factored. */
    int blockCount();

    /** The right-hand sides, which their solutions overwrite. */
    double[][] residual();

    /** The norm of the last of them, before it is solved for. */
    double residualSize();

    /**
     * Adds the solutions to the corrections, and returns the size of the change.
     *
     * @param scales for each γ, the factor that makes up for old factors
     */
    double applyUpdates(double[] scales);

    /** The change of the last stage in the last {@link #applyUpdates}. */
    double[] lastChange();
}
