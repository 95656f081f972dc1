package io.eigenstep.internal.linalg;

import java.util.Arrays;

/**
 * The sparsity pattern of a square matrix in compressed sparse column (CSC) form, with ascending row indices in each
 * column. A <em>slot</em> is the index of a stored entry in {@link #rows} and in a matrix's array of values.
 *
 * <p>The pattern always includes the diagonal, so the iteration matrix I − γJ has the same pattern as J. Instances are
 * immutable. The arrays are public so that inner loops can index them directly, and must not be modified.
 */
public final class SparseLayout {
    /** The number of rows, which is also the number of columns. */
    public final int order;

    /**
     * The CSC column pointers: the entries of column j are stored at the indices from {@code starts[j]} up to, but not
     * including, {@code starts[j + 1]}.
     */
    public final int[] starts;

    /** The row index of each stored entry, column after column, and in ascending order within each column. */
    public final int[] rows;

    private SparseLayout(CompressedLists columns) {
        this.order = columns.count();
        this.starts = columns.starts;
        this.rows = columns.items;
    }

    /**
     * Returns the sparsity pattern that consists of the diagonal and the positions (rows[k], columns[k]). The positions
     * may be in any order and may contain duplicates.
     */
    public static SparseLayout of(int order, int[] rows, int[] columns) {
        CompressedLists positions = CompressedLists.byKey(rows, order);
        int[] lastRow = new int[order];
        Arrays.fill(lastRow, -1);
        int[] starts = new int[order + 1];
        int[] distinct = new int[Math.addExact(rows.length, order)];
        int count = 0;
        for (int i = 0; i < order; i++) {
            lastRow[i] = i;
            distinct[count++] = i;
            for (int k = positions.starts[i]; k < positions.starts[i + 1]; k++) {
                int j = columns[positions.items[k]];
                if (lastRow[j] != i) {
                    lastRow[j] = i;
                    distinct[count++] = j;
                }
            }
            starts[i + 1] = count;
        }
        return new SparseLayout(new CompressedLists(starts, Arrays.copyOf(distinct, count)).transposed(order));
    }

    /** Returns the sparsity pattern of a diagonal matrix. */
    public static SparseLayout diagonal(int order) {
        return of(order, new int[0], new int[0]);
    }

    /**
     * Returns the union of this pattern and the positions (moreRows[k], moreColumns[k]). If no position is new, the
     * result is this same object.
     */
    public SparseLayout with(int[] moreRows, int[] moreColumns) {
        int[] allRows = Arrays.copyOf(moreRows, Math.addExact(moreRows.length, rows.length));
        int[] allColumns = Arrays.copyOf(moreColumns, allRows.length);
        System.arraycopy(rows, 0, allRows, moreRows.length, rows.length);
        System.arraycopy(columnOfEachSlot(), 0, allColumns, moreRows.length, rows.length);
        SparseLayout union = of(order, allRows, allColumns);
        return union.entryCount() == entryCount() ? this : union;
    }

    /** Returns a new array with the column index of each stored entry, parallel to {@link #rows}. */
    public int[] columnOfEachSlot() {
        int[] columns = new int[rows.length];
        for (int j = 0; j < order; j++) {
            Arrays.fill(columns, starts[j], starts[j + 1], j);
        }
        return columns;
    }

    public int entryCount() {
        return rows.length;
    }

    /**
     * Returns the slot (storage index) of the entry at the given position, or a negative number if the position is not
     * in the pattern.
     */
    public int slot(int row, int column) {
        return Arrays.binarySearch(rows, starts[column], starts[column + 1], row);
    }

    /**
     * Returns a view of the pattern in which list j holds the row indices of column j. The arrays are shared, not
     * copied.
     */
    public CompressedLists columns() {
        return new CompressedLists(starts, rows);
    }
}
