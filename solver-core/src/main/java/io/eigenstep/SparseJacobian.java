package io.eigenstep;

/** The Jacobian ∂f/∂y at the positions of a {@link SparsityPattern}. */
@FunctionalInterface
public interface SparseJacobian {
    /**
     * Computes the Jacobian at (t, y).
     *
     * @param y the state, which must be neither changed nor kept
     * @param values receives at index k the entry for the pattern's position k; it arrives filled with zeros
     */
    void evaluate(double t, double[] y, double[] values);
}
