package io.eigenstep.internal.linalg;

import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparse;

/**
 * Checks the dimensions of EJML matrices and enumerates their entries, so that they can be copied into the solver's own
 * storage formats.
 */
public final class EjmlEntries {
    private EjmlEntries() {}

    /**
     * Throws an {@link IllegalArgumentException} unless the matrix has exactly {@code order} rows and {@code order}
     * columns.
     */
    public static void requireOrder(DMatrix matrix, int order) {
        if (matrix.getNumRows() != order || matrix.getNumCols() != order) {
            throw new IllegalArgumentException("the matrix is " + matrix.getNumRows() + " by " + matrix.getNumCols()
                    + ", but must be " + order + " by " + order);
        }
    }

    /**
     * Passes the entries of an EJML matrix to the sink: every stored entry, including explicit zeros, if the matrix is
     * sparse, and only the nonzero entries otherwise.
     */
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
