package io.eigenstep.internal.linalg.dense;

/**
 * The matrix product update of the complex LU, expressed as a real update so that it runs at the speed of the real
 * kernel. Columns hold interleaved real and imaginary parts.
 *
 * <p>The update subtracts multiples u·c from a target column, where c is a column of L and u is a complex entry of the
 * target column. This equals subtracting the two real multiples (Re u)·c and (Im u)·(ic), with the imaginary unit i. Re
 * u and Im u lie in consecutive rows of the target column, exactly where the real kernel reads its coefficients.
 */
final class ComplexKernel implements UpdateKernel {
    /**
     * The number of complex columns of L per block of the matrix product. Each becomes two real columns, so this is
     * half the block size of the real {@code VectorKernel}.
     */
    private static final int TERM_BLOCK = 128;
    /**
     * The number of complex rows of L that are multiplied by the imaginary unit at a time. The block is small enough
     * for the results to be still in cache when the real kernel copies them.
     */
    private static final int ROW_BLOCK = 384;

    private final UpdateKernel real;
    private final int order;
    /**
     * References to the columns on which the real kernel performs the complex update. Index 2k holds column k of L, and
     * index 2k + 1 holds that column multiplied by the imaginary unit. The columns to be updated follow from index 2 ·
     * order.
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
