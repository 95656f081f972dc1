package io.eigenstep;

import org.ejml.data.DMatrix;

/** A user function that computes the Jacobian ∂f/∂y as an EJML matrix; see {@link Problem#withEjmlJacobian}. */
@FunctionalInterface
public interface EjmlJacobian {
    /**
     * Computes the Jacobian at (t, y).
     *
     * @param t the time
     * @param y the state; do not modify it or keep a reference to it
     * @return a {@code DMatrixSparseCSC}, a {@code DMatrixSparseTriplet} (whose duplicate entries are summed), or a
     *     dense matrix. The solver copies it immediately, so every call may return the same object. The sparsity
     *     pattern may change between calls, but each call that introduces new positions costs a new symbolic analysis.
     */
    DMatrix evaluate(double t, double[] y);
}
