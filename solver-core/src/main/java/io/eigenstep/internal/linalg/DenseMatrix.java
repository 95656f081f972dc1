package io.eigenstep.internal.linalg;

import java.util.Arrays;
import java.util.function.Consumer;

/** A full matrix, stored by columns. */
public final class DenseMatrix implements SquareMatrix {
    /** Tiles of this size are transposed within the first-level cache. */
    private static final int TILE = 16;

    private final double[][] columns;

    /** A zero matrix of the given order. */
    public DenseMatrix(int order) {
        columns = new double[order][order];
    }

    /** Becomes {@code factor} times the matrix that {@code writer} puts, by rows, into an array of zeros. */
    public void assignByRows(Consumer<double[][]> writer, double factor) {
        for (double[] column : columns) {
            Arrays.fill(column, 0);
        }
        writer.accept(columns);
        for (int i = 0; i < columns.length; i += TILE) {
            for (int j = i; j < columns.length; j += TILE) {
                transposeTiles(i, j, factor);
            }
        }
    }

    private void transposeTiles(int firstRow, int firstColumn, double factor) {
        int rowEnd = Math.min(firstRow + TILE, columns.length);
        int columnEnd = Math.min(firstColumn + TILE, columns.length);
        for (int i = firstRow; i < rowEnd; i++) {
            double[] line = columns[i];
            for (int j = Math.max(firstColumn, i); j < columnEnd; j++) {
                double upper = line[j];
                line[j] = factor * columns[j][i];
                columns[j][i] = factor * upper;
            }
        }
    }

    /** Replaces column j. Different columns may be set concurrently. */
    public void setColumn(int j, double[] values) {
        System.arraycopy(values, 0, columns[j], 0, columns.length);
    }

    @Override
    public void copyColumn(int j, double factor, double[] target) {
        Vectors.scale(factor, columns[j], target);
    }

    @Override
    public void multiply(double[] v, double[] product, double[] magnitude) {
        Arrays.fill(product, 0);
        Arrays.fill(magnitude, 0);
        for (int j = 0; j < columns.length; j++) {
            double[] column = columns[j];
            double factor = v[j];
            for (int i = 0; i < column.length; i++) {
                double term = factor * column[i];
                product[i] += term;
                magnitude[i] += Math.abs(term);
            }
        }
    }
}
