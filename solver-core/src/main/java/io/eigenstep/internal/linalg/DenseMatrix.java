package io.eigenstep.internal.linalg;

import java.util.Arrays;
import java.util.function.Consumer;

/** A dense square matrix, stored as one array per column. */
public final class DenseMatrix implements SquareMatrix {
    /**
     * The side length of the square tiles in which the matrix is transposed, small enough for the tiles to stay in the
     * L1 cache.
     */
    private static final int TILE = 16;

    private final double[][] columns;

    /** Creates a zero matrix with {@code order} rows and columns. */
    public DenseMatrix(int order) {
        columns = new double[order][order];
    }

    /**
     * Sets this matrix to {@code factor} times a matrix supplied in row-major form. The {@code writer} receives a
     * zeroed array {@code a} and stores entry (i, j) in {@code a[i][j]}. That array is this matrix's own storage, which
     * is then transposed in place.
     */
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

    @Override
    public double diagonal(int i) {
        return columns[i][i];
    }

    @Override
    public void setDiagonal(int i, double value) {
        columns[i][i] = value;
    }

    /** Returns true if the matrix has more than {@code limit} nonzero entries. */
    public boolean hasMoreNonzerosThan(long limit) {
        long count = 0;
        for (int j = 0; j < columns.length && count <= limit; j++) {
            for (double entry : columns[j]) {
                count += entry != 0 ? 1 : 0;
            }
        }
        return count > limit;
    }

    @Override
    public void dropSmallEntries(int j, double[] weights, double limit) {
        for (int i = 0; i < columns.length; i++) {
            columns[j][i] = i != j && Math.abs(columns[j][i]) * weights[i] < limit ? 0 : columns[j][i];
        }
    }

    @Override
    public double entry(int row, int column) {
        return columns[column][row];
    }

    @Override
    public void listNonzeros(GrowingMatrix.Sink sink) {
        for (int j = 0; j < columns.length; j++) {
            for (int i = 0; i < columns.length; i++) {
                if (columns[j][i] != 0) {
                    sink.add(i, j, columns[j][i]);
                }
            }
        }
    }

    @Override
    public void markNonzeroRows(boolean[] marks) {
        for (int i = 0; i < columns.length; i++) {
            for (int j = 0; j < columns.length && !marks[i]; j++) {
                marks[i] = columns[j][i] != 0;
            }
        }
    }

    @Override
    public void markColumn(int j, boolean[] marks, IntList marked) {
        for (int i = 0; i < columns.length; i++) {
            if (!marks[i] && columns[j][i] != 0) {
                marks[i] = true;
                marked.add(i);
            }
        }
    }

    @Override
    public boolean setColumn(int j, double factor, double[] source) {
        Vectors.scale(factor, source, columns[j]);
        boolean finite = Vectors.firstNonFinite(columns[j]) < 0;
        if (!finite) {
            Arrays.fill(columns[j], 0);
        }
        return finite;
    }

    @Override
    public void multiply(double[] v, double[] product) {
        Arrays.fill(product, 0);
        for (int j = 0; j < columns.length; j++) {
            Vectors.addScaled(v[j], columns[j], product);
        }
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
