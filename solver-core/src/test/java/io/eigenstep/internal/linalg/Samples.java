package io.eigenstep.internal.linalg;

import java.util.Random;
import org.ejml.data.DMatrixRMaj;

/** Generates sparsity patterns and sparse matrices for the linear algebra tests. */
public final class Samples {
    private Samples() {}

    /** The kinds of generated sparsity pattern. Only {@code GRID} is symmetric by construction. */
    public enum Shape {
        SCATTERED,
        BANDED,
        HUBS,
        ISLANDS,
        GRID
    }

    /**
     * Returns a sparsity pattern of the given kind and order. {@code GRID} is not random, and its order is rounded down
     * to a square.
     */
    public static SparseLayout layout(Shape shape, int order, Random random) {
        if (shape == Shape.GRID) {
            return grid((int) Math.sqrt(order), 2);
        }
        int count = random.nextInt(1 + 5 * order);
        int below = random.nextInt(6);
        int above = random.nextInt(6);
        int[] rows = random.ints(count, 0, order).toArray();
        int[] columns = new int[count];
        for (int k = 0; k < count; k++) {
            int column = switch (shape) {
                case BANDED -> rows[k] + random.nextInt(-below, above + 1);
                case HUBS -> random.nextInt(k % 5 == 0 ? order : 2);
                case ISLANDS -> rows[k] % 3 + 3 * random.nextInt(order / 3 + 1);
                default -> random.nextInt(order);
            };
            columns[k] = column < 0 || column >= order ? rows[k] : column;
        }
        return SparseLayout.of(order, rows, columns);
    }

    /** Returns the pattern of the nearest-neighbour stencil on a grid with {@code side} points in each dimension. */
    public static SparseLayout grid(int side, int dimensions) {
        int order = (int) Math.round(Math.pow(side, dimensions));
        IntList rows = new IntList();
        IntList columns = new IntList();
        for (int i = 0; i < order; i++) {
            for (int stride = 1; stride < order; stride *= side) {
                if (i / stride % side > 0) {
                    rows.add(i);
                    columns.add(i - stride);
                    rows.add(i - stride);
                    columns.add(i);
                }
            }
        }
        return SparseLayout.of(order, rows.toArray(), columns.toArray());
    }

    /**
     * Returns a matrix with random entries of either sign and of magnitude 0.1 to 1. The diagonal is not made dominant.
     */
    public static SparseMatrix random(SparseLayout layout, Random random) {
        SparseMatrix matrix = new SparseMatrix(layout);
        for (int slot = 0; slot < matrix.values.length; slot++) {
            matrix.values[slot] = (random.nextBoolean() ? 1 : -1) * random.nextDouble(0.1, 1);
        }
        return matrix;
    }

    /**
     * Returns a random, column diagonally dominant matrix: each diagonal entry exceeds the sum of the magnitudes of the
     * other entries in its column by {@code margin}.
     */
    public static SparseMatrix dominant(SparseLayout layout, double margin, Random random) {
        SparseMatrix matrix = new SparseMatrix(layout);
        for (int j = 0; j < layout.order; j++) {
            double sum = margin;
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                matrix.values[slot] = layout.rows[slot] == j ? 0 : -random.nextDouble();
                sum -= matrix.values[slot];
            }
            matrix.values[layout.slot(j, j)] = sum;
        }
        return matrix;
    }

    public static DMatrixRMaj toEjml(SparseMatrix matrix) {
        SparseLayout layout = matrix.layout;
        DMatrixRMaj dense = new DMatrixRMaj(layout.order, layout.order);
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                dense.set(layout.rows[slot], j, matrix.values[slot]);
            }
        }
        return dense;
    }
}
