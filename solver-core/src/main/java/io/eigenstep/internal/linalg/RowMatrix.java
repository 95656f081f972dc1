package io.eigenstep.internal.linalg;

import java.util.Arrays;

/**
 * A rectangular sparse matrix in compressed sparse row (CSR) form, with ascending column indices in each row. A
 * <em>slot</em> is the index of a stored entry in {@link #columns} and {@link #values}. The arrays are public so that
 * inner loops can index them directly; only the values may be modified.
 */
public final class RowMatrix {
    public final int rowCount;
    public final int columnCount;

    /** The first slot of each row, followed by the number of entries. */
    public final int[] starts;

    public final int[] columns;
    public final double[] values;

    /** Creates a zero matrix in which list i of {@code pattern} holds the ascending column indices of row i. */
    public RowMatrix(CompressedLists pattern, int columnCount) {
        this.rowCount = pattern.count();
        this.columnCount = columnCount;
        this.starts = pattern.starts;
        this.columns = pattern.items;
        this.values = new double[columns.length];
    }

    /** Returns a view of the pattern in which list i holds the column indices of row i. */
    public CompressedLists pattern() {
        return new CompressedLists(starts, columns);
    }

    /** Returns the slot of the entry at the given position, or a negative number if the pattern lacks it. */
    public int slot(int row, int column) {
        return Arrays.binarySearch(columns, starts[row], starts[row + 1], column);
    }

    public RowMatrix transposed() {
        RowMatrix transposed = new RowMatrix(pattern().transposed(columnCount), rowCount);
        int[] next = transposed.starts.clone();
        for (int slot = 0; slot < columns.length; slot++) {
            transposed.values[next[columns[slot]]++] = values[slot];
        }
        return transposed;
    }

    /**
     * Returns, for the slot of each entry (i, j) of a square matrix, the slot of the entry (j, i), or −1 if the pattern
     * lacks that entry.
     */
    public int[] mirrorSlots() {
        int[] mirrors = new int[columns.length];
        int[] next = starts.clone();
        for (int i = 0; i < rowCount; i++) {
            for (int slot = starts[i]; slot < starts[i + 1]; slot++) {
                int j = columns[slot];
                while (next[j] < starts[j + 1] && columns[next[j]] < i) {
                    next[j]++;
                }
                mirrors[slot] = next[j] < starts[j + 1] && columns[next[j]] == i ? next[j] : -1;
            }
        }
        return mirrors;
    }
}
