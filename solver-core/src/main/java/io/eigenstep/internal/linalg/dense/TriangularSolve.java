package io.eigenstep.internal.linalg.dense;

/** Forward and back substitution with the real LU factors computed by {@link RealRecursiveLu}. */
final class TriangularSolve {
    private TriangularSolve() {}

    /**
     * Performs back substitution, overwriting x with U⁻¹x.
     *
     * @param reciprocals the reciprocals of the diagonal entries of U
     */
    static void backward(double[][] columns, double[] reciprocals, double[] x) {
        int k = columns.length;
        for (; k >= 4; k -= 4) {
            solveFourUpper(columns, reciprocals, k - 4, x);
            subtractFour(columns, k - 4, x, 0, k - 4);
        }
        while (k-- > 0) {
            x[k] *= reciprocals[k];
            subtractOne(columns, k, x, 0, k);
        }
    }

    /**
     * Performs forward substitution on x with the columns [from, to) of the unit lower triangular factor L, updating
     * the rows before {@code rowEnd}. Four columns are processed per pass, so x is read and written a quarter as often.
     */
    static void eliminate(double[][] columns, int from, int to, double[] x, int rowEnd) {
        int k = from;
        for (; k + 4 <= to; k += 4) {
            solveFourLower(columns, k, x);
            subtractFour(columns, k, x, k + 4, rowEnd);
        }
        for (; k < to; k++) {
            subtractOne(columns, k, x, k + 1, rowEnd);
        }
    }

    private static void solveFourLower(double[][] columns, int k, double[] x) {
        double[] c0 = columns[k];
        double[] c1 = columns[k + 1];
        double x0 = x[k];
        double x1 = Math.fma(c0[k + 1], -x0, x[k + 1]);
        double x2 = Math.fma(c1[k + 2], -x1, Math.fma(c0[k + 2], -x0, x[k + 2]));
        double x3 = Math.fma(c1[k + 3], -x1, Math.fma(c0[k + 3], -x0, x[k + 3]));
        x[k + 1] = x1;
        x[k + 2] = x2;
        x[k + 3] = Math.fma(columns[k + 2][k + 3], -x2, x3);
    }

    private static void solveFourUpper(double[][] columns, double[] reciprocals, int k, double[] x) {
        double[] c2 = columns[k + 2];
        double[] c3 = columns[k + 3];
        double x3 = x[k + 3] * reciprocals[k + 3];
        double x2 = Math.fma(c3[k + 2], -x3, x[k + 2]) * reciprocals[k + 2];
        double x1 = Math.fma(c2[k + 1], -x2, Math.fma(c3[k + 1], -x3, x[k + 1])) * reciprocals[k + 1];
        x[k] = Math.fma(columns[k + 1][k], -x1, Math.fma(c2[k], -x2, Math.fma(c3[k], -x3, x[k]))) * reciprocals[k];
        x[k + 1] = x1;
        x[k + 2] = x2;
        x[k + 3] = x3;
    }

    /** Subtracts x[k] times column k from x, in the rows [from, to). */
    static void subtractOne(double[][] columns, int k, double[] x, int from, int to) {
        double[] column = columns[k];
        double factor = -x[k];
        for (int i = from; i < to; i++) {
            x[i] = Math.fma(column[i], factor, x[i]);
        }
    }

    /** Subtracts x[j] times column j, for j = k to k + 3, from the rows [from, to) of x in a single pass. */
    private static void subtractFour(double[][] columns, int k, double[] x, int from, int to) {
        double[] c0 = columns[k];
        double[] c1 = columns[k + 1];
        double[] c2 = columns[k + 2];
        double[] c3 = columns[k + 3];
        double x0 = -x[k];
        double x1 = -x[k + 1];
        double x2 = -x[k + 2];
        double x3 = -x[k + 3];
        for (int i = from; i < to; i++) {
            x[i] = Math.fma(c3[i], x3, Math.fma(c2[i], x2, Math.fma(c1[i], x1, Math.fma(c0[i], x0, x[i]))));
        }
    }
}
