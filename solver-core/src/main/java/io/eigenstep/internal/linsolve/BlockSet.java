package io.eigenstep.internal.linsolve;

/**
 * Factorizes and solves the independent linear systems M − γᵢJ on behalf of {@link BlockSystem}, with one particular
 * linear solver on the CPU or on GPUs.
 */
interface BlockSet {
    /** Forms and factorizes M − γᵢJ for each given γᵢ, and returns false if a matrix is singular. */
    boolean factor(double[] gammas);

    /**
     * Overwrites right-hand side i with the solution of the linear system with matrix M − γᵢJ, as specified by
     * {@link BlockSystem#solve}.
     *
     * @return false if an iterative solver did not reach the tolerance
     */
    boolean solve(double[][] vectors, double[] gammas, double tolerance);

    /**
     * Solves as {@link #solve} does, for a Newton iteration that takes the {@link #remainingError} into account. A
     * solver that reports that error may therefore stop earlier.
     *
     * @param forcing the error that is acceptable in any case, as a fraction of the norm of the solution
     */
    default boolean solveInexactly(double[][] vectors, double[] gammas, double tolerance, double forcing) {
        return solve(vectors, gammas, tolerance);
    }

    /** Returns the weighted norm of the error that the last {@link #solveInexactly} left, or 0 if it is negligible. */
    default double remainingError() {
        return 0;
    }

    /** Notes that the equations may have changed, so that anything learned about them may no longer hold. */
    default void equationsChanged() {}

    /**
     * Returns the number of iterations spent on right-hand side i in the last solve, or 0 for a direct solver.
     */
    int iterations(int i);
}
