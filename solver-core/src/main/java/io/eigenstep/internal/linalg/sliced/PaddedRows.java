package io.eigenstep.internal.linalg.sliced;

import io.eigenstep.internal.linalg.RowMatrix;

/**
 * The sliced ELLPACK format (Monakov, Lokhmotov and Avetisyan, 2010), for matrices without a regular structure. The
 * rows of a slice are padded to the length of the longest, and stored interleaved. One loop then computes
 * {@link #HEIGHT} independent sums, where compressed rows would need as many short loops.
 */
final class PaddedRows extends SlicedLayout {
    /** The number of rows in a slice. */
    private static final int HEIGHT = 8;

    /** The cost of one stored value in a product, in memory-bound operations. */
    private static final double VALUE_COST = 0.5;

    /** The index of each slice's first value, followed by the number of values. */
    private final int[] starts;

    /** The column of each stored value. Padding lies in column 0. */
    private final int[] columns;

    PaddedRows(RowMatrix pattern) {
        super(pattern);
        this.starts = new int[(pattern.rowCount + HEIGHT - 1) / HEIGHT + 1];
        for (int slice = 0; slice < starts.length - 1; slice++) {
            int longest = 0;
            for (int i = slice * HEIGHT; i < Math.min(pattern.rowCount, (slice + 1) * HEIGHT); i++) {
                longest = Math.max(longest, pattern.starts[i + 1] - pattern.starts[i]);
            }
            starts[slice + 1] = Math.addExact(starts[slice], HEIGHT * longest);
        }
        this.columns = new int[starts[starts.length - 1]];
        for (int i = 0; i < pattern.rowCount; i++) {
            int at = starts[i / HEIGHT] + i % HEIGHT;
            for (int slot = pattern.starts[i]; slot < pattern.starts[i + 1]; slot++, at += HEIGHT) {
                positions[slot] = at;
                columns[at] = pattern.columns[slot];
            }
        }
    }

    @Override
    public int length() {
        return columns.length;
    }

    @Override
    public double cost() {
        return VALUE_COST * length();
    }

    @Override
    public void multiply(float[] values, float[] x, float[] y, int from, int to) {
        for (int row = from; row < to; row += HEIGHT) {
            multiplySlice(values, x, y, row);
        }
    }

    private void multiplySlice(float[] values, float[] x, float[] y, int row) {
        float sum0 = 0;
        float sum1 = 0;
        float sum2 = 0;
        float sum3 = 0;
        float sum4 = 0;
        float sum5 = 0;
        float sum6 = 0;
        float sum7 = 0;
        for (int at = starts[row / HEIGHT], end = starts[row / HEIGHT + 1]; at < end; at += HEIGHT) {
            sum0 += values[at] * x[columns[at]];
            sum1 += values[at + 1] * x[columns[at + 1]];
            sum2 += values[at + 2] * x[columns[at + 2]];
            sum3 += values[at + 3] * x[columns[at + 3]];
            sum4 += values[at + 4] * x[columns[at + 4]];
            sum5 += values[at + 5] * x[columns[at + 5]];
            sum6 += values[at + 6] * x[columns[at + 6]];
            sum7 += values[at + 7] * x[columns[at + 7]];
        }
        y[row] = sum0;
        y[row + 1] = sum1;
        y[row + 2] = sum2;
        y[row + 3] = sum3;
        y[row + 4] = sum4;
        y[row + 5] = sum5;
        y[row + 6] = sum6;
        y[row + 7] = sum7;
    }

    @Override
    public void multiply(double[] values, double[] x, double[] y, int from, int to) {
        for (int row = from; row < to; row += HEIGHT) {
            multiplySlice(values, x, y, row);
        }
    }

    private void multiplySlice(double[] values, double[] x, double[] y, int row) {
        double sum0 = 0;
        double sum1 = 0;
        double sum2 = 0;
        double sum3 = 0;
        double sum4 = 0;
        double sum5 = 0;
        double sum6 = 0;
        double sum7 = 0;
        for (int at = starts[row / HEIGHT], end = starts[row / HEIGHT + 1]; at < end; at += HEIGHT) {
            sum0 += values[at] * x[columns[at]];
            sum1 += values[at + 1] * x[columns[at + 1]];
            sum2 += values[at + 2] * x[columns[at + 2]];
            sum3 += values[at + 3] * x[columns[at + 3]];
            sum4 += values[at + 4] * x[columns[at + 4]];
            sum5 += values[at + 5] * x[columns[at + 5]];
            sum6 += values[at + 6] * x[columns[at + 6]];
            sum7 += values[at + 7] * x[columns[at + 7]];
        }
        y[row] = sum0;
        y[row + 1] = sum1;
        y[row + 2] = sum2;
        y[row + 3] = sum3;
        y[row + 4] = sum4;
        y[row + 5] = sum5;
        y[row + 6] = sum6;
        y[row + 7] = sum7;
    }
}
