package io.eigenstep;

/** A user function that computes the Jacobian ∂f/∂y as a dense matrix; see {@link Problem#withJacobian}. */
@FunctionalInterface
public interface DenseJacobian {
    /**
     * Computes the Jacobian at (t, y).
     *
     * @param t the time
     * @param y the state; do not modify it or keep a reference to it
     * @param jacobian receives ∂fᵢ/∂yⱼ at {@code [i][j]}, and is filled with zeros on entry. Write into its rows; do
     *     not replace them or keep references to them.
     */
    void evaluate(double t, double[] y, double[][] jacobian);
}
