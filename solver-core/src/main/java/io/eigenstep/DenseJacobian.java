package io.eigenstep;

/** The Jacobian ∂f/∂y as a full matrix. */
@FunctionalInterface
public interface DenseJacobian {
    /**
     * Computes the Jacobian at (t, y).
     *
     * @param y the state, which must be neither changed nor kept
     * @param jacobian receives ∂fᵢ/∂yⱼ at {@code [i][j]}; it arrives filled with zeros. Write into its rows, and do not
     *     replace or keep them.
     */
    void evaluate(double t, double[] y, double[][] jacobian);
}
