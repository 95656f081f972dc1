package io.eigenstep.internal.linalg;

import java.util.Arrays;

/** A square sparse matrix in compressed sparse column (CSC) form, with a fixed sparsity pattern and mutable values. */
public final class SparseMatrix implements SquareMatrix {
    public final SparseLayout layout;

    /** The values of the stored entries, parallel to {@link SparseLayout#rows}. */
    public final double[] values;

    /** Creates a zero matrix with the given sparsity pattern. */
    public SparseMatrix(SparseLayout layout) {
        this.layout = layout;
        this.values = new double[layout.entryCount()];
    }

    /**
     * Sets this matrix to the iteration matrix I − γJ, where γ is {@code gamma}. The Jacobian J must have the same
     * sparsity pattern as this matrix.
     */
    public void assignShifted(SparseMatrix jacobian, double gamma) {
        int[] rows = layout.rows;
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                values[slot] = (rows[slot] == j ? 1 : 0) - gamma * jacobian.values[slot];
            }
        }
    }

    /**
     * Returns, for each stored entry of {@code part}, the index in {@link #values} of the same position in this matrix.
     * The pattern of {@code part} must be a subset of this matrix's pattern.
     */
    public int[] slotsOf(SparseMatrix part) {
        int[] slots = new int[part.values.length];
        for (int j = 0; j < layout.order; j++) {
            for (int slot = part.layout.starts[j]; slot < part.layout.starts[j + 1]; slot++) {
                slots[slot] = layout.slot(part.layout.rows[slot], j);
            }
        }
        return slots;
    }

    /**
     * Adds {@code part}, whose sparsity pattern is a subset of this matrix's pattern, to this matrix.
     *
     * @param slots the result of {@link #slotsOf} for {@code part}
     */
    public void add(SparseMatrix part, int[] slots) {
        for (int k = 0; k < slots.length; k++) {
            values[slots[k]] += part.values[k];
        }
    }

    @Override
    public double diagonal(int i) {
        return values[layout.slot(i, i)];
    }

    @Override
    public void setDiagonal(int i, double value) {
        values[layout.slot(i, i)] = value;
    }

    /** Adds column j of this matrix to the dense vector {@code target}. */
    public void addColumn(int j, double[] target) {
        for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
            target[layout.rows[slot]] += values[slot];
        }
    }

    @Override
    public double entry(int row, int column) {
        int slot = layout.slot(row, column);
        return slot < 0 ? 0 : values[slot];
    }

    @Override
    public void markNonzeroRows(boolean[] marks) {
        for (int slot = 0; slot < values.length; slot++) {
            marks[layout.rows[slot]] |= values[slot] != 0;
        }
    }

    @Override
    public void markColumn(int j, boolean[] marks, IntList marked) {
        for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
            int i = layout.rows[slot];
            if (!marks[i] && values[slot] != 0) {
                marks[i] = true;
                marked.add(i);
            }
        }
    }

    /** Sets all entries of row i to zero, by scanning the whole matrix. The sparsity pattern is unchanged. */
    public void clearRow(int i) {
        for (int slot = 0; slot < values.length; slot++) {
            if (layout.rows[slot] == i) {
                values[slot] = 0;
            }
        }
    }

    @Override
    public void dropSmallEntries(int j, double[] weights, double limit) {
        for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
            int i = layout.rows[slot];
            values[slot] = i != j && Math.abs(values[slot]) * weights[i] < limit ? 0 : values[slot];
        }
    }

    @Override
    public void listNonzeros(GrowingMatrix.Sink sink) {
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                if (values[slot] != 0) {
                    sink.add(layout.rows[slot], j, values[slot]);
                }
            }
        }
    }

    @Override
    public void copyColumn(int j, double factor, double[] target) {
        Arrays.fill(target, 0, layout.order, 0);
        for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
            target[layout.rows[slot]] = factor * values[slot];
        }
    }

    @Override
    public boolean setColumn(int j, double factor, double[] source) {
        for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
            values[slot] = factor * source[layout.rows[slot]];
            if (!Double.isFinite(values[slot])) {
                Arrays.fill(values, layout.starts[j], layout.starts[j + 1], 0);
                return false;
            }
        }
        return true;
    }

    @Override
    public void multiply(double[] v, double[] product) {
        int[] starts = layout.starts;
        int[] rows = layout.rows;
        Arrays.fill(product, 0);
        for (int j = 0; j < layout.order; j++) {
            double factor = v[j];
            for (int slot = starts[j], end = starts[j + 1]; slot < end; slot++) {
                product[rows[slot]] += values[slot] * factor;
            }
        }
    }

    @Override
    public void multiply(double[] v, double[] product, double[] magnitude) {
        Arrays.fill(product, 0);
        Arrays.fill(magnitude, 0);
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                double term = values[slot] * v[j];
                product[layout.rows[slot]] += term;
                magnitude[layout.rows[slot]] += Math.abs(term);
            }
        }
    }
}
