package io.eigenstep.internal.linalg.sparse;

/**
 * Stores the L and U factors of a sequence of fronts (the dense submatrices of the multifrontal LU) in the order in
 * which the triangular solves read them. A large solve is limited by memory traffic, and with this layout it reads two
 * arrays sequentially.
 *
 * <p>Columns of L and rows of U are interleaved in groups of four, so each pass over the vector handles four pivots. If
 * a front's pivot count is not a multiple of four, its last pivots are stored singly. The diagonal of U is stored as
 * reciprocals.
 */
final class PackedFactors {
    private final double[] lower;
    private final double[] upper;

    PackedFactors(int lowerLength, int upperLength) {
        lower = new double[lowerLength];
        upper = new double[upperLength];
    }

    /**
     * Returns the number of entries of L below the diagonal when {@code pivotCount} columns of a front (dense frontal
     * matrix) of the given order are eliminated. U has {@code pivotCount} more entries, because it includes the
     * diagonal.
     */
    static int lowerLength(int pivotCount, int order) {
        return Math.toIntExact((long) pivotCount * (2L * order - pivotCount - 1) / 2);
    }

    /**
     * Copies the L part of a factorized front (dense frontal matrix) into the packed storage, beginning at index
     * {@code start}.
     */
    void packLower(double[][] columns, int pivotCount, int order, int start) {
        int at = start;
        int k = 0;
        for (; k + 4 <= pivotCount; k += 4) {
            double[] c0 = columns[k];
            double[] c1 = columns[k + 1];
            double[] c2 = columns[k + 2];
            double[] c3 = columns[k + 3];
            for (int i = k + 1; i < k + 4; i++) {
                for (int j = k; j < i; j++) {
                    lower[at++] = columns[j][i];
                }
            }
            for (int i = k + 4; i < order; i++, at += 4) {
                lower[at] = c0[i];
                lower[at + 1] = c1[i];
                lower[at + 2] = c2[i];
                lower[at + 3] = c3[i];
            }
        }
        for (; k < pivotCount; at += order - ++k) {
            System.arraycopy(columns[k], k + 1, lower, at, order - k - 1);
        }
    }

    /**
     * Performs forward substitution on x, in place, with the L of one front (dense frontal matrix), which is stored
     * from index {@code start}. Let subscript 1 denote the first {@code pivotCount} rows or columns, and 2 the rest.
     * Then x₁ becomes L₁₁⁻¹x₁, and L₂₁ times this result is subtracted from x₂.
     */
    void forward(int pivotCount, int order, int start, double[] x) {
        double[] l = lower;
        int at = start;
        int k = 0;
        for (; k + 4 <= pivotCount; k += 4) {
            double x0 = x[k];
            double x1 = x[k + 1] - l[at] * x0;
            double x2 = x[k + 2] - l[at + 1] * x0 - l[at + 2] * x1;
            double x3 = x[k + 3] - l[at + 3] * x0 - l[at + 4] * x1 - l[at + 5] * x2;
            x[k + 1] = x1;
            x[k + 2] = x2;
            x[k + 3] = x3;
            // The index into l is written as a linear function of i, so that the JIT compiler can eliminate the array
            // bounds checks.
            int base = at + 6 - 4 * (k + 4);
            for (int i = k + 4; i < order; i++) {
                int row = base + 4 * i;
                x[i] -= Math.fma(l[row + 3], x3, Math.fma(l[row + 2], x2, Math.fma(l[row + 1], x1, l[row] * x0)));
            }
            at = base + 4 * order;
        }
        for (; k < pivotCount; at += order - ++k) {
            double known = x[k];
            for (int i = k + 1; i < order; i++) {
                x[i] -= l[at - k - 1 + i] * known;
            }
        }
    }

    /**
     * Copies the U part of a factorized front (dense frontal matrix) into the packed storage, last row first, beginning
     * at index {@code start}.
     */
    void packUpper(double[][] columns, int pivotCount, int order, int start) {
        int at = start;
        int whole = pivotCount - pivotCount % 4;
        for (int k = pivotCount - 1; k >= whole; k--) {
            at = packRow(columns, k, order, at);
        }
        for (int k = whole - 4; k >= 0; k -= 4) {
            for (int j = k + 4; j < order; j++, at += 4) {
                double[] column = columns[j];
                upper[at] = column[k];
                upper[at + 1] = column[k + 1];
                upper[at + 2] = column[k + 2];
                upper[at + 3] = column[k + 3];
            }
            for (int i = k + 3; i >= k; i--) {
                at = packRow(columns, i, k + 4, at);
            }
        }
    }

    private int packRow(double[][] columns, int row, int end, int start) {
        int at = start;
        for (int j = row + 1; j < end; j++) {
            upper[at++] = columns[j][row];
        }
        upper[at] = 1 / columns[row][row];
        return at + 1;
    }

    /**
     * Performs back substitution on x, in place, with the U of one front (dense frontal matrix), which is stored from
     * index {@code start}. Let subscript 1 denote the first {@code pivotCount} rows or columns, and 2 the rest. Then x₁
     * becomes U₁₁⁻¹(x₁ − U₁₂x₂), where x₂ must already hold the solution.
     */
    void backward(int pivotCount, int order, int start, double[] x) {
        double[] u = upper;
        int at = start;
        int whole = pivotCount - pivotCount % 4;
        for (int k = pivotCount - 1; k >= whole; at += order - k--) {
            double sum = 0;
            for (int j = k + 1; j < order; j++) {
                sum += u[at - k - 1 + j] * x[j];
            }
            x[k] = (x[k] - sum) * u[at + order - k - 1];
        }
        for (int k = whole - 4; k >= 0; k -= 4, at += 10) {
            double sum0 = 0;
            double sum1 = 0;
            double sum2 = 0;
            double sum3 = 0;
            int base = at - 4 * (k + 4);
            for (int j = k + 4; j < order; j++) {
                int column = base + 4 * j;
                sum0 += u[column] * x[j];
                sum1 += u[column + 1] * x[j];
                sum2 += u[column + 2] * x[j];
                sum3 += u[column + 3] * x[j];
            }
            at = base + 4 * order;
            double x3 = (x[k + 3] - sum3) * u[at];
            double x2 = (x[k + 2] - sum2 - u[at + 1] * x3) * u[at + 2];
            double x1 = (x[k + 1] - sum1 - u[at + 4] * x3 - u[at + 3] * x2) * u[at + 5];
            x[k] = (x[k] - sum0 - u[at + 8] * x3 - u[at + 7] * x2 - u[at + 6] * x1) * u[at + 9];
            x[k + 1] = x1;
            x[k + 2] = x2;
            x[k + 3] = x3;
        }
    }
}
