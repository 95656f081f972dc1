package io.eigenstep.internal.linalg.dense;

import io.eigenstep.internal.work.CancellationPoller;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Toledo's recursive LU factorization, which eliminates the first p columns of a dense matrix in place. Pivots are
 * chosen from the first p rows, and the trailing block is overwritten with the Schur complement. If p equals the order
 * of the matrix, this is LU with partial pivoting. Subclasses supply the real or complex arithmetic. Instances are not
 * thread-safe, and allocate nothing after construction.
 *
 * <p>Each column is a separate array. This avoids Java's limit on the length of one array, and lets the JIT compiler
 * vectorize the loops, which it does only if all arrays use the same index.
 *
 * <p>The recursion ends at blocks of {@link #PANEL} columns, called panels. Their boundaries are counted backwards from
 * column p, so only the first panel can be narrower. The row counts passed to the {@link UpdateKernel} are therefore
 * always multiples of the panel width.
 */
abstract class RecursiveLu {
    /**
     * The recursive LU repeatedly splits its range of columns in two. A range of at most this many columns, called a
     * panel, is not split further and is factorized by unblocked elimination.
     */
    static final int PANEL = UpdateKernel.ALIGNMENT;
    /**
     * In a matrix of at most this order, all pivot columns are factorized by unblocked elimination, because splitting
     * them recursively would cost more than it saves.
     */
    private static final int MAX_UNBLOCKED_ORDER = 32;
    /**
     * A large matrix product update is split into slices of columns, one per thread. The number of slices is limited so
     * that they average at least this many columns. The SIMD kernel copies the needed block of L once per slice, which
     * would be inefficient for narrower slices.
     */
    private static final int MIN_SLICE_WIDTH = 16;
    /**
     * A large matrix product update is split into slices of columns, one per thread. The number of slices is limited so
     * that they average at least this many floating-point operations, enough to outweigh the cost of dispatching a
     * slice to a thread.
     */
    private static final double MIN_SLICE_OPERATIONS = 4e5;
    /**
     * A large matrix product update checks for cancellation before each block of L with at most this many rows and
     * {@link #CHECKED_TERMS} columns. The value is a multiple of {@link UpdateKernel#ALIGNMENT}, as the kernels
     * require.
     */
    private static final int CHECKED_ROWS = 768;
    /**
     * A large matrix product update checks for cancellation before each block of L with at most this many columns and
     * {@link #CHECKED_ROWS} rows. The value is a multiple of every kernel's block width, so no cache block is split.
     */
    private static final int CHECKED_TERMS = 256;

    // The matrix being factorized, set by run().
    double[][] columns = {};
    int[] pivots = {};
    int pivotCount;
    int order;

    private final UpdateKernel[] kernels;
    private final Workers.Batch slices;
    private final Workers workers;

    // The update in progress, set by update() and read by the threads in updateSlice(). The factorized columns
    // [termFrom, termTo) are applied to the columns [termTo, columnEnd), in slices of sliceWidth columns.
    private int termFrom;
    private int termTo;
    private int columnEnd;
    private int sliceWidth;

    RecursiveLu(int largestOrder, Supplier<UpdateKernel> kernel, Workers workers) {
        kernels = new UpdateKernel[Math.max(1, Math.min(workers.parallelism(), largestOrder / MIN_SLICE_WIDTH))];
        Arrays.setAll(kernels, slice -> kernel.get());
        this.workers = workers;
        slices = workers.batch(this::updateSlice, MIN_SLICE_OPERATIONS);
    }

    /**
     * Factorizes the columns [from, to), over all rows down to the last, by unblocked elimination with pivoting.
     *
     * @return true on success; false if a pivot is zero or not finite
     */
    abstract boolean factorPanel(int from, int to);

    /**
     * Performs forward substitution on the rows [from, to) of each column in [columnFrom, columnTo). It uses the unit
     * lower triangular diagonal block of L for those rows, whose order is at most {@link #PANEL}.
     */
    abstract void substitute(int from, int to, int columnFrom, int columnTo);

    /** Applies to one column the row interchanges k ↔ pivots[k], for from ≤ k &lt; to in ascending order. */
    abstract void exchange(int from, int to, double[] column);

    static int roundUp(int count, int unit) {
        return (count + unit - 1) / unit * unit;
    }

    /**
     * Eliminates the first {@code pivotCount} columns of the matrix in place.
     *
     * @param pivots receives, at index k, the row that was interchanged with row k
     * @return true on success; false if a pivot is zero or not finite
     */
    final boolean run(double[][] columns, int[] pivots, int pivotCount, int order) {
        this.columns = columns;
        this.pivots = pivots;
        this.pivotCount = pivotCount;
        this.order = order;
        if (!factorColumns(0, pivotCount)) {
            return false;
        }
        if (order > pivotCount) {
            update(0, pivotCount, pivotCount + roundUp(order - pivotCount, UpdateKernel.COLUMN_GROUP));
        }
        return true;
    }

    private boolean factorColumns(int from, int to) {
        if (to - from <= PANEL || order <= MAX_UNBLOCKED_ORDER) {
            return factorPanel(from, to);
        }
        int middle = split(from, to);
        if (!factorColumns(from, middle)) {
            return false;
        }
        update(from, middle, to);
        if (!factorColumns(middle, to)) {
            return false;
        }
        swapRows(from, middle, middle, to);
        return true;
    }

    private static int split(int from, int to) {
        return to - Math.max(1, (to - from) / (2 * PANEL)) * PANEL;
    }

    /**
     * Updates the columns [to, end) with the factorized columns [from, to): applies the row interchanges, solves for
     * the block of U, and subtracts the matrix product from the rows below. The target columns are independent of each
     * other, so large updates are split into slices that run in parallel.
     */
    private void update(int from, int to, int end) {
        int width = end - to;
        double operations = 2.0 * (to - from) * width * (order - from);
        int maxSlices = Math.min(width / MIN_SLICE_WIDTH, (int) (operations / MIN_SLICE_OPERATIONS));
        int sliceCount = Math.max(1, Math.min(kernels.length, maxSlices));
        termFrom = from;
        termTo = to;
        columnEnd = end;
        sliceWidth = roundUp((width + sliceCount - 1) / sliceCount, UpdateKernel.COLUMN_GROUP);
        if (sliceCount == 1) {
            updateSlice(0);
        } else {
            slices.run((width + sliceWidth - 1) / sliceWidth);
        }
    }

    private void updateSlice(int slice) {
        int from = termTo + slice * sliceWidth;
        int to = Math.min(from + sliceWidth, columnEnd);
        int rowEnd = pivotCount + roundUp(order - pivotCount, PANEL);
        swapRows(from, to, termFrom, termTo);
        solveUnitLower(kernels[slice], termFrom, termTo, from, to);
        subtractProduct(kernels[slice], termTo, rowEnd, termFrom, termTo, from, to);
    }

    /**
     * Performs recursive forward substitution on the rows [from, to) of each column in [columnFrom, columnTo). It uses
     * the unit lower triangular diagonal block of L for those rows.
     */
    private void solveUnitLower(UpdateKernel kernel, int from, int to, int columnFrom, int columnTo) {
        if (to - from <= PANEL) {
            substitute(from, to, columnFrom, columnTo);
            return;
        }
        int middle = split(from, to);
        solveUnitLower(kernel, from, middle, columnFrom, columnTo);
        subtractProduct(kernel, middle, to, from, middle, columnFrom, columnTo);
        solveUnitLower(kernel, middle, to, columnFrom, columnTo);
    }

    /**
     * Performs {@link UpdateKernel#subtractProduct} on the matrix. A large product is split into blocks with a check
     * for cancellation before each. Every entry still receives its terms in ascending order, so the result is the same.
     */
    private void subtractProduct(
            UpdateKernel kernel, int rowFrom, int rowTo, int from, int to, int columnFrom, int columnTo) {
        if ((long) (rowTo - rowFrom) * (to - from) * (columnTo - columnFrom) < CancellationPoller.INTERVAL) {
            kernel.subtractProduct(columns, rowFrom, rowTo, from, to, columnFrom, columnTo);
            return;
        }
        for (int term = from; term < to; term += CHECKED_TERMS) {
            int termEnd = Math.min(term + CHECKED_TERMS, to);
            for (int row = rowFrom; row < rowTo; row += CHECKED_ROWS) {
                workers.checkCancellation();
                int rowEnd = Math.min(row + CHECKED_ROWS, rowTo);
                kernel.subtractProduct(columns, row, rowEnd, term, termEnd, columnFrom, columnTo);
            }
        }
    }

    /**
     * Applies the row interchanges of the elimination steps [pivotFrom, pivotTo) to the columns [columnFrom, columnTo).
     */
    final void swapRows(int columnFrom, int columnTo, int pivotFrom, int pivotTo) {
        int first = pivotFrom;
        while (first < pivotTo && pivots[first] == first) {
            first++;
        }
        for (int j = columnFrom; j < columnTo && first < pivotTo; j++) {
            exchange(first, pivotTo, columns[j]);
        }
    }
}
