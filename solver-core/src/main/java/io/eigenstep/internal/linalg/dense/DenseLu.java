package io.eigenstep.internal.linalg.dense;

import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.work.Workers;

/** The LU factors of a full matrix, with partial pivoting. An instance serves one caller at a time. */
public final class DenseLu {
    private final int order;
    private final double[][] columns;
    private final int[] pivots;
    private final double[] reciprocals;
    private final RealRecursiveLu elimination;

    /** Makes room for a matrix of the given order, whose factorization the workers will share. */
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

    public static Cost cost(int order) {
        double entries = (double) order * order;
        return new Cost(
                Cost.KERNEL_OPERATION * RealRecursiveLu.operations(order, order) + 4 * entries,
                Cost.STREAMED_ENTRY * entries,
                Double.BYTES * entries);
    }

    /** The storage of column j, which the caller fills before each {@link #factor}. */
    public double[] column(int j) {
        return columns[j];
    }

    /**
     * Overwrites the matrix with its factors.
     *
     * @return false if a pivot is zero or not finite; the factors are then of no use
     */
    public boolean factor() {
        boolean regular = elimination.eliminate(columns, pivots, order, order);
        for (int k = 0; k < order; k++) {
            reciprocals[k] = 1 / columns[k][k];
        }
        return regular;
    }

    /** Overwrites b with A⁻¹b. */
    public void solve(double[] b) {
        RealRecursiveLu.exchangeRows(pivots, 0, order, b);
        TriangularSolve.eliminate(columns, 0, order, b, order);
        TriangularSolve.backward(columns, reciprocals, b);
    }
}
