package io.eigenstep.internal.linalg.dense;

import io.eigenstep.internal.work.Workers;

/**
 * The recursive LU factorization in real arithmetic, in storage supplied by the caller. It either factorizes a dense
 * matrix completely, or eliminates only the leading columns, as the multifrontal sparse LU requires.
 */
public final class RealRecursiveLu extends RecursiveLu {
    private double largestMultiplier;

    /**
     * Allocates the workspace for factorizing matrices of order up to {@code largestOrder}.
     *
     * @param operations the number of floating-point operations in the whole factorization, which determines the choice
     *     of matrix product kernel; for a sparse LU, the sum over all its dense frontal matrices
     */
    public RealRecursiveLu(int largestOrder, double operations, Workers workers) {
        super(largestOrder, () -> Kernels.choose(largestOrder, operations), workers);
    }

    /**
     * Returns the name of the matrix product kernel used for a factorization with the given number of floating-point
     * operations: "vector" (Java Vector API) or "plain" (ordinary loops).
     */
    public static String kernelName(double operations) {
        return Kernels.isVector(operations) ? "vector" : "plain";
    }

    /**
     * Returns the number of floating-point operations, to leading order, that {@link #eliminate} needs for
     * {@code pivotCount} pivots in a matrix of the given order.
     */
    public static double operations(double pivotCount, double order) {
        double rest = order - pivotCount;
        return 2 * (order * order * order - rest * rest * rest) / 3;
    }

    /**
     * Returns the number of rows and columns of storage that {@link #eliminate} may access. This is the order, padded
     * so that the number of non-pivot rows is a multiple of {@link #PANEL}, as the matrix product kernel requires. The
     * caller must set the padding rows and columns to zero.
     */
    public static int paddedOrder(int pivotCount, int order) {
        return pivotCount + roundUp(order - pivotCount, PANEL);
    }

    /**
     * Eliminates the first {@code pivotCount} columns in place, choosing pivots from the first {@code pivotCount} rows.
     * The matrix is overwritten with the factors L and U and the Schur complement.
     *
     * @param pivots receives, at index k, the row that was interchanged with row k
     * @return true on success; false if a pivot is zero or not finite, in which case the factors are invalid
     */
    public boolean eliminate(double[][] columns, int[] pivots, int pivotCount, int order) {
        largestMultiplier = 0;
        return run(columns, pivots, pivotCount, order);
    }

    /**
     * Returns the largest magnitude of an entry of L below the first {@code pivotCount} rows in the last call of
     * {@link #eliminate}, or 0 if there were no such rows. These rows are excluded from the pivot search, whereas
     * partial pivoting bounds the entries in all other rows by 1.
     */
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
            double magnitude = Math.abs(column[i]);
            if (magnitude > largest) {
                largest = magnitude;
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

    /**
     * Performs forward substitution on the {@link #PANEL} entries of x that start at index {@code from}, using the
     * corresponding diagonal block of L. The loop bounds are constant so that the JIT compiler can unroll the loops
     * completely.
     */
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

    /** Applies to x the row interchanges k ↔ pivots[k], for from ≤ k &lt; to in ascending order. */
    public static void exchangeRows(int[] pivots, int from, int to, double[] x) {
        for (int k = from; k < to; k++) {
            int row = pivots[k];
            double swapped = x[k];
            x[k] = x[row];
            x[row] = swapped;
        }
    }
}
