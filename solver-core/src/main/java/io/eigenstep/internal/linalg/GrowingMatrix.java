package io.eigenstep.internal.linalg;

import java.util.Arrays;
import java.util.function.Consumer;

/** A sparse matrix whose layout takes in every position that has been given a value so far. */
public final class GrowingMatrix {
    /** Receives the entries of a matrix, in any order. The values of a repeated position are added. */
    public interface Sink {
        void add(int row, int column, double value);
    }

    private final IntList newRows = new IntList();
    private final IntList newColumns = new IntList();
    private final Sink sink = this::add;
    private SparseMatrix matrix;

    /** A zero matrix that starts from the given layout. */
    public GrowingMatrix(SparseLayout layout) {
        matrix = new SparseMatrix(layout);
    }

    /** The present value. It is a new object whenever the layout has grown. */
    public SparseMatrix matrix() {
        return matrix;
    }

    /** Becomes the matrix whose entries the source lists. The source is asked again if the layout has to grow. */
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
