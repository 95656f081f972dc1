package io.eigenstep.internal.tolerance;

import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.Arrays;

/**
 * The size of the terms that each component is made of, in its own units. Their rounding is what it cannot be resolved
 * below, however large some other component may be that it does not read.
 */
final class LocalScales implements GrowingMatrix.Sink {
    /** Rounding is passed on, as from a force to a velocity to a position. */
    private static final int HOPS = 3;

    /** The result. Before {@link #spread}, the caller puts in the components' own sizes. */
    final double[] sizes;

    private final double[] largest;
    private final double[] sums;
    private final double[] rates;

    LocalScales(int size) {
        this.sizes = new double[size];
        this.largest = new double[size];
        this.sums = new double[size];
        this.rates = new double[size];
    }

    /** Raises size i to Σⱼ |Jᵢⱼ| sizeⱼ / |Jᵢᵢ|, but no higher than the largest size that row i reads. */
    void spread(SquareMatrix jacobian) {
        for (int hop = 0; hop < HOPS; hop++) {
            Arrays.fill(largest, 0);
            Arrays.fill(sums, 0);
            Arrays.fill(rates, 0);
            jacobian.listNonzeros(this);
            for (int i = 0; i < sizes.length; i++) {
                sizes[i] = Math.max(sizes[i], sums[i] < rates[i] * largest[i] ? sums[i] / rates[i] : largest[i]);
            }
        }
    }

    @Override
    public void add(int row, int column, double value) {
        largest[row] = Math.max(largest[row], sizes[column]);
        sums[row] += Math.abs(value) * sizes[column];
        if (row == column) {
            rates[row] = Math.abs(value);
        }
    }
}
