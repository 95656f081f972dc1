package io.eigenstep.internal.linalg.dense;

import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Gaussian elimination of a matrix's first p columns, in place, by Toledo's recursion on the columns. Pivots come from
 * the first p rows, and the Schur complement is left in the rest. With p equal to the order, this is LU with partial
 * pivoting. Subclasses supply the arithmetic, real or complex. An instance serves one caller at a time, and allocates
 * nothing after its construction.
 *
 * <p>Each column is an array of its own. That lifts Java's limit on the length of one array, and lets the JIT vectorize
 * the loops, which it does only where all arrays share an index. Panels are counted back from column p, so the odd one
 * comes first and the kernel sees whole panels only.
 */
abstract class RecursiveLu {
    static final int PANEL = UpdateKernel.ALIGNMENT;
    /** Up to this order the recursion costs more than it saves. */
    private static final int LARGEST_UNBLOCKED_ORDER = 32;
    /** A thread's slice of an update has at least this many columns, since each slice packs the left factor anew. */
    private static final int NARROWEST_SLICE = 16;
    /** It also has at least this many operations, which outweigh the hand-off. */
    private static final double SMALLEST_SLICE = 4e5;

    // The matrix in hand.
    double[][] columns = {};
    int[] pivots = {};
    int pivotCount;
    int order;

    private final UpdateKernel[] kernels;
    private final Workers.Batch slices;

    // The update in hand.
    private int termFrom;
    private int termTo;
    private int columnEnd;
    private int sliceWidth;

    RecursiveLu(int largestOrder, Supplier<UpdateKernel> kernel, Workers workers) {
        kernels = new UpdateKernel[Math.max(1, Math.min(workers.parallelism(), largestOrder / NARROWEST_SLICE))];
        Arrays.setAll(kernels, slice -> kernel.get());
        slices = workers.batch(this::updateSlice, SMALLEST_SLICE);
    }

    /** Eliminates a few columns, all the way down, and returns false if a pivot is zero or not finite. */
    abstract boolean factorPanel(int from, int to);

    /** Applies the inverse of L[from..to, from..to], a panel at most, to the same rows of the given columns. */
    abstract void substitute(int from, int to, int columnFrom, int columnTo);

    /** Repeats on one column the row exchanges of the given pivots. */
    abstract void exchange(int from, int to, double[] column);

    static int roundUp(int count, int unit) {
        return (count + unit - 1) / unit * unit;
    }

    /** Factors the matrix, and writes into {@code pivots} the row that was exchanged for each. */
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
        if (to - from <= PANEL || order <= LARGEST_UNBLOCKED_ORDER) {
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

    /** Eliminates the pivots from..to from the columns to..end. Each column is independent of the others. */
    private void update(int from, int to, int end) {
        int width = end - to;
        double operations = 2.0 * (to - from) * width * (order - from);
        int most = Math.min(width / NARROWEST_SLICE, (int) (operations / SMALLEST_SLICE));
        int wanted = Math.max(1, Math.min(kernels.length, most));
        termFrom = from;
        termTo = to;
        columnEnd = end;
        sliceWidth = roundUp((width + wanted - 1) / wanted, UpdateKernel.COLUMN_GROUP);
        if (wanted == 1) {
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
        kernels[slice].subtractProduct(columns, termTo, rowEnd, termFrom, termTo, from, to);
    }

    /** Applies the inverse of L[from..to, from..to] to the same rows of the given columns. */
    private void solveUnitLower(UpdateKernel kernel, int from, int to, int columnFrom, int columnTo) {
        if (to - from <= PANEL) {
            substitute(from, to, columnFrom, columnTo);
            return;
        }
        int middle = split(from, to);
        solveUnitLower(kernel, from, middle, columnFrom, columnTo);
        kernel.subtractProduct(columns, middle, to, from, middle, columnFrom, columnTo);
        solveUnitLower(kernel, middle, to, columnFrom, columnTo);
    }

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
