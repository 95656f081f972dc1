package io.eigenstep.internal.linalg.dense;

import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.work.Workers;

/**
 * The LU factorization with partial pivoting of a dense real matrix. Fill the matrix through {@link #column}, then call
 * {@link #factor} and {@link #solve}. Instances are not thread-safe.
 */
public final class DenseLu {
    private final int order;
    private final double[][] columns;
    private final int[] pivots;
    private final double[] reciprocals;
    private final RealRecursiveLu elimination;

    /** Allocates storage for a matrix of the given order. The factorization runs in parallel on {@code workers}. */
    public DenseLu(int order, Workers workers) {
        this(order, new RealRecursiveLu(order, RealRecursiveLu.operations(order, order), workers));
    }

    DenseLu(int order, RealRecursiveLu elimination) {
        this.order = order;
        this.columns = new double[order][order];
        this.pivots = new int[order];
        this.reciprocals = new double[order];
        this.elimination = elimination;
    }

    /** Returns the estimated work and memory of a dense LU of the given order. */
    public static Cost cost(int order) {
        double entries = (double) order * order;
        return new Cost(
                Cost.KERNEL_OPERATION * RealRecursiveLu.operations(order, order) + 4 * entries,
                Cost.STREAMED_ENTRY * entries,
                Double.BYTES * entries);
    }

    /**
     * Returns the internal array for column j of the matrix. The caller must fill every column before each call of
     * {@link #factor}.
     */
    public double[] column(int j) {
        return columns[j];
    }

    /**
     * Overwrites the stored matrix with its LU factors.
     *
     * @return true on success; false if a pivot is zero or not finite, in which case {@link #solve} must not be called
     */
    public boolean factor() {
        boolean succeeded = elimination.eliminate(columns, pivots, order, order);
        for (int k = 0; k < order; k++) {
            reciprocals[k] = 1 / columns[k][k];
        }
        return succeeded;
    }

    /** Solves Ax = b with the computed factors, and overwrites b with x. */
    public void solve(double[] b) {
        RealRecursiveLu.exchangeRows(pivots, 0, order, b);
        TriangularSolve.eliminate(columns, 0, order, b, order);
        TriangularSolve.backward(columns, reciprocals, b);
    }
}
