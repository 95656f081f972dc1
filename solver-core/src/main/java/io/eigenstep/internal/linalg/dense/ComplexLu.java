package io.eigenstep.internal.linalg.dense;

import io.eigenstep.internal.work.Workers;

/**
 * The LU factorization with partial pivoting of a dense complex matrix. Columns and vectors hold interleaved real and
 * imaginary parts. Instances are not thread-safe.
 */
public final class ComplexLu extends RecursiveLu {
    private final ComplexTriangularSolve substitution;

    /**
     * Allocates storage for a complex matrix of the given order. The factorization runs in parallel on {@code workers}.
     */
    public ComplexLu(int order, Workers workers) {
        super(order, () -> new ComplexKernel(order, 4 * RealRecursiveLu.operations(order, order)), workers);
        this.order = order;
        this.columns = new double[order][2 * order];
        this.pivots = new int[order];
        this.substitution = new ComplexTriangularSolve(order);
    }

    /**
     * Returns the internal array for column j, with interleaved real and imaginary parts. The caller must fill every
     * column before each call of {@link #factor}.
     */
    public double[] column(int j) {
        return columns[j];
    }

    /**
     * Overwrites the stored matrix with its LU factors.
     *
     * @return true on success; false if a pivot is zero or not finite, in which case {@link #solve} must not be called
     */
    public boolean factor() {
        return run(columns, pivots, order, order);
    }

    /**
     * Solves Ax = b with the computed factors, and overwrites b with x. The vector holds interleaved real and imaginary
     * parts.
     */
    public void solve(double[] b) {
        exchange(0, order, b);
        substitution.eliminate(columns, 0, order, b, order);
        substitution.backward(columns, b);
    }

    @Override
    boolean factorPanel(int from, int to) {
        for (int j = from; j < to; j++) {
            double[] column = columns[j];
            exchange(from, j, column);
            substitution.eliminate(columns, from, j, column, order);
            pivots[j] = largestEntry(column, j);
            swapRows(from, j + 1, j, j + 1);
            // Compute the reciprocal of the pivot. Dividing by its magnitude first prevents overflow in the squares.
            double magnitude = magnitude(column, j);
            double re = column[2 * j] / magnitude;
            double im = column[2 * j + 1] / magnitude;
            double reciprocal = 1 / (magnitude * (re * re + im * im));
            if (reciprocal == 0 || !Double.isFinite(reciprocal)) {
                return false;
            }
            column[2 * j] = re * reciprocal;
            column[2 * j + 1] = -im * reciprocal;
            ComplexTriangularSolve.scale(column[2 * j], column[2 * j + 1], column, j + 1, order);
        }
        return true;
    }

    private int largestEntry(double[] column, int from) {
        int row = from;
        double largest = magnitude(column, from);
        for (int i = from + 1; i < order; i++) {
            if (magnitude(column, i) > largest) {
                largest = magnitude(column, i);
                row = i;
            }
        }
        return row;
    }

    /**
     * Returns |Re| + |Im| of the entry in the given row. This measure is as suitable for pivot selection as the
     * modulus.
     */
    private static double magnitude(double[] column, int row) {
        return Math.abs(column[2 * row]) + Math.abs(column[2 * row + 1]);
    }

    @Override
    void substitute(int from, int to, int columnFrom, int columnTo) {
        for (int j = columnFrom; j < columnTo; j++) {
            ComplexTriangularSolve.eliminateShort(columns, from, to - 1, columns[j], to);
        }
    }

    @Override
    void exchange(int from, int to, double[] column) {
        for (int k = from; k < to; k++) {
            int row = 2 * pivots[k];
            double re = column[2 * k];
            double im = column[2 * k + 1];
            column[2 * k] = column[row];
            column[2 * k + 1] = column[row + 1];
            column[row] = re;
            column[row + 1] = im;
        }
    }
}
