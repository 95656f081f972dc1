package io.eigenstep.internal.problem;

import io.eigenstep.internal.linalg.SparseMatrix;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The constant matrix M of M y′ = f. Immutable. */
public final class MassMatrix {
    private final SparseMatrix matrix;
    private final double[] reciprocals;
    private final boolean[] differential;
    private final BitSet rows = new BitSet();
    private final BitSet columns = new BitSet();

    /** Takes over the matrix. */
    public MassMatrix(SparseMatrix matrix) {
        int order = matrix.layout.order;
        int[] counts = new int[order];
        this.matrix = matrix;
        this.reciprocals = new double[order];
        this.differential = new boolean[order];
        matrix.listNonzeros((row, column, value) -> counts[row]++);
        matrix.listNonzeros((row, column, value) -> {
            rows.set(row);
            columns.set(column);
            if (counts[row] == 1) {
                differential[column] = true;
                reciprocals[row] = row == column ? 1 / value : 0;
            }
        });
    }

    /** The caller leaves it as it is. */
    public SparseMatrix matrix() {
        return matrix;
    }

    public boolean isZeroRow(int i) {
        return !rows.get(i);
    }

    public boolean isZeroColumn(int j) {
        return !columns.get(j);
    }

    /** Whether some equation gives the derivative of this component alone. */
    public boolean isDifferential(int component) {
        return differential[component];
    }

    /** The other components, among which are all that the algebraic equations determine. */
    public int[] possiblyAlgebraic() {
        return IntStream.range(0, differential.length)
                .filter(i -> !differential[i])
                .toArray();
    }

    /** yᵢ′ where row i holds nothing but its diagonal entry, and otherwise 0. */
    public double knownSlope(int i, double[] f) {
        return reciprocals[i] * f[i];
    }
}
