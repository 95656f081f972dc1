package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.CancellationPoller;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * The LU factorization with partial pivoting of a band matrix, whose ordering and bandwidths are given by a
 * {@link Band}. The columns are stored consecutively in one array, as in LAPACK's band format, and the diagonal holds
 * the reciprocals of the pivots.
 */
public final class BandLu implements SparseFactors {
    private final Band band;
    private final int order;
    private final int height;
    private final double[] entries;
    private final int[] pivots;
    private final CancellationPoller poller;
    /** Workspace for the permuted right-hand side; empty if the unknowns are not reordered. */
    private final double[] renumbered;

    /** The upper bandwidth of U in the last factorization, including the fill-in from row interchanges. */
    private int upperWidth;

    public BandLu(Band band, Workers workers) {
        this.band = band;
        this.order = band.positions.length;
        this.height = band.height();
        this.entries = new double[Math.multiplyExact(order, height)];
        this.pivots = new int[order];
        this.renumbered = new double[band.renumbered ? order : 0];
        this.poller = new CancellationPoller(workers::checkCancellation);
    }

    /**
     * Returns the index in {@link #entries} of the diagonal entry (j, j). Entry (i, j) is stored at that index plus i −
     * j.
     */
    private int diagonal(int j) {
        return j * height + band.lower + band.upper;
    }

    @Override
    public boolean factor(SparseMatrix matrix) {
        load(matrix);
        upperWidth = 0;
        int lastColumn = 0;
        for (int k = 0; k < order; k++) {
            int at = diagonal(k);
            int below = Math.min(band.lower, order - 1 - k);
            int offset = largestBelow(at, below);
            double reciprocal = 1 / entries[at + offset];
            if (reciprocal == 0 || !Double.isFinite(reciprocal)) {
                return false;
            }
            pivots[k] = k + offset;
            entries[at + offset] = entries[at];
            entries[at] = reciprocal;
            for (int i = 1; i <= below; i++) {
                entries[at + i] *= reciprocal;
            }
            lastColumn = Math.max(lastColumn, Math.min(k + offset + band.upper, order - 1));
            upperWidth = Math.max(upperWidth, lastColumn - k);
            poller.count((below + 1L) * (lastColumn - k + 1));
            for (int j = k + 1; j <= lastColumn; j++) {
                eliminate(at, diagonal(j) + k - j, offset, below);
            }
        }
        return true;
    }

    private void load(SparseMatrix matrix) {
        SparseLayout layout = matrix.layout;
        Arrays.fill(entries, 0);
        for (int j = 0; j < order; j++) {
            int top = diagonal(band.positions[j]) - band.positions[j];
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                entries[top + band.positions[layout.rows[slot]]] = matrix.values[slot];
            }
        }
    }

    private int largestBelow(int at, int below) {
        int offset = 0;
        for (int i = 1; i <= below; i++) {
            if (Math.abs(entries[at + i]) > Math.abs(entries[at + offset])) {
                offset = i;
            }
        }
        return offset;
    }

    /**
     * Applies one elimination step to a column to the right of the pivot: performs the row interchange, then subtracts
     * a multiple of the pivot column.
     *
     * @param pivot the index in {@link #entries} of the pivot column's diagonal entry
     * @param target the index in {@link #entries} of the updated column's entry in the same row as that diagonal entry
     * @param offset the distance between the two rows to interchange
     * @param below the number of rows to update below the pivot
     */
    private void eliminate(int pivot, int target, int offset, int below) {
        double value = entries[target + offset];
        entries[target + offset] = entries[target];
        entries[target] = value;
        for (int i = 1; i <= below; i++) {
            entries[target + i] = Math.fma(entries[pivot + i], -value, entries[target + i]);
        }
    }

    @Override
    public void solve(double[] b) {
        if (!band.renumbered) {
            substitute(b);
            return;
        }
        for (int i = 0; i < order; i++) {
            renumbered[band.positions[i]] = b[i];
        }
        substitute(renumbered);
        for (int i = 0; i < order; i++) {
            b[i] = renumbered[band.positions[i]];
        }
    }

    private void substitute(double[] x) {
        for (int k = 0; k < order; k++) {
            int at = diagonal(k);
            double value = x[pivots[k]];
            x[pivots[k]] = x[k];
            x[k] = value;
            for (int i = Math.min(band.lower, order - 1 - k); i > 0; i--) {
                x[k + i] = Math.fma(entries[at + i], -value, x[k + i]);
            }
        }
        for (int k = order - 1; k >= 0; k--) {
            int at = diagonal(k);
            double value = x[k] * entries[at];
            x[k] = value;
            for (int i = Math.min(upperWidth, k); i > 0; i--) {
                x[k - i] = Math.fma(entries[at - i], -value, x[k - i]);
            }
        }
    }
}
