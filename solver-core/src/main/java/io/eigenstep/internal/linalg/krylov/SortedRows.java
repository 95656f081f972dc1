package io.eigenstep.internal.linalg.krylov;

import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import java.util.Arrays;

/**
 * A copy of the nonzero entries of a sparse matrix, arranged for fast matrix-vector products when the rows differ
 * widely in length, as in a reaction network. This is the sliced ELLPACK format with sorted rows (SELL-C-σ).
 *
 * <p>The rows are sorted by their number of nonzeros and grouped into slices of four. The entries of a slice are
 * interleaved, so a product accumulates four independent sums in registers. Each sum takes its terms in the order of
 * the columns, as {@link SparseMatrix#multiply} does, so both products have the same roundoff error.
 *
 * <p>Products may run concurrently with each other. Nothing is allocated after construction.
 */
public final class SortedRows {
    /** The number of rows in a slice. Shorter rows are padded with zeros to the length of the slice's first row. */
    private static final int HEIGHT = 4;

    private final SparseLayout layout;

    /** The row indices in descending order of the number of nonzeros. */
    private final int[] sortedRows;

    /** The index in {@link #values} at which each slice begins, followed by the end of the last slice. */
    private final int[] sliceStarts;

    private final int[] columns;
    private final double[] values;

    /** Workspace with one item per row: first its number of nonzeros, then the index at which to store its next one. */
    private final int[] cursors;

    /** Workspace for the counting sort of the rows, indexed by the number of nonzeros. */
    private final int[] buckets;

    /** Allocates a copy for matrices with the given sparsity pattern. */
    public SortedRows(SparseLayout layout) {
        this.layout = layout;
        sortedRows = new int[layout.order];
        sliceStarts = new int[(layout.order - 1) / HEIGHT + 2];
        columns = new int[Math.toIntExact(capacity(layout))];
        values = new double[columns.length];
        cursors = new int[layout.order];
        buckets = new int[layout.order + 1];
    }

    /**
     * Returns the largest number of entries, including padding, that a copy can have. The rows are sorted, so the
     * padding of all slices together is at most three times the length of the longest row.
     */
    private static long capacity(SparseLayout layout) {
        return layout.entryCount() + (HEIGHT - 1L) * layout.order;
    }

    /** Returns the estimated memory, in bytes, of a copy for the given sparsity pattern. */
    public static double bytes(SparseLayout layout) {
        return 1.5 * Cost.arrayBytes((double) capacity(layout)) + 13.0 * layout.order;
    }

    /** Returns whether this copy was allocated for the sparsity pattern object of the given matrix. */
    @SuppressWarnings("ReferenceEquality")
    public boolean fits(SparseMatrix matrix) {
        return matrix.layout == layout;
    }

    /** Copies the nonzero entries of a matrix that has the sparsity pattern given to the constructor. */
    public void assign(SparseMatrix matrix) {
        countNonzeros(matrix.values);
        sortRows();
        for (int rank = 0; rank < layout.order; rank += HEIGHT) {
            layOutSlice(rank);
        }
        int end = sliceStarts[sliceStarts.length - 1];
        Arrays.fill(columns, 0, end, 0);
        Arrays.fill(values, 0, end, 0);
        for (int j = 0; j < layout.order; j++) {
            copyColumn(matrix.values, j);
        }
    }

    private void countNonzeros(double[] source) {
        Arrays.fill(cursors, 0);
        for (int slot = 0; slot < source.length; slot++) {
            cursors[layout.rows[slot]] += source[slot] != 0 ? 1 : 0;
        }
    }

    /** Fills {@link #sortedRows}. Rows of equal length keep their order, which preserves the locality of a mesh. */
    private void sortRows() {
        Arrays.fill(buckets, 0);
        for (int length : cursors) {
            buckets[length]++;
        }
        for (int length = layout.order - 1; length >= 0; length--) {
            buckets[length] += buckets[length + 1];
        }
        for (int i = layout.order - 1; i >= 0; i--) {
            sortedRows[--buckets[cursors[i]]] = i;
        }
    }

    /** Reserves storage for the slice that begins at the given index of {@link #sortedRows}. */
    private void layOutSlice(int first) {
        int start = sliceStarts[first / HEIGHT];
        sliceStarts[first / HEIGHT + 1] = start + HEIGHT * cursors[sortedRows[first]];
        for (int rank = first; rank < Math.min(first + HEIGHT, layout.order); rank++) {
            cursors[sortedRows[rank]] = start + rank - first;
        }
    }

    private void copyColumn(double[] source, int j) {
        for (int slot = layout.starts[j], end = layout.starts[j + 1]; slot < end; slot++) {
            if (source[slot] != 0) {
                int at = cursors[layout.rows[slot]];
                cursors[layout.rows[slot]] = at + HEIGHT;
                columns[at] = j;
                values[at] = source[slot];
            }
        }
    }

    /** Computes the product of the matrix that was last assigned with v. The two vectors must be different arrays. */
    public void multiply(double[] v, double[] product) {
        for (int slice = 0; slice < sliceStarts.length - 1; slice++) {
            multiplySlice(slice, v, product);
        }
    }

    private void multiplySlice(int slice, double[] v, double[] product) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int at = sliceStarts[slice], end = sliceStarts[slice + 1]; at < end; at += HEIGHT) {
            first += values[at] * v[columns[at]];
            second += values[at + 1] * v[columns[at + 1]];
            third += values[at + 2] * v[columns[at + 2]];
            fourth += values[at + 3] * v[columns[at + 3]];
        }
        // The last slice may have fewer than four rows. The sums of its missing rows go to the last row, and are then
        // overwritten by that row's own sum.
        int rank = HEIGHT * slice;
        int last = sortedRows.length - 1;
        product[sortedRows[Math.min(rank + 3, last)]] = fourth;
        product[sortedRows[Math.min(rank + 2, last)]] = third;
        product[sortedRows[Math.min(rank + 1, last)]] = second;
        product[sortedRows[rank]] = first;
    }
}
