package io.eigenstep.internal.problem;

import io.eigenstep.internal.linalg.SparseMatrix;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The constant, possibly singular mass matrix M of M y′ = f, with what its nonzero pattern shows about differential and
 * algebraic components. Immutable.
 */
public final class MassMatrix {
    private final SparseMatrix matrix;
    /** For each row i, 1/Mᵢᵢ if the diagonal entry is the only nonzero in the row, and otherwise 0. */
    private final double[] reciprocals;

    private final boolean[] differential;
    /** The indices of the rows of M that contain a nonzero. */
    private final BitSet rows = new BitSet();
    /** The indices of the columns of M that contain a nonzero. */
    private final BitSet columns = new BitSet();

    /** Wraps the given matrix without copying it. The caller must not modify the matrix afterwards. */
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

    /** Returns M itself, not a copy. The caller must not modify it. */
    public SparseMatrix matrix() {
        return matrix;
    }

    /** Returns the diagonal entry of row i of M. */
    public double diagonal(int i) {
        return matrix.diagonal(i);
    }

    public boolean isZeroRow(int i) {
        return !rows.get(i);
    }

    public boolean isZeroColumn(int j) {
        return !columns.get(j);
    }

    /**
     * Returns true if some row of M has its only nonzero in this component's column, so that the equation of that row
     * gives the component's derivative explicitly.
     */
    public boolean isDifferential(int component) {
        return differential[component];
    }

    /**
     * Returns the components that are not known to be {@link #isDifferential differential}. They include every
     * component that the algebraic equations determine.
     */
    public int[] possiblyAlgebraic() {
        return IntStream.range(0, differential.length)
                .filter(i -> !differential[i])
                .toArray();
    }

    /** Returns true if the diagonal entry is the only nonzero in row i of M, so that equation i gives yᵢ′. */
    public boolean isExplicit(int i) {
        return reciprocals[i] != 0;
    }

    /** Returns yᵢ′ = fᵢ/Mᵢᵢ if the diagonal entry is the only nonzero in row i of M, and otherwise 0. */
    public double explicitDerivative(int i, double[] f) {
        return reciprocals[i] * f[i];
    }
}
