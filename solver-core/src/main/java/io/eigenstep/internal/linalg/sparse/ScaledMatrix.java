package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.SparseMatrix;
import java.util.Arrays;

/**
 * A copy of a sparse matrix with permuted and equilibrated rows: the largest magnitude in each row is about 1. The
 * equilibration makes the choice of pivots independent of the units of the equations, and of the factor γ that
 * multiplies the algebraic equations in M − γJ. The scale factors are powers of two, so they cause no roundoff error.
 */
final class ScaledMatrix {
    /** The permuted and scaled entries, as of the last {@link #assign}. */
    final SparseMatrix matrix;

    final RowPermutation permutation;

    /** The scale factor of each row, indexed as in the original matrix. */
    private final double[] scales;

    private final double[] work;

    ScaledMatrix(RowPermutation permutation) {
        this.permutation = permutation;
        this.matrix = new SparseMatrix(permutation.layout);
        this.scales = new double[permutation.layout.order];
        this.work = new double[scales.length];
    }

    /** Returns true if the permuted pattern has a position for every nonzero entry of the original matrix. */
    boolean canHold(SparseMatrix original) {
        for (int slot = 0; slot < original.values.length; slot++) {
            if (permutation.slots[slot] == RowPermutation.OMITTED && original.values[slot] != 0) {
                return false;
            }
        }
        return true;
    }

    /**
     * Copies the entries of the original matrix, permuting and scaling the rows.
     *
     * @return true on success; false if a row is zero or has an entry that is not finite
     */
    boolean assign(SparseMatrix original) {
        int[] rows = original.layout.rows;
        Arrays.fill(scales, 0);
        for (int slot = 0; slot < rows.length; slot++) {
            scales[rows[slot]] = Math.max(scales[rows[slot]], Math.abs(original.values[slot]));
        }
        for (int i = 0; i < scales.length; i++) {
            if (scales[i] == 0 || !Double.isFinite(scales[i])) {
                return false;
            }
            scales[i] = Math.scalb(1.0, -Math.getExponent(scales[i]));
        }
        for (int slot = 0; slot < rows.length; slot++) {
            if (permutation.slots[slot] != RowPermutation.OMITTED) {
                matrix.values[permutation.slots[slot]] = scales[rows[slot]] * original.values[slot];
            }
        }
        return true;
    }

    /** Permutes and scales a right-hand side in place, in the same way as the rows of the matrix. */
    void transform(double[] b) {
        for (int i = 0; i < scales.length; i++) {
            work[permutation.positions[i]] = scales[i] * b[i];
        }
        System.arraycopy(work, 0, b, 0, work.length);
    }
}
