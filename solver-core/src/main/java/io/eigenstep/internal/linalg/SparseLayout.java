package io.eigenstep.internal.linalg;

import java.util.Arrays;

/**
 * The places of a square matrix's entries, as compressed columns with ascending rows. The diagonal is always among
 * them, so I − γJ has the layout of J. Immutable; the arrays are open for the sake of tight loops.
 */
public final class SparseLayout {
    public final int order;

    /** The entries of column j have the slots from {@code starts[j]} up to {@code starts[j + 1]}. */
    public final int[] starts;

    /** The row of each slot. */
    public final int[] rows;

    private SparseLayout(CompressedLists columns) {
        this.order = columns.count();
        this.starts = columns.starts;
        this.rows = columns.items;
    }

    /** Lays out the diagonal and the positions (rows[k], columns[k]), which may come in any order and may repeat. */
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

    /** The diagonal alone. */
    public static SparseLayout diagonal(int order) {
        return of(order, new int[0], new int[0]);
    }

    /** This layout with the given positions as well; the very same object if none of them is new. */
    public SparseLayout with(int[] moreRows, int[] moreColumns) {
        int[] allRows = Arrays.copyOf(moreRows, Math.addExact(moreRows.length, rows.length));
        int[] allColumns = Arrays.copyOf(moreColumns, allRows.length);
        System.arraycopy(rows, 0, allRows, moreRows.length, rows.length);
        System.arraycopy(columnOfEachSlot(), 0, allColumns, moreRows.length, rows.length);
        SparseLayout union = of(order, allRows, allColumns);
        return union.entryCount() == entryCount() ? this : union;
    }

    /** The counterpart of {@link #rows}. */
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

    /** The slot of a position, or a negative number if it has none. */
    public int slot(int row, int column) {
        return Arrays.binarySearch(rows, starts[column], starts[column + 1], row);
    }

    /** The rows of each column. */
    public CompressedLists columns() {
        return new CompressedLists(starts, rows);
    }
}
