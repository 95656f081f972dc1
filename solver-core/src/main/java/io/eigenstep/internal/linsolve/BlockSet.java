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
     * Returns the number of GMRES iterations spent on right-hand side i in the last solve, or 0 for a direct solver.
     */
    int iterations(int i);
}
