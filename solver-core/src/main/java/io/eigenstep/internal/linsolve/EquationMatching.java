package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.sparse.RowPermutation;
import io.eigenstep.internal.linalg.sparse.SparseLu;
import io.eigenstep.internal.work.Workers;
import org.jspecify.annotations.Nullable;

/**
 * The order of the equations that the sparse LU starts with, and the symbolic analysis for that order. A fill-reducing
 * ordering assumes that equation i belongs to unknown i. With a mass matrix the equations may be listed in any order,
 * and the fill-in can then be nearly complete unless the rows are first matched to the columns.
 *
 * @param permutation the permutation of the rows, or null if the equations keep their given order
 * @param analysis the symbolic analysis of the pattern after that permutation
 */
record EquationMatching(@Nullable RowPermutation permutation, SymbolicAnalysis analysis) {
    /**
     * The value of γ in the matrix M − γJ whose rows are matched to its columns. It is tiny so that entries of M are
     * preferred, since those remain good pivots for arbitrarily short steps.
     */
    private static final double NOMINAL_GAMMA = 1e-30;

    /**
     * The factor by which permuting the equations must reduce the estimated work of the sparse LU. The margin favours
     * the given order, whose structural symmetry usually keeps the extra fill-in from pivoting small.
     */
    private static final double MIN_GAIN = 1.5;

    /**
     * Chooses between the given order of the equations and that of a weighted matching.
     *
     * @param given the symbolic analysis of the Jacobian's pattern, which includes that of the mass matrix
     */
    static EquationMatching choose(
            SparseMatrix jacobian, @Nullable SparseMatrix mass, SymbolicAnalysis given, Workers workers) {
        if (mass == null || !isWorthTrying(jacobian.layout, mass)) {
            return new EquationMatching(null, given);
        }
        SparseMatrix nominal = new SparseMatrix(jacobian.layout);
        Vectors.scale(-NOMINAL_GAMMA, jacobian.values, nominal.values);
        nominal.add(mass, nominal.slotsOf(mass));
        RowPermutation permutation = RowPermutation.byMatching(nominal, workers);
        SymbolicAnalysis matched = given.ofPermuted(permutation.layout);
        return MIN_GAIN * matched.supernodes(workers).work()
                        < given.supernodes(workers).work()
                ? new EquationMatching(permutation, matched)
                : new EquationMatching(null, given);
    }

    /** Returns the estimated work and memory of the sparse LU, including the permuted copy of the matrix if needed. */
    Cost cost(Workers workers) {
        Cost lu = analysis.supernodes(workers).cost();
        if (permutation == null) {
            return lu;
        }
        SparseLayout layout = analysis.layout;
        return new Cost(
                lu.factor() + layout.entryCount(),
                lu.solve() + layout.order,
                lu.bytes() + SparseLu.COPY_BYTES_PER_ENTRY * layout.entryCount());
    }

    /**
     * Returns true if the equations may be out of order, so that the choice of their order depends on the values of the
     * Jacobian. That is the case if the mass matrix has a zero on its diagonal and the pattern is far from symmetric.
     */
    static boolean isWorthTrying(SparseLayout layout, SparseMatrix mass) {
        return !hasFullDiagonal(mass) && !isNearlySymmetric(layout);
    }

    private static boolean hasFullDiagonal(SparseMatrix matrix) {
        for (int j = 0; j < matrix.layout.order; j++) {
            if (matrix.diagonal(j) == 0) {
                return false;
            }
        }
        return true;
    }

    /**
     * Returns true if at most √n entries of a pattern of order n lack their transposed entry. So few entries cannot
     * cause much fill-in, even if they connect distant unknowns.
     */
    private static boolean isNearlySymmetric(SparseLayout layout) {
        int unpaired = 0;
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                unpaired += layout.slot(j, layout.rows[slot]) < 0 ? 1 : 0;
            }
        }
        return unpaired <= Math.sqrt(layout.order);
    }
}
