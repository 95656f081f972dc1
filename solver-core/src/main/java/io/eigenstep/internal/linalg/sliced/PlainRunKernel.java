package io.eigenstep.internal.linalg.sliced;

/** The {@link RunKernel} for a JVM without the Vector API. It keeps the sums of eight rows in registers. */
final class PlainRunKernel implements RunKernel {
    @Override
    public void multiply(float[] values, int[] columns, int[] firstRuns, float[] x, float[] y, int from, int to) {
        for (int slice = from; slice < to; slice++) {
            multiplySlice(values, columns, firstRuns[slice], firstRuns[slice + 1], x, y, slice * DiagonalRuns.HEIGHT);
        }
    }

    private static void multiplySlice(
            float[] values, int[] columns, int first, int end, float[] x, float[] y, int row) {
        for (int lane = 0; lane < DiagonalRuns.HEIGHT; lane += 8) {
            float sum0 = 0;
            float sum1 = 0;
            float sum2 = 0;
            float sum3 = 0;
            float sum4 = 0;
            float sum5 = 0;
            float sum6 = 0;
            float sum7 = 0;
            int run = first;
            do {
                int at = run * DiagonalRuns.HEIGHT + lane;
                int column = columns[run] + lane;
                sum0 = Math.fma(values[at], x[column], sum0);
                sum1 = Math.fma(values[at + 1], x[column + 1], sum1);
                sum2 = Math.fma(values[at + 2], x[column + 2], sum2);
                sum3 = Math.fma(values[at + 3], x[column + 3], sum3);
                sum4 = Math.fma(values[at + 4], x[column + 4], sum4);
                sum5 = Math.fma(values[at + 5], x[column + 5], sum5);
                sum6 = Math.fma(values[at + 6], x[column + 6], sum6);
                sum7 = Math.fma(values[at + 7], x[column + 7], sum7);
            } while (++run != end);
            y[row + lane] = sum0;
            y[row + lane + 1] = sum1;
            y[row + lane + 2] = sum2;
            y[row + lane + 3] = sum3;
            y[row + lane + 4] = sum4;
            y[row + lane + 5] = sum5;
            y[row + lane + 6] = sum6;
            y[row + lane + 7] = sum7;
        }
    }

    @Override
    public void multiply(double[] values, int[] columns, int[] firstRuns, double[] x, double[] y, int from, int to) {
        for (int slice = from; slice < to; slice++) {
            multiplySlice(values, columns, firstRuns[slice], firstRuns[slice + 1], x, y, slice * DiagonalRuns.HEIGHT);
        }
    }

    private static void multiplySlice(
            double[] values, int[] columns, int first, int end, double[] x, double[] y, int row) {
        for (int lane = 0; lane < DiagonalRuns.HEIGHT; lane += 8) {
            double sum0 = 0;
            double sum1 = 0;
            double sum2 = 0;
            double sum3 = 0;
            double sum4 = 0;
            double sum5 = 0;
            double sum6 = 0;
            double sum7 = 0;
            int run = first;
            do {
                int at = run * DiagonalRuns.HEIGHT + lane;
                int column = columns[run] + lane;
                sum0 = Math.fma(values[at], x[column], sum0);
                sum1 = Math.fma(values[at + 1], x[column + 1], sum1);
                sum2 = Math.fma(values[at + 2], x[column + 2], sum2);
                sum3 = Math.fma(values[at + 3], x[column + 3], sum3);
                sum4 = Math.fma(values[at + 4], x[column + 4], sum4);
                sum5 = Math.fma(values[at + 5], x[column + 5], sum5);
                sum6 = Math.fma(values[at + 6], x[column + 6], sum6);
                sum7 = Math.fma(values[at + 7], x[column + 7], sum7);
            } while (++run != end);
            y[row + lane] = sum0;
            y[row + lane + 1] = sum1;
            y[row + lane + 2] = sum2;
            y[row + lane + 3] = sum3;
            y[row + lane + 4] = sum4;
            y[row + lane + 5] = sum5;
            y[row + lane + 6] = sum6;
            y[row + lane + 7] = sum7;
        }
    }
}
