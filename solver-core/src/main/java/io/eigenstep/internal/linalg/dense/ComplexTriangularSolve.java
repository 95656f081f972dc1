package io.eigenstep.internal.linalg.dense;

/**
 * Forward and back substitution with complex LU factors, whose columns hold interleaved real and imaginary parts.
 *
 * <p>Substitution subtracts multiples u·c from the solution vector, where c is a column of a factor and u is a complex
 * number. The JIT compiler does not vectorize a loop that mixes real and imaginary parts. For long columns, (Re u)·c is
 * therefore subtracted from the solution vector, and (Im u)·c from {@link #imaginaryAccumulator}. When an entry is
 * needed, its accumulated value is multiplied by the imaginary unit, added to the solution vector, and reset to zero.
 */
final class ComplexTriangularSolve {
    /**
     * The number of columns of L or U whose multiples are subtracted from the solution vector in one pass. It must
     * match the unrolled loop of {@link #subtractFour}.
     */
    private static final int GROUP = 4;

    /**
     * Workspace that lets the substitution loops vectorize. To subtract u·c, a complex multiple of a matrix column c,
     * they subtract (Re u)·c from the solution vector and (Im u)·c from this array. The array is later multiplied by
     * the imaginary unit and added to the solution vector. It is zero between solves.
     */
    private final double[] imaginaryAccumulator;

    ComplexTriangularSolve(int order) {
        imaginaryAccumulator = new double[2 * order];
    }

    /**
     * Performs forward substitution on x with the columns [from, to) of the unit lower triangular factor L, updating
     * the rows before {@code rowEnd}. Indices count complex entries.
     */
    void eliminate(double[][] columns, int from, int to, double[] x, int rowEnd) {
        int k = from;
        for (; k + GROUP <= to; k += GROUP) {
            mergeAccumulator(x, k, k + GROUP);
            eliminateShort(columns, k, k + GROUP, x, k + GROUP);
            subtractFour(columns, k, x, 2 * (k + GROUP), 2 * rowEnd);
        }
        if (k > from) {
            mergeAccumulator(x, k, rowEnd);
        }
        eliminateShort(columns, k, to, x, rowEnd);
    }

    /**
     * Performs forward substitution on x with the columns [from, to) of L, updating the rows before {@code rowEnd}. It
     * uses plain complex arithmetic without workspace, and is intended for few rows or few columns.
     */
    static void eliminateShort(double[][] columns, int from, int to, double[] x, int rowEnd) {
        for (int k = from; k < to; k++) {
            subtractOne(columns[k], k, x, k + 1, rowEnd);
        }
    }

    /**
     * Performs back substitution, overwriting x with U⁻¹x. The diagonal of {@code columns} must hold the reciprocals of
     * the pivots.
     */
    void backward(double[][] columns, double[] x) {
        for (int end = columns.length; end > 0; end -= GROUP) {
            int first = Math.max(0, end - GROUP);
            mergeAccumulator(x, first, end);
            for (int k = end - 1; k >= first; k--) {
                scale(columns[k][2 * k], columns[k][2 * k + 1], x, k, k + 1);
                subtractOne(columns[k], k, x, first, k);
            }
            if (first > 0) {
                subtractFour(columns, first, x, 0, 2 * first);
            }
        }
    }

    /**
     * Multiplies the complex entries [from, to) of x by the complex number with real part {@code re} and imaginary part
     * {@code im}.
     */
    static void scale(double re, double im, double[] x, int from, int to) {
        for (int i = 2 * from; i < 2 * to; i += 2) {
            double real = x[i];
            x[i] = real * re - x[i + 1] * im;
            x[i + 1] = real * im + x[i + 1] * re;
        }
    }

    private static void subtractOne(double[] column, int k, double[] x, int from, int to) {
        double re = x[2 * k];
        double im = x[2 * k + 1];
        for (int i = 2 * from; i < 2 * to; i += 2) {
            x[i] = Math.fma(column[i + 1], im, Math.fma(column[i], -re, x[i]));
            x[i + 1] = Math.fma(column[i], -im, Math.fma(column[i + 1], -re, x[i + 1]));
        }
    }

    /**
     * Subtracts xⱼ times column j, for j = k to k + 3, from the solution vector x. Only the products with Re xⱼ are
     * subtracted from x at once; those with Im xⱼ are subtracted from {@link #imaginaryAccumulator}, to be merged
     * later. The row range [from, to) counts doubles, not complex entries.
     */
    private void subtractFour(double[][] columns, int k, double[] x, int from, int to) {
        double[] c0 = columns[k];
        double[] c1 = columns[k + 1];
        double[] c2 = columns[k + 2];
        double[] c3 = columns[k + 3];
        double[] accumulator = imaginaryAccumulator;
        double re0 = -x[2 * k];
        double im0 = -x[2 * k + 1];
        double re1 = -x[2 * k + 2];
        double im1 = -x[2 * k + 3];
        double re2 = -x[2 * k + 4];
        double im2 = -x[2 * k + 5];
        double re3 = -x[2 * k + 6];
        double im3 = -x[2 * k + 7];
        for (int i = from; i < to; i++) {
            double v0 = c0[i];
            double v1 = c1[i];
            double v2 = c2[i];
            double v3 = c3[i];
            x[i] = Math.fma(v3, re3, Math.fma(v2, re2, Math.fma(v1, re1, Math.fma(v0, re0, x[i]))));
            accumulator[i] = Math.fma(v3, im3, Math.fma(v2, im2, Math.fma(v1, im1, Math.fma(v0, im0, accumulator[i]))));
        }
    }

    /**
     * Completes the deferred updates of the complex entries [from, to) of x: multiplies those entries of
     * {@link #imaginaryAccumulator} by the imaginary unit and adds them to x. Then resets them to zero in the
     * accumulator.
     */
    private void mergeAccumulator(double[] x, int from, int to) {
        for (int i = 2 * from; i < 2 * to; i += 2) {
            x[i] -= imaginaryAccumulator[i + 1];
            x[i + 1] += imaginaryAccumulator[i];
            imaginaryAccumulator[i] = 0;
            imaginaryAccumulator[i + 1] = 0;
        }
    }
}
