package io.eigenstep.internal.linalg;

import java.util.Arrays;
import java.util.function.Consumer;

/**
 * A sparse matrix whose sparsity pattern grows on demand. The pattern is the union of the initial pattern and all
 * positions that have been assigned a value so far, and never shrinks.
 */
public final class GrowingMatrix {
    /**
     * A callback that receives the entries of a matrix, in any order. Values given for the same position are summed.
     */
    public interface Sink {
        void add(int row, int column, double value);
    }

    private final IntList newRows = new IntList();
    private final IntList newColumns = new IntList();
    private final Sink sink = this::add;
    private SparseMatrix matrix;

    /** Creates a zero matrix with the given initial sparsity pattern. */
    public GrowingMatrix(SparseLayout layout) {
        matrix = new SparseMatrix(layout);
    }

    /**
     * Returns the current matrix, without copying. The object is replaced whenever the sparsity pattern grows, so call
     * this method again after each {@link #assign}.
     */
    public SparseMatrix matrix() {
        return matrix;
    }

    /**
     * Replaces the matrix by the entries that {@code source} passes to its sink. If some lie outside the sparsity
     * pattern, the pattern is extended and {@code source} is called a second time.
     */
    public void assign(Consumer<Sink> source) {
        Arrays.fill(matrix.values, 0);
        source.accept(sink);
        if (newRows.size() > 0) {
            matrix = new SparseMatrix(matrix.layout.with(newRows.toArray(), newColumns.toArray()));
            newRows.truncate(0);
            newColumns.truncate(0);
            source.accept(sink);
        }
    }

    private void add(int row, int column, double value) {
        int slot = matrix.layout.slot(row, column);
        if (slot >= 0) {
            matrix.values[slot] += value;
        } else {
            newRows.add(row);
            newColumns.add(column);
        }
    }
}
