package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.SparseMatrix;

/** A reusable LU factorization for sparse matrices that share one sparsity pattern. Instances are not thread-safe. */
public interface SparseFactors {
    /**
     * Computes the LU factorization of the matrix, without modifying the matrix. After a failure, {@link #solve} must
     * not be called.
     *
     * @return true on success; false if a pivot is zero or not finite, or if the factors exceed a memory limit
     */
    boolean factor(SparseMatrix matrix);

    /** Solves Ax = b for the matrix A that was factorized last, and overwrites b with x. */
    void solve(double[] b);
}
