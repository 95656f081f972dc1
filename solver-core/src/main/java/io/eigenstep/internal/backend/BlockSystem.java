package io.eigenstep.internal.backend;

import io.eigenstep.internal.linalg.SquareMatrix;

/** The independent real systems (I − γᵢJ) xᵢ = bᵢ into which the Butcher transformation splits a Newton system. */
public interface BlockSystem {
    /**
     * Forms and factors every block.
     *
     * @return false if one is singular
     */
    boolean factor(SquareMatrix jacobian, double[] gammas);

    /** Overwrites the first {@code count} right-hand sides with the solutions of their blocks. */
    void solve(double[][] vectors, int count);

    /** What does the work, in words for a person. */
    String description();
}
