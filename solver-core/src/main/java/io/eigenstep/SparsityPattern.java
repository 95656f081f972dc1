package io.eigenstep;

import io.eigenstep.internal.linalg.EjmlEntries;
import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.problem.Arguments;
import java.util.Arrays;
import org.ejml.data.DMatrix;

/** The positions at which a Jacobian can be nonzero. Immutable. */
public final class SparsityPattern {
    private final SparseLayout layout;

    /** Where the layout keeps each listed position. */
    private final int[] slots;

    private SparsityPattern(int size, int[] rows, int[] columns) {
        this.layout = SparseLayout.of(size, rows, columns);
        this.slots = new int[rows.length];
        Arrays.setAll(slots, k -> layout.slot(rows[k], columns[k]));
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
        return new SparsityPattern(size, rows, columns);
    }

    /**
     * The positions of an EJML matrix. Those of a sparse one are its stored entries, zeros included, in the order of
     * its {@code nz_values} or {@code nz_value}; those of a dense one are its nonzeros, row by row.
     *
     * @throws IllegalArgumentException if the matrix is not square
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

    /** The number of rows, and of columns. */
    public int size() {
        return layout.order;
    }

    /**
     * The pattern of the first-order form of equations of the given order: these positions once for each derivative,
     * and then the ones that tie each derivative to the next.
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

    int[] slots() {
        return slots;
    }
}
