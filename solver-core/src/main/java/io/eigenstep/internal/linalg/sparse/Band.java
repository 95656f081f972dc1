package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;

/** A numbering of the unknowns, and the band around the diagonal that holds a layout's entries under it. Immutable. */
public final class Band {
    /** The visits that the loops of one column cost, however short they are. */
    private static final double COLUMN_OVERHEAD = 8;

    /** The new place of each unknown. */
    final int[] places;

    final boolean renumbered;
    final int lower;
    final int upper;

    private Band(SparseLayout layout, int[] places, boolean renumbered) {
        int below = 0;
        int above = 0;
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                int offset = places[layout.rows[slot]] - places[j];
                below = Math.max(below, offset);
                above = Math.max(above, -offset);
            }
        }
        this.places = places;
        this.renumbered = renumbered;
        this.lower = below;
        this.upper = above;
    }

    /** The band of the unknowns as they are numbered. */
    public static Band of(SparseLayout layout) {
        return new Band(layout, Permutations.identity(layout.order), false);
    }

    /** The band of the unknowns in the given order. */
    public static Band of(SparseLayout layout, int[] ordering) {
        return new Band(layout, Permutations.inverse(ordering), true);
    }

    /** The number of diagonals. */
    public int width() {
        return lower + upper + 1;
    }

    /** The entries kept for each column. Row exchanges widen the upper band by the lower. */
    int height() {
        return width() + lower;
    }

    public Cost cost() {
        double order = places.length;
        return new Cost(
                order * ((double) lower * (upper + COLUMN_OVERHEAD / 2) + 2.0 * height() + 2 * COLUMN_OVERHEAD),
                order * (width() + COLUMN_OVERHEAD + (renumbered ? 2 : 0)),
                Cost.ofArray(order * (width() + (double) lower)) + 2 * Double.BYTES * order);
    }
}
