package io.eigenstep;

import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.MassMatrix;
import java.util.function.Consumer;

/**
 * Converts the dense, sparse and diagonal mass matrices that {@link Problem} accepts to the internal sparse form. It
 * drops zero entries, and throws {@link IllegalArgumentException} for a wrong size or a non-finite entry.
 */
final class MassMatrices {
    private MassMatrices() {}

    static MassMatrix ofRows(double[][] rows, int size) {
        Arguments.requireLength(rows.length, size, "a column of the mass matrix");
        return of(size, sink -> {
            for (int i = 0; i < size; i++) {
                Arguments.requireLength(rows[i].length, size, "a row of the mass matrix");
                for (int j = 0; j < size; j++) {
                    sink.add(i, j, rows[i][j]);
                }
            }
        });
    }

    static MassMatrix ofPattern(SparsityPattern pattern, double[] values, int size) {
        int[] slots = pattern.slots();
        int[] columns = pattern.layout().columnOfEachSlot();
        Arguments.requireLength(pattern.size(), size, "a column of the mass matrix");
        Arguments.require(
                values.length == slots.length,
                "the mass matrix has %d positions, but %d values",
                slots.length,
                values.length);
        return of(size, sink -> {
            for (int k = 0; k < slots.length; k++) {
                sink.add(pattern.layout().rows[slots[k]], columns[slots[k]], values[k]);
            }
        });
    }

    static MassMatrix ofDiagonal(double[] diagonal, int size) {
        Arguments.requireLength(diagonal.length, size, "the diagonal of the mass matrix");
        return of(size, sink -> {
            for (int i = 0; i < size; i++) {
                sink.add(i, i, diagonal[i]);
            }
        });
    }

    private static MassMatrix of(int size, Consumer<GrowingMatrix.Sink> entries) {
        GrowingMatrix matrix = new GrowingMatrix(SparseLayout.diagonal(size));
        matrix.assign(sink -> entries.accept((row, column, value) -> {
            if (!Double.isFinite(value)) {
                throw Arguments.illegalArgument("entry (%d, %d) of the mass matrix is %s", row, column, value);
            }
            if (value != 0) {
                sink.add(row, column, value);
            }
        }));
        return new MassMatrix(matrix.matrix());
    }
}
