package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Builds the iteration matrices M − γJ of differential-algebraic systems that have zeros on the diagonal. */
final class DaeMatrices {
    private final IntList rows = new IntList();
    private final IntList columns = new IntList();
    private final List<Double> values = new ArrayList<>();

    private DaeMatrices() {}

    /** Returns the matrix of periodic Stokes flow on a staggered grid, with one pressure fixed. */
    static SparseMatrix stokes(int side, int dimensions, double gamma) {
        int cells = (int) Math.pow(side, dimensions);
        int pressure = dimensions * cells;
        DaeMatrices a = new DaeMatrices();
        for (int c = 0; c < cells; c++) {
            for (int d = 0; d < dimensions; d++) {
                int face = d * cells + c;
                a.add(face, face, 1);
                for (int e = 0; e < dimensions; e++) {
                    a.connect(face, d * cells + next(c, side, e), 0.1 * gamma * side * side);
                }
                for (int sign = -1; sign <= 1; sign += 2) {
                    int cell = sign < 0 ? c : next(c, side, d);
                    a.add(face, pressure + cell, sign * gamma * side);
                    a.add(pressure + cell, cell == 0 ? pressure : face, gamma * (cell == 0 ? 1 : sign * side));
                }
            }
        }
        return a.build(pressure + cells);
    }

    /** Returns the matrix of a planar chain of rigid rods in index-3 form: positions, velocities and multipliers. */
    static SparseMatrix chain(int links, double gamma) {
        Random random = new Random(1);
        DaeMatrices a = new DaeMatrices();
        for (int k = 0; k < links; k++) {
            double angle = 6 * random.nextDouble();
            for (int d = 0; d < 2; d++) {
                int q = 2 * k + d;
                int v = 2 * links + q;
                double gradient = gamma * (d == 0 ? Math.cos(angle) : Math.sin(angle));
                a.add(q, q, 1);
                a.add(q, v, -gamma);
                a.add(v, v, 1);
                a.add(v, q, 2 * gamma);
                a.constrain(4 * links + k, q, v, gradient);
                if (k > 0) {
                    a.add(v, q - 2, -gamma);
                    a.add(v - 2, q, -gamma);
                    a.constrain(4 * links + k, q - 2, v - 2, -gradient);
                }
            }
        }
        return a.build(5 * links);
    }

    /**
     * Returns the modified nodal analysis matrix of a resistor mesh, with capacitors at every third node and a floating
     * voltage source at every fourth.
     */
    static SparseMatrix circuit(int side, double gamma) {
        Random random = new Random(2);
        DaeMatrices a = new DaeMatrices();
        int order = side * side;
        for (int node = 0; node < side * side; node++) {
            a.add(node, node, gamma * 1e-4 + (node % 3 == 0 ? 1e-6 : 0));
            for (int d = 0; d < 2; d++) {
                a.connect(node, next(node, side, d), gamma * Math.pow(10, -4 * random.nextDouble()));
            }
            if (node % 4 == 0) {
                int other = next(node, side, 0);
                a.constrain(order, node, node, gamma);
                a.constrain(order++, other, other, -gamma);
            }
        }
        return a.build(order);
    }

    /** Returns the matrix with row i moved to {@code positions[i]}. */
    static SparseMatrix withRowsAt(int[] positions, SparseMatrix matrix) {
        DaeMatrices a = new DaeMatrices();
        matrix.listNonzeros((i, j, value) -> a.add(positions[i], j, value));
        return a.build(positions.length);
    }

    static int[] shuffled(int order, Random random) {
        List<Integer> list = new ArrayList<>(IntStream.range(0, order).boxed().toList());
        Collections.shuffle(list, random);
        return list.stream().mapToInt(i -> i).toArray();
    }

    /** Returns the cell that follows the given one in a direction of a periodic grid. */
    private static int next(int cell, int side, int direction) {
        int stride = (int) Math.pow(side, direction);
        return cell / stride % side == side - 1 ? cell - (side - 1) * stride : cell + stride;
    }

    private void constrain(int multiplier, int constrained, int forced, double gradient) {
        add(multiplier, constrained, gradient);
        add(forced, multiplier, gradient);
    }

    private void connect(int i, int j, double conductance) {
        add(i, i, conductance);
        add(j, j, conductance);
        add(i, j, -conductance);
        add(j, i, -conductance);
    }

    private void add(int row, int column, double value) {
        rows.add(row);
        columns.add(column);
        values.add(value);
    }

    private SparseMatrix build(int order) {
        SparseMatrix matrix = new SparseMatrix(SparseLayout.of(order, rows.toArray(), columns.toArray()));
        for (int k : Permutations.identity(rows.size())) {
            matrix.values[matrix.layout.slot(rows.get(k), columns.get(k))] += values.get(k);
        }
        return matrix;
    }
}
