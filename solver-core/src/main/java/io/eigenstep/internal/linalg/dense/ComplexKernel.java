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
     * The matrix product update of the complex LU processes L in blocks of at most this many complex columns. Each
     * complex column is passed to the real kernel as two columns, so this is half the block width of
     * {@code VectorKernel}.
     */
    private static final int TERM_BLOCK = 128;
    /**
     * The complex update passes each block of L to the real kernel together with a copy multiplied by the imaginary
     * unit. A block has at most this many complex rows, so that the copy is still in cache when the real kernel reads
     * it.
     */
    private static final int ROW_BLOCK = 384;

    private final UpdateKernel real;
    private final int order;
    /**
     * The complex update of the LU is performed as a real update, and this is the array of columns that the real kernel
     * receives. Index 2k refers to column k of L, and index 2k + 1 to that column multiplied by the imaginary unit.
     * Index 2 · order + j refers to column j of the matrix, if that column is to be updated.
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
