package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowMatrix;
import java.util.Arrays;

/**
 * The dense LU factorization of M − γJ on the coarsest level, for real or complex γ. It does not pivot, because row
 * interchanges would leak roundoff error into species that are exactly absent. A zero pivot gives a non-finite
 * solution, which the outer iteration reports as a failure.
 */
final class CoarsestLu {
    private final Level level;

    // The real and imaginary parts of the factors, by rows. The diagonal holds the reciprocals of the pivots. The last
    // column is the right-hand side of the current solve.
    private final double[][] real;
    private final double[][] imaginary;

    CoarsestLu(Level level) {
        this.level = level;
        this.real = new double[level.size][level.size + 1];
        this.imaginary = new double[level.size][level.size + 1];
    }

    void factor(double gammaReal, double gammaImaginary) {
        int size = level.size;
        for (int i = 0; i < size; i++) {
            Arrays.fill(real[i], 0);
            Arrays.fill(imaginary[i], 0);
            if (level.massRows == null) {
                real[i][i] = level.lumpedMass[i];
            } else {
                addRow(level.massRows, i, 1, real[i]);
            }
            addRow(level.graph.matrix, i, -gammaReal, real[i]);
            addRow(level.graph.matrix, i, -gammaImaginary, imaginary[i]);
            for (int k = 0; k < i; k++) {
                multiplyByPivot(i, k, k);
                subtractRow(i, k, k + 1, size);
            }
            double squared = real[i][i] * real[i][i] + imaginary[i][i] * imaginary[i][i];
            real[i][i] /= squared;
            imaginary[i][i] /= -squared;
        }
    }

    private static void addRow(RowMatrix matrix, int i, double factor, double[] target) {
        for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
            target[matrix.columns[slot]] += factor * matrix.values[slot];
        }
    }

    /** Multiplies the entry (i, j) by the reciprocal of pivot k. */
    private void multiplyByPivot(int i, int j, int k) {
        double product = real[i][j] * real[k][k] - imaginary[i][j] * imaginary[k][k];
        imaginary[i][j] = real[i][j] * imaginary[k][k] + imaginary[i][j] * real[k][k];
        real[i][j] = product;
    }

    /** Subtracts the entry (i, k) times row k from row i, in the columns from ≤ j &lt; to. */
    private void subtractRow(int i, int k, int from, int to) {
        double a = real[i][k];
        double b = imaginary[i][k];
        for (int j = from; j < to; j++) {
            real[i][j] -= a * real[k][j] - b * imaginary[k][j];
            imaginary[i][j] -= a * imaginary[k][j] + b * real[k][j];
        }
    }

    /** Solves for a right-hand side that is one real vector, or the real and imaginary parts of a complex one. */
    void solve(float[][] rightHandSide, float[][] solution) {
        int size = level.size;
        for (int i = 0; i < size; i++) {
            real[i][size] = rightHandSide[0][i];
            imaginary[i][size] = rightHandSide.length > 1 ? rightHandSide[1][i] : 0;
            for (int k = 0; k < i; k++) {
                subtractRow(i, k, size, size + 1);
            }
        }
        for (int i = size - 1; i >= 0; i--) {
            for (int k = i + 1; k < size; k++) {
                subtractRow(i, k, size, size + 1);
            }
            multiplyByPivot(i, size, i);
            solution[0][i] = (float) real[i][size];
            if (solution.length > 1) {
                solution[1][i] = (float) imaginary[i][size];
            }
        }
    }
}
