package io.eigenstep.internal.linsolve;

/** The blocks of one {@link LinearSolverPlan}. The methods are those of {@link BlockSystem}. */
interface BlockSet {
    boolean factor(double[] gammas);

    boolean solve(double[][] vectors, double[] gammas, double tolerance);

    /** The GMRES iterations that were spent on right-hand side i of the last solve. */
    int iterations(int i);
}
