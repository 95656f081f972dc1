package io.eigenstep.internal.linalg.dense;

/**
 * The matrix product update of the dense LU in plain Java. Its inner loops run down the columns and are simple enough
 * for the JIT compiler to auto-vectorize.
 */
final class PlainKernel implements UpdateKernel {
    /**
     * The matrix product update of the LU processes L in blocks of at most this many rows and {@link #TERM_BLOCK}
     * columns. A block stays in the L2 cache while it is applied to all the columns being updated.
     */
    private static final int ROW_BLOCK = 1024;

    /**
     * The matrix product update of the LU processes L in cache-sized blocks of at most this many columns and
     * {@link #ROW_BLOCK} rows.
     */
    private static final int TERM_BLOCK = 32;

    @Override
    public void subtractProduct(
            double[][] a, int rowFrom, int rowTo, int termFrom, int termTo, int columnFrom, int columnTo) {
        for (int term = termFrom; term < termTo; term += TERM_BLOCK) {
            int termEnd = Math.min(term + TERM_BLOCK, termTo);
            for (int row = rowFrom; row < rowTo; row += ROW_BLOCK) {
                int rowEnd = Math.min(row + ROW_BLOCK, rowTo);
                for (int j = columnFrom; j < columnTo; j += 2) {
                    int k = term;
                    for (; k + 4 <= termEnd; k += 4) {
                        subtractFourFromTwo(a, k, a[j], a[j + 1], row, rowEnd);
                    }
                    for (; k < termEnd; k++) {
                        TriangularSolve.subtractOne(a, k, a[j], row, rowEnd);
                        TriangularSolve.subtractOne(a, k, a[j + 1], row, rowEnd);
                    }
                }
            }
        }
    }

    private static void subtractFourFromTwo(double[][] a, int k, double[] x, double[] y, int from, int to) {
        double[] a0 = a[k];
        double[] a1 = a[k + 1];
        double[] a2 = a[k + 2];
        double[] a3 = a[k + 3];
        double x0 = -x[k];
        double x1 = -x[k + 1];
        double x2 = -x[k + 2];
        double x3 = -x[k + 3];
        double y0 = -y[k];
        double y1 = -y[k + 1];
        double y2 = -y[k + 2];
        double y3 = -y[k + 3];
        for (int i = from; i < to; i++) {
            double v0 = a0[i];
            double v1 = a1[i];
            double v2 = a2[i];
            double v3 = a3[i];
            x[i] = Math.fma(v3, x3, Math.fma(v2, x2, Math.fma(v1, x1, Math.fma(v0, x0, x[i]))));
            y[i] = Math.fma(v3, y3, Math.fma(v2, y2, Math.fma(v1, y1, Math.fma(v0, y0, y[i]))));
        }
    }
}
