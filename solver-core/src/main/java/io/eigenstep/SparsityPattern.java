package io.eigenstep;

import io.eigenstep.internal.linalg.EjmlEntries;
import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.problem.Arguments;
import java.util.Arrays;
import org.ejml.data.DMatrix;

/**
 * The sparsity pattern of a square matrix, such as a Jacobian: an ordered list of the (row, column) positions at which
 * entries can be nonzero. Values are supplied in the order of this list. Instances are immutable.
 */
public final class SparsityPattern {
    private final SparseLayout layout;

    /** For each position, in the user's order, the index of its entry in the internal sparse storage. */
    private final int[] slots;

    private SparsityPattern(int size, int[] rows, int[] columns) {
        this.layout = SparseLayout.of(size, rows, columns);
        this.slots = new int[rows.length];
        Arrays.setAll(slots, k -> layout.slot(rows[k], columns[k]));
    }

    /**
     * Creates a pattern from the positions (rows[k], columns[k]), which may be in any order. A position may be
     * repeated; its values are then summed, as in finite element assembly.
     *
     * @param size the number of rows, and of columns, of the matrix
     * @param rows the zero-based row index of each position
     * @param columns the zero-based column index of each position
     * @throws IllegalArgumentException if the size is not positive, the arrays differ in length, or a position lies
     *     outside the matrix
     */
    public static SparsityPattern of(int size, int[] rows, int[] columns) {
        Arguments.require(size > 0, "the size must be positive, not %d", size);
        Arguments.require(
                rows.length == columns.length, "there are %d rows but %d columns", rows.length, columns.length);
        for (int k = 0; k < rows.length; k++) {
            if (Math.min(rows[k], columns[k]) < 0 || Math.max(rows[k], columns[k]) >= size) {
                throw Arguments.illegalArgument(
                        "position %d, (%d, %d), lies outside a matrix of size %d", k, rows[k], columns[k], size);
            }
        }
        return new SparsityPattern(size, rows, columns);
    }

    /**
     * Creates the pattern of an EJML matrix. For a sparse matrix, the positions are its stored entries, including
     * explicit zeros, in the order of its {@code nz_values} or {@code nz_value} array. For a dense matrix, they are its
     * nonzero entries in row-major order.
     *
     * @throws IllegalArgumentException if the matrix is empty or not square
     */
    public static SparsityPattern of(DMatrix matrix) {
        EjmlEntries.requireOrder(matrix, matrix.getNumRows());
        IntList rows = new IntList();
        IntList columns = new IntList();
        EjmlEntries.list(matrix, (i, j, value) -> {
            rows.add(i);
            columns.add(j);
        });
        return of(matrix.getNumRows(), rows.toArray(), columns.toArray());
    }

    /** Returns the number of rows of the matrix, which is also its number of columns. */
    public int size() {
        return layout.order;
    }

    /**
     * Returns the Jacobian pattern of the first-order form of equations of the given order d. The result first lists
     * this pattern's positions d times, once for each block ∂f/∂y, ∂f/∂y′, … of the last block row. It then lists the
     * diagonals of the identity blocks that link each derivative to the next.
     */
    SparsityPattern ofOrder(int order) {
        int size = size();
        int top = (order - 1) * size;
        int listed = Math.multiplyExact(order, slots.length);
        int[] columnOfSlot = layout.columnOfEachSlot();
        int[] rows = new int[listed + top];
        int[] columns = new int[rows.length];
        Arrays.setAll(rows, k -> k < listed ? top + layout.rows[slots[k % slots.length]] : k - listed);
        Arrays.setAll(
                columns,
                k -> k < listed ? k / slots.length * size + columnOfSlot[slots[k % slots.length]] : k - listed + size);
        return new SparsityPattern(top + size, rows, columns);
    }

    SparseLayout layout() {
        return layout;
    }

    /** Returns the index in {@link #layout} of each position, in the user's order. The array is not a copy. */
    int[] slots() {
        return slots;
    }
}
