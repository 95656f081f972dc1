package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.RowMatrix;
import java.util.Arrays;

/** A sparse accumulator: sums the terms of one sparse row at a time, in time proportional to the number of terms. */
final class RowAccumulator {
    private final double[] sums;
    private final boolean[] isUsed;

    /** The first {@link #count} items are the columns that have received a term. */
    private final int[] columns;

    private int count;

    RowAccumulator(int columnCount) {
        this.sums = new double[columnCount];
        this.isUsed = new boolean[columnCount];
        this.columns = new int[columnCount];
    }

    void add(int column, double term) {
        if (!isUsed[column]) {
            isUsed[column] = true;
            columns[count++] = column;
        }
        sums[column] += term;
    }

    /** Adds {@code factor} times row i of a matrix that has the given pattern and values. */
    void addRow(RowMatrix pattern, double[] values, int i, double factor) {
        for (int slot = pattern.starts[i], end = pattern.starts[i + 1]; slot < end; slot++) {
            add(pattern.columns[slot], factor * values[slot]);
        }
    }

    /** Adds the accumulated row times the given matrix to {@code target}, and clears this row. */
    void multiplyInto(RowMatrix matrix, RowAccumulator target) {
        for (int k = 0; k < count; k++) {
            if (sums[columns[k]] != 0) {
                target.addRow(matrix, matrix.values, columns[k], sums[columns[k]]);
            }
        }
        clear();
    }

    /**
     * Writes the accumulated row to row i of the given values, and clears it. Terms outside the pattern are dropped.
     */
    void moveTo(RowMatrix pattern, double[] values, int i) {
        for (int slot = pattern.starts[i]; slot < pattern.starts[i + 1]; slot++) {
            values[slot] = sums[pattern.columns[slot]];
        }
        clear();
    }

    private void clear() {
        for (int k = 0; k < count; k++) {
            sums[columns[k]] = 0;
            isUsed[columns[k]] = false;
        }
        count = 0;
    }

    /** Collects accumulated rows, in order, into a new matrix. */
    static final class Collector {
        private final int[] starts;
        private final int columnCount;
        private int[] columns;
        private double[] values;
        private int rows;

        Collector(int rowCount, int columnCount, int expectedEntries) {
            this.starts = new int[rowCount + 1];
            this.columnCount = columnCount;
            this.columns = new int[expectedEntries];
            this.values = new double[expectedEntries];
        }

        /** Appends the accumulated row, and clears it. */
        void append(RowAccumulator row) {
            int start = entryCount();
            if (start + row.count > columns.length) {
                columns = Arrays.copyOf(columns, Math.addExact(start + row.count, start / 2));
                values = Arrays.copyOf(values, columns.length);
            }
            Arrays.sort(row.columns, 0, row.count);
            for (int k = 0; k < row.count; k++) {
                columns[start + k] = row.columns[k];
                values[start + k] = row.sums[row.columns[k]];
            }
            starts[++rows] = start + row.count;
            row.clear();
        }

        int entryCount() {
            return starts[rows];
        }

        /** Returns the matrix, once all rows have been appended. */
        RowMatrix toMatrix() {
            RowMatrix matrix =
                    new RowMatrix(new CompressedLists(starts, Arrays.copyOf(columns, entryCount())), columnCount);
            System.arraycopy(values, 0, matrix.values, 0, entryCount());
            return matrix;
        }
    }
}
