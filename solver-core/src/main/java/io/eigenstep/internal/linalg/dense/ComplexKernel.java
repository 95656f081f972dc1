package io.eigenstep.internal.linalg.dense;

/**
 * The complex update as a real one, so that it runs at the real kernel's speed. A column holds real and imaginary parts
 * in turn. Subtracting u·L is then subtracting Re u times L and Im u times iL: two real terms, whose factors lie in
 * consecutive rows of the target column, just where the real kernel looks for them.
 */
final class ComplexKernel implements UpdateKernel {
    /** Half of the real kernel's block of terms. */
    private static final int TERM_BLOCK = 128;
    /** The copies of iL are made for this many rows at a time, so that they are still in cache when they are packed. */
    private static final int ROW_BLOCK = 384;

    private final UpdateKernel real;
    private final int order;
    /** The real matrix: L and iL in turn, then the columns to be updated. */
    private final double[][] view;

    private final double[][] rotated;

    ComplexKernel(int order, double operations) {
        this.real = Kernels.choose(2 * order, operations);
        this.order = order;
        this.view = new double[3 * order][];
        this.rotated = new double[Math.min(order, TERM_BLOCK)][2 * order];
    }

    @Override
    public void subtractProduct(
            double[][] a, int rowFrom, int rowTo, int termFrom, int termTo, int columnFrom, int columnTo) {
        int offset = 2 * order;
        System.arraycopy(a, columnFrom, view, offset + columnFrom, columnTo - columnFrom);
        for (int term = termFrom; term < termTo; term += TERM_BLOCK) {
            int termEnd = Math.min(term + TERM_BLOCK, termTo);
            for (int row = rowFrom; row < rowTo; row += ROW_BLOCK) {
                int rowEnd = Math.min(row + ROW_BLOCK, rowTo);
                for (int k = term; k < termEnd; k++) {
                    view[2 * k] = a[k];
                    view[2 * k + 1] = timesI(a[k], rotated[k - term], row, rowEnd);
                }
                real.subtractProduct(
                        view, 2 * row, 2 * rowEnd, 2 * term, 2 * termEnd, offset + columnFrom, offset + columnTo);
            }
        }
    }

    private static double[] timesI(double[] column, double[] target, int from, int to) {
        for (int i = 2 * from; i < 2 * to; i += 2) {
            target[i] = -column[i + 1];
            target[i + 1] = column[i];
        }
        return target;
    }
}
