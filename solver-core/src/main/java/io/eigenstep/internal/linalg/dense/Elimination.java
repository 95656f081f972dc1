package io.eigenstep.internal.linalg.dense;

import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * Gaussian elimination of a matrix's first p columns, in place, by Toledo's recursion on the columns. Pivots come from
 * the first p rows, and the Schur complement is left in the rest. With p equal to the order, this is LU with partial
 * pivoting. An instance serves one caller at a time, and allocates nothing after its construction.
 *
 * <p>Each column is an array of its own. That lifts Java's limit on the length of one array, and lets the JIT vectorize
 * the loops, which it does only where all arrays share an index. Panels are counted back from column p, so the odd one
 * comes first and the kernel sees whole panels only.
 */
public final class Elimination {
    private static final int PANEL = UpdateKernel.ALIGNMENT;

    /** Up to this order the recursion costs more than it saves. */
    private static final int LARGEST_UNBLOCKED_ORDER = 32;

    /** A thread's slice of an update has at least this many columns, since each slice packs the left factor anew. */
    private static final int NARROWEST_SLICE = 16;

    /** It also has at least this many operations, which outweigh the hand-off. */
    private static final double SMALLEST_SLICE = 4e5;

    private final UpdateKernel[] kernels;
    private final Workers.Batch slices;

    // The matrix in hand.
    private double[][] columns = {};
    private int[] pivots = {};
    private int pivotCount;
    private int order;
    private double largestMultiplier;

    // The update in hand.
    private int termFrom;
    private int termTo;
    private int columnEnd;
    private int sliceWidth;

    /**
     * Makes room for matrices up to the given order.
     *
     * @param operations those of the whole factorization that this serves, which decide on the kernel
     */
    public Elimination(int largestOrder, double operations, Workers workers) {
        kernels = new UpdateKernel[Math.max(1, Math.min(workers.parallelism(), largestOrder / NARROWEST_SLICE))];
        Arrays.setAll(kernels, slice -> Kernels.choose(largestOrder, operations));
        slices = workers.batch(this::updateSlice, SMALLEST_SLICE);
    }

    /** "vector" or "plain", for a factorization of so many operations. */
    public static String kernelName(double operations) {
        return Kernels.isVector(operations) ? "vector" : "plain";
    }

    /** The floating-point operations of {@link #eliminate}. */
    public static double operations(double pivotCount, double order) {
        double rest = order - pivotCount;
        return 2 * (order * order * order - rest * rest * rest) / 3;
    }

    /** How many rows and columns {@link #eliminate} touches. Those beyond the order must be zero. */
    public static int paddedOrder(int pivotCount, int order) {
        return pivotCount + roundUp(order - pivotCount, PANEL);
    }

    private static int roundUp(int count, int unit) {
        return (count + unit - 1) / unit * unit;
    }

    /**
     * Overwrites the matrix with its factors, and {@code pivots} with the row that was exchanged for each.
     *
     * @return false if a pivot is zero or not finite; the factors are then of no use
     */
    public boolean eliminate(double[][] columns, int[] pivots, int pivotCount, int order) {
        this.columns = columns;
        this.pivots = pivots;
        this.pivotCount = pivotCount;
        this.order = order;
        largestMultiplier = 0;
        if (!factorColumns(0, pivotCount)) {
            return false;
        }
        if (order > pivotCount) {
            update(0, pivotCount, pivotCount + roundUp(order - pivotCount, UpdateKernel.COLUMN_GROUP));
        }
        return true;
    }

    /** The largest entry of L in the rows that could not supply a pivot. The others are at most 1. */
    public double largestMultiplier() {
        return largestMultiplier;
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

    /** Left-looking elimination of a few columns, all the way down. */
    private boolean factorPanel(int from, int to) {
        for (int j = from; j < to; j++) {
            double[] column = columns[j];
            exchangeRows(pivots, from, j, column);
            Substitution.eliminate(columns, from, j, column, order);
            pivots[j] = largestEntry(column, j, pivotCount);
            double reciprocal = 1 / column[pivots[j]];
            if (reciprocal == 0 || !Double.isFinite(reciprocal)) {
                return false;
            }
            swapRows(from, j + 1, j, j + 1);
            for (int i = j + 1; i < order; i++) {
                column[i] *= reciprocal;
            }
            if (order > pivotCount) {
                double multiplier = Math.abs(column[largestEntry(column, pivotCount, order)]);
                largestMultiplier = Math.max(largestMultiplier, multiplier);
            }
        }
        return true;
    }

    private static int largestEntry(double[] column, int from, int to) {
        int row = from;
        double largest = Math.abs(column[from]);
        for (int i = from + 1; i < to; i++) {
            double size = Math.abs(column[i]);
            if (size > largest) {
                largest = size;
                row = i;
            }
        }
        return row;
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
        swapRows(from, to, termFrom, termTo);
        solveUnitLower(kernels[slice], termFrom, termTo, from, to);
        kernels[slice].subtractProduct(columns, termTo, paddedOrder(pivotCount, order), termFrom, termTo, from, to);
    }

    /** Applies the inverse of L[from..to, from..to] to the same rows of the given columns. */
    private void solveUnitLower(UpdateKernel kernel, int from, int to, int columnFrom, int columnTo) {
        if (to - from <= PANEL) {
            for (int j = columnFrom; j < columnTo; j++) {
                if (to - from == PANEL) {
                    substitutePanel(columns[j], from);
                } else {
                    Substitution.eliminate(columns, from, to, columns[j], to);
                }
            }
            return;
        }
        int middle = split(from, to);
        solveUnitLower(kernel, from, middle, columnFrom, columnTo);
        kernel.subtractProduct(columns, middle, to, from, middle, columnFrom, columnTo);
        solveUnitLower(kernel, middle, to, columnFrom, columnTo);
    }

    /** Forward substitution through one panel. The constant bounds let the JIT unroll it whole. */
    private void substitutePanel(double[] x, int from) {
        for (int k = 0; k < PANEL - 1; k++) {
            double[] column = columns[from + k];
            double factor = -x[from + k];
            for (int i = k + 1; i < PANEL; i++) {
                x[from + i] = Math.fma(column[from + i], factor, x[from + i]);
            }
        }
    }

    /** Repeats on x the row exchanges of the given pivots. */
    public static void exchangeRows(int[] pivots, int from, int to, double[] x) {
        for (int k = from; k < to; k++) {
            int row = pivots[k];
            double held = x[k];
            x[k] = x[row];
            x[row] = held;
        }
    }

    private void swapRows(int columnFrom, int columnTo, int pivotFrom, int pivotTo) {
        int first = pivotFrom;
        while (first < pivotTo && pivots[first] == first) {
            first++;
        }
        for (int j = columnFrom; j < columnTo && first < pivotTo; j++) {
            exchangeRows(pivots, first, pivotTo, columns[j]);
        }
    }
}
