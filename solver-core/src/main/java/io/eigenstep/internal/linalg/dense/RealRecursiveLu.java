package io.eigenstep.internal.linalg.dense;

import io.eigenstep.internal.work.Workers;

/** The {@link RecursiveLu} in real arithmetic, for a full matrix or for a front of a sparse one. */
public final class RealRecursiveLu extends RecursiveLu {
    private double largestMultiplier;

    /**
     * Makes room for matrices up to the given order.
     *
     * @param operations those of the whole factorization that this serves, which decide on the kernel
     */
    public RealRecursiveLu(int largestOrder, double operations, Workers workers) {
        super(largestOrder, () -> Kernels.choose(largestOrder, operations), workers);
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

    /**
     * Overwrites the matrix with its factors, and {@code pivots} with the row that was exchanged for each.
     *
     * @return false if a pivot is zero or not finite; the factors are then of no use
     */
    public boolean eliminate(double[][] columns, int[] pivots, int pivotCount, int order) {
        largestMultiplier = 0;
        return run(columns, pivots, pivotCount, order);
    }

    /** The largest entry of L in the rows that could not supply a pivot. The others are at most 1. */
    public double largestMultiplier() {
        return largestMultiplier;
    }

    @Override
    boolean factorPanel(int from, int to) {
        for (int j = from; j < to; j++) {
            double[] column = columns[j];
            exchangeRows(pivots, from, j, column);
            TriangularSolve.eliminate(columns, from, j, column, order);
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

    @Override
    void substitute(int from, int to, int columnFrom, int columnTo) {
        for (int j = columnFrom; j < columnTo; j++) {
            if (to - from == PANEL) {
                substitutePanel(columns[j], from);
            } else {
                TriangularSolve.eliminate(columns, from, to, columns[j], to);
            }
        }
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

    @Override
    void exchange(int from, int to, double[] column) {
        exchangeRows(pivots, from, to, column);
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
}
