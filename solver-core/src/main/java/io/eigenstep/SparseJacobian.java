package io.eigenstep;

/**
 * A user function that computes the Jacobian ∂f/∂y at the positions of a {@link SparsityPattern}; see
 * {@link Problem#withSparseJacobian}.
 */
@FunctionalInterface
public interface SparseJacobian {
    /**
     * Computes the Jacobian at (t, y).
     *
     * @param t the time
     * @param y the state; do not modify it or keep a reference to it
     * @param values receives at index k the entry at the k-th position listed in the pattern, and is filled with zeros
     *     on entry
     */
    void evaluate(double t, double[] y, double[] values);
}
