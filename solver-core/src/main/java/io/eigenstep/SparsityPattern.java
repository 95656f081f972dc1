package io.eigenstep;

import io.eigenstep.internal.linalg.SparseLayout;

/** The positions at which a Jacobian can be nonzero. Immutable. */
public final class SparsityPattern {
    private final int size;
    private final SparseLayout layout;

    private SparsityPattern(int size, SparseLayout layout) {
        this.size = size;
        this.layout = layout;
    }

    /**
     * The positions (rows[k], columns[k]) of a size × size matrix, counted from 0. They may come in any order. The
     * values of a repeated position are added, as in the assembly of finite elements.
     *
     * @throws IllegalArgumentException if the arrays differ in length, or a position lies outside the matrix
     */
    public static SparsityPattern of(int size, int[] rows, int[] columns) {
        Arguments.require(size > 0, "the size must be positive, not %d", size);
        Arguments.require(
                rows.length == columns.length, "there are %d rows but %d columns", rows.length, columns.length);
        for (int k = 0; k < rows.length; k++) {
            if (Math.min(rows[k], columns[k]) < 0 || Math.max(rows[k], columns[k]) >= size) {
                throw Arguments.refusal(
                        "position %d, (%d, %d), lies outside a matrix of size %d", k, rows[k], columns[k], size);
            }
        }
        return new SparsityPattern(size, new SparseLayout(size, rows, columns));
    }

    /** The number of rows, and of columns. */
    public int size() {
        return size;
    }

    SparseLayout layout() {
        return layout;
    }
}
