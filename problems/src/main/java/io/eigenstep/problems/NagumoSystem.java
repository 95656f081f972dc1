package io.eigenstep.problems;

import io.eigenstep.Problem;
import io.eigenstep.RangedRightHandSide;
import io.eigenstep.SparsityPattern;
import java.util.Arrays;

/**
 * Assembles the semi-discrete equation y′ = Ly + r y(1 − y)(y − ¼), in which a sparse matrix L transports one species
 * and Nagumo's bistable reaction acts on each component at the rate r. L is stored in compressed rows, with the
 * diagonal entry first in each row.
 */
final class NagumoSystem {
    /** Marks a position in {@link #columns} that is reserved for a row but holds no entry. */
    private static final int UNUSED = -1;

    private final int size;
    private final int[] starts;
    private final int[] columns;
    private final double[] values;

    /**
     * Starts the assembly with L = 0.
     *
     * @param maxNeighbours for each row of L, an upper bound on the number of off-diagonal entries
     */
    NagumoSystem(int[] maxNeighbours) {
        size = maxNeighbours.length;
        starts = new int[size + 1];
        for (int i = 0; i < size; i++) {
            starts[i + 1] = starts[i] + 1 + maxNeighbours[i];
        }
        columns = new int[starts[size]];
        values = new double[columns.length];
        Arrays.fill(columns, UNUSED);
        for (int i = 0; i < size; i++) {
            columns[starts[i]] = i;
        }
    }

    /** Starts the assembly with L = 0, for at most {@code maxNeighbours} off-diagonal entries in each row of L. */
    static NagumoSystem onGrid(int size, int maxNeighbours) {
        int[] bounds = new int[size];
        Arrays.fill(bounds, maxNeighbours);
        return new NagumoSystem(bounds);
    }

    /** Adds the term coefficient · yⱼ to the equation for yᵢ. */
    void add(int i, int j, double coefficient) {
        for (int k = starts[i]; k < starts[i + 1]; k++) {
            if (columns[k] == j || columns[k] == UNUSED) {
                columns[k] = j;
                values[k] += coefficient;
                return;
            }
        }
        throw new IllegalStateException("row " + i + " has more entries than were reserved");
    }

    /** Adds the diffusive term coefficient · (yⱼ − yᵢ) to the equation for yᵢ. */
    void addDiffusion(int i, int j, double coefficient) {
        add(i, j, coefficient);
        add(i, i, -coefficient);
    }

    /** Returns the problem with the assembled L, the given reaction rate r and an exact sparse Jacobian. */
    Problem problem(double rate, double[] initialState) {
        int count = (int) Arrays.stream(columns).filter(j -> j != UNUSED).count();
        int[] rowStarts = new int[size + 1];
        int[] rows = new int[count];
        int[] usedColumns = new int[count];
        double[] usedValues = new double[count];
        for (int i = 0, next = 0; i < size; i++) {
            for (int k = starts[i]; k < starts[i + 1] && columns[k] != UNUSED; k++, next++) {
                rows[next] = i;
                usedColumns[next] = columns[k];
                usedValues[next] = values[k];
            }
            rowStarts[i + 1] = next;
        }
        Equations equations = new Equations(rowStarts, usedColumns, usedValues, rate);
        return Problem.of(equations, initialState)
                .withSparseJacobian(
                        SparsityPattern.of(size, rows, usedColumns), (t, y, entries) -> equations.jacobian(y, entries));
    }

    /** Evaluates f and its Jacobian from the compressed rows of L, which have no unused positions. Thread-safe. */
    private static final class Equations implements RangedRightHandSide {
        private final int[] starts;
        private final int[] columns;
        private final double[] values;
        private final double rate;

        Equations(int[] starts, int[] columns, double[] values, double rate) {
            this.starts = starts;
            this.columns = columns;
            this.values = values;
            this.rate = rate;
        }

        @Override
        public void evaluate(double t, double[] y, double[] f, int from, int to) {
            for (int i = from; i < to; i++) {
                f[i] = transport(y, i) + rate * y[i] * (1 - y[i]) * (y[i] - 0.25);
            }
        }

        /**
         * Returns component i of Ly. The terms of the five-point and seven-point stencils are written out, because the
         * JIT compiler's code for so short a loop spends most of its time entering and leaving the loop.
         */
        private double transport(double[] y, int i) {
            int k = starts[i];
            int end = starts[i + 1];
            double sum = values[k] * y[i];
            k++;
            if (end - k >= 4) {
                sum = sum + term(y, k) + term(y, k + 1) + term(y, k + 2) + term(y, k + 3);
                k += 4;
            }
            if (end - k >= 2) {
                sum = sum + term(y, k) + term(y, k + 1);
                k += 2;
            }
            for (; k < end; k++) {
                sum += term(y, k);
            }
            return sum;
        }

        private double term(double[] y, int k) {
            return values[k] * y[columns[k]];
        }

        void jacobian(double[] y, double[] entries) {
            System.arraycopy(values, 0, entries, 0, values.length);
            for (int i = 0; i < y.length; i++) {
                entries[starts[i]] += rate * (-3 * y[i] * y[i] + 2.5 * y[i] - 0.25);
            }
        }
    }
}
