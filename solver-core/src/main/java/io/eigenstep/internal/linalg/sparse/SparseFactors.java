package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.SparseMatrix;

/** Room for the factors of matrices with one layout. An instance serves one caller at a time. */
public interface SparseFactors {
    /**
     * Factors a matrix, and leaves it as it is.
     *
     * @return false if it is singular or not finite; the factors are then of no use
     */
    boolean factor(SparseMatrix matrix);

    /** Overwrites b with A⁻¹b. */
    void solve(double[] b);
}
