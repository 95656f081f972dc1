package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;

/**
 * The band structure of a sparsity pattern for {@link BandLu}: an ordering of the unknowns, and the lower and upper
 * bandwidths of the pattern in that ordering. Instances are immutable.
 */
public final class Band {
    /**
     * The loop overhead per column in the cost model of the band LU, in memory-bound operations (the work unit of
     * {@link Cost}). A solve is charged this amount per column, however narrow the band is. A factorization is charged
     * twice this amount per column, plus half of it for each subdiagonal.
     */
    private static final double COLUMN_OVERHEAD = 8;

    /** The index of each original unknown in the reordered band matrix. */
    final int[] positions;

    /**
     * True if an ordering was supplied, so that solves must permute their vectors; false if the original order is used.
     */
    final boolean renumbered;
    /** The lower bandwidth: the number of diagonals below the main diagonal. */
    final int lower;
    /** The upper bandwidth: the number of diagonals above the main diagonal. */
    final int upper;

    private Band(SparseLayout layout, int[] positions, boolean renumbered) {
        int below = 0;
        int above = 0;
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                int offset = positions[layout.rows[slot]] - positions[j];
                below = Math.max(below, offset);
                above = Math.max(above, -offset);
            }
        }
        this.positions = positions;
        this.renumbered = renumbered;
        this.lower = below;
        this.upper = above;
    }

    /** Returns the band structure of the pattern with the unknowns in their original order. */
    public static Band of(SparseLayout layout) {
        return new Band(layout, Permutations.identity(layout.order), false);
    }

    /**
     * Returns the band structure of the pattern after reordering, where {@code ordering[k]} is the unknown that moves
     * to position k.
     */
    public static Band of(SparseLayout layout, int[] ordering) {
        return new Band(layout, Permutations.inverse(ordering), true);
    }

    /** Returns the total bandwidth: the number of diagonals in the band, including the main diagonal. */
    public int width() {
        return lower + upper + 1;
    }

    /**
     * Returns the number of entries stored per column of the LU factors. This exceeds the total bandwidth because row
     * interchanges can increase the upper bandwidth by the lower bandwidth.
     */
    int height() {
        return width() + lower;
    }

    /** Returns the estimated work and memory of a {@link BandLu} with this band structure. */
    public Cost cost() {
        double order = positions.length;
        return new Cost(
                order * ((double) lower * (upper + COLUMN_OVERHEAD / 2) + 2.0 * height() + 2 * COLUMN_OVERHEAD),
                order * (width() + COLUMN_OVERHEAD + (renumbered ? 2 : 0)),
                Cost.arrayBytes(order * (width() + (double) lower)) + 2 * Double.BYTES * order);
    }
}
