package io.eigenstep.internal.linalg;

import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparse;

/** Reads EJML's matrices. */
public final class EjmlEntries {
    private EjmlEntries() {}

    /** Throws an {@link IllegalArgumentException} unless the matrix is square and of the given order. */
    public static void requireOrder(DMatrix matrix, int order) {
        if (matrix.getNumRows() != order || matrix.getNumCols() != order) {
            throw new IllegalArgumentException("the matrix is " + matrix.getNumRows() + " by " + matrix.getNumCols()
                    + ", but must be " + order + " by " + order);
        }
    }

    /** Lists the stored entries of a sparse matrix, zeros included, or the nonzeros of any other. */
    public static void list(DMatrix matrix, GrowingMatrix.Sink sink) {
        if (matrix instanceof DMatrixSparse sparse) {
            sparse.createCoordinateIterator().forEachRemaining(entry -> sink.add(entry.row, entry.col, entry.value));
            return;
        }
        for (int i = 0; i < matrix.getNumRows(); i++) {
            for (int j = 0; j < matrix.getNumCols(); j++) {
                double value = matrix.get(i, j);
                if (value != 0) {
                    sink.add(i, j, value);
                }
            }
        }
    }
}
