package io.eigenstep.internal.linalg.sliced;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.RowMatrix;
import java.util.Arrays;

/**
 * The sliced diagonal format, for matrices from structured grids. Each slice of {@link #HEIGHT} rows is stored as
 * <em>runs</em>: pieces of the diagonals on which the slice has entries. A run multiplies consecutive entries of the
 * vector, so it needs one column index and no gather instruction.
 */
final class DiagonalRuns extends SlicedLayout {
    /** The number of rows in a slice, which is also the number of values in a run. */
    static final int HEIGHT = ALIGNMENT;

    /** The cost of one stored value in a product, in memory-bound operations. */
    private static final double VALUE_COST = 0.12;

    /** The index of each slice's first run, followed by the number of runs. */
    private final int[] firstRuns;

    /**
     * For each run, the column in which it meets the first row of its slice. It is negative if the run begins later.
     */
    private final int[] columns;

    /**
     * For each slice, the first slice from there on that the kernel cannot multiply, because it is empty or has a run
     * that begins to the left of the matrix. The number of slices stands for none.
     */
    private final int[] nextIrregular;

    private final RunKernel kernel;

    DiagonalRuns(RowMatrix pattern, RunKernel kernel) {
        super(pattern);
        this.kernel = kernel;
        this.firstRuns = new int[(pattern.rowCount + HEIGHT - 1) / HEIGHT + 1];
        IntList allColumns = new IntList();
        IntList found = new IntList();
        int[] marks = new int[pattern.columnCount + HEIGHT];
        for (int slice = 0; slice < firstRuns.length - 1; slice++) {
            findRuns(pattern, slice, marks, found);
            appendRuns(found.toArray(), marks, allColumns);
            firstRuns[slice + 1] = allColumns.size();
            for (int i = slice * HEIGHT; i < Math.min(pattern.rowCount, (slice + 1) * HEIGHT); i++) {
                placeRow(pattern, i, marks);
            }
        }
        this.columns = allColumns.toArray();
        this.nextIrregular = new int[firstRuns.length];
        nextIrregular[firstRuns.length - 1] = firstRuns.length - 1;
        for (int slice = firstRuns.length - 2; slice >= 0; slice--) {
            boolean isRegular = firstRuns[slice] < firstRuns[slice + 1] && columns[firstRuns[slice]] >= 0;
            nextIrregular[slice] = isRegular ? nextIrregular[slice + 1] : slice;
        }
    }

    /** Appends the runs of one slice in ascending order, and marks each by minus its index. */
    private static void appendRuns(int[] runColumns, int[] marks, IntList allColumns) {
        Arrays.sort(runColumns);
        for (int column : runColumns) {
            // A negative mark cannot be mistaken for the positive mark of a later slice.
            marks[column + HEIGHT] = -allColumns.size();
            allColumns.add(column);
        }
    }

    private void placeRow(RowMatrix pattern, int i, int[] marks) {
        int lane = i % HEIGHT;
        for (int slot = pattern.starts[i]; slot < pattern.starts[i + 1]; slot++) {
            positions[slot] = -marks[pattern.columns[slot] - lane + HEIGHT] * HEIGHT + lane;
        }
    }

    /** Returns whether this format would store at most {@code maxValues} values for the given pattern. */
    static boolean isWithin(RowMatrix pattern, double maxValues) {
        IntList found = new IntList();
        int[] marks = new int[pattern.columnCount + HEIGHT];
        double spare = Math.min(maxValues, Integer.MAX_VALUE - HEIGHT);
        for (int slice = 0; slice * HEIGHT < pattern.rowCount && spare >= 0; slice++) {
            findRuns(pattern, slice, marks, found);
            spare -= (double) HEIGHT * found.size();
        }
        return spare >= 0;
    }

    /** Lists the runs of a slice in {@code found}, each by the column in which it meets the slice's first row. */
    private static void findRuns(RowMatrix pattern, int slice, int[] marks, IntList found) {
        found.truncate(0);
        for (int lane = 0, i = slice * HEIGHT; lane < HEIGHT && i < pattern.rowCount; lane++, i++) {
            for (int slot = pattern.starts[i]; slot < pattern.starts[i + 1]; slot++) {
                int column = pattern.columns[slot] - lane;
                if (marks[column + HEIGHT] != slice + 1) {
                    marks[column + HEIGHT] = slice + 1;
                    found.add(column);
                }
            }
        }
    }

    @Override
    public int length() {
        return HEIGHT * columns.length;
    }

    @Override
    public double cost() {
        return VALUE_COST * length();
    }

    @Override
    public void multiply(float[] values, float[] x, float[] y, int from, int to) {
        int end = (to + HEIGHT - 1) / HEIGHT;
        int slice = from / HEIGHT;
        while (slice < end) {
            int stop = Math.min(end, nextIrregular[slice]);
            if (stop == slice) {
                multiplyIrregular(values, x, y, slice++);
            } else {
                kernel.multiply(values, columns, firstRuns, x, y, slice, stop);
                slice = stop;
            }
        }
    }

    private void multiplyIrregular(float[] values, float[] x, float[] y, int slice) {
        int row = slice * HEIGHT;
        Arrays.fill(y, row, row + HEIGHT, 0);
        for (int at = firstRuns[slice] * HEIGHT; at < firstRuns[slice + 1] * HEIGHT; at++) {
            int column = columns[at / HEIGHT] + at % HEIGHT;
            if (column >= 0) {
                y[row + at % HEIGHT] = Math.fma(values[at], x[column], y[row + at % HEIGHT]);
            }
        }
    }

    @Override
    public void multiply(double[] values, double[] x, double[] y, int from, int to) {
        int end = (to + HEIGHT - 1) / HEIGHT;
        int slice = from / HEIGHT;
        while (slice < end) {
            int stop = Math.min(end, nextIrregular[slice]);
            if (stop == slice) {
                multiplyIrregular(values, x, y, slice++);
            } else {
                kernel.multiply(values, columns, firstRuns, x, y, slice, stop);
                slice = stop;
            }
        }
    }

    private void multiplyIrregular(double[] values, double[] x, double[] y, int slice) {
        int row = slice * HEIGHT;
        Arrays.fill(y, row, row + HEIGHT, 0);
        for (int at = firstRuns[slice] * HEIGHT; at < firstRuns[slice + 1] * HEIGHT; at++) {
            int column = columns[at / HEIGHT] + at % HEIGHT;
            if (column >= 0) {
                y[row + at % HEIGHT] = Math.fma(values[at], x[column], y[row + at % HEIGHT]);
            }
        }
    }
}
