package io.eigenstep.internal.linalg.dense;

/**
 * The matrix product update of the complex LU, expressed as a real update so that it runs at the speed of the real
 * kernel. Columns hold interleaved real and imaginary parts. Subtracting u·L, for a complex scalar u and a column L,
 * equals subtracting (Re u)·L and (Im u)·iL. These are two real terms, and their coefficients Re u and Im u lie in
 * consecutive rows of the target column, exactly where the real kernel reads them.
 */
final class ComplexKernel implements UpdateKernel {
    /**
     * The number of complex terms (columns of L) per block. Each becomes two real terms, so this is half the block size
     * of the real vector kernel.
     */
    private static final int TERM_BLOCK = 128;
    /**
     * The number of complex rows for which the columns iL are formed at a time, so that they are still in cache when
     * the real kernel packs them.
     */
    private static final int ROW_BLOCK = 384;

    private final UpdateKernel real;
    private final int order;
    /**
     * The columns of the equivalent real matrix, by reference: each column L followed by its multiple iL, and then,
     * from index 2 · order, the columns to be updated.
     */
    private final double[][] view;

    /** Workspace for the columns of one block of L multiplied by the imaginary unit. */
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
