package io.eigenstep.internal.linsolve.operator;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a Jacobian so that its sparsity pattern also includes that of the mass matrix, which allows M − γJ to be formed
 * in the same pattern. A dense Jacobian is passed through unchanged.
 */
@SuppressWarnings("ReferenceEquality") // A new matrix object signals a new sparsity pattern.
public final class JacobianWithMassPattern implements JacobianOperator {
    private final JacobianOperator jacobian;
    private final SparseMatrix mass;
    private @Nullable SquareMatrix source;
    private @Nullable SquareMatrix matrix;
    /**
     * For each stored entry of the wrapped Jacobian, its index in the matrix whose pattern is the union of those of J
     * and M.
     */
    private int[] slots = {};

    public JacobianWithMassPattern(JacobianOperator jacobian, SparseMatrix mass) {
        this.jacobian = jacobian;
        this.mass = mass;
    }

    /**
     * Copies the current entries of the wrapped Jacobian into the matrix whose pattern is the union of those of J and
     * M.
     */
    public void refreshEntries() {
        if (matrix() != source && matrix instanceof SparseMatrix wide && source instanceof SparseMatrix narrow) {
            Arrays.fill(wide.values, 0);
            wide.add(narrow, slots);
        }
    }

    @Override
    public @Nullable SquareMatrix matrix() {
        if (jacobian.matrix() != source) {
            source = jacobian.matrix();
            matrix = source instanceof SparseMatrix narrow ? widen(narrow) : source;
        }
        return matrix;
    }

    private SparseMatrix widen(SparseMatrix narrow) {
        SparseLayout union = narrow.layout.with(mass.layout.rows, mass.layout.columnOfEachSlot());
        if (union == narrow.layout) {
            return narrow;
        }
        SparseMatrix wide = new SparseMatrix(union);
        slots = wide.slotsOf(narrow);
        return wide;
    }

    @Override
    public long revision() {
        return jacobian.revision();
    }

    @Override
    public SparseMatrix mass() {
        return mass;
    }

    @Override
    public boolean isComplete() {
        return jacobian.isComplete();
    }

    @Override
    public void multiply(int block, double[] v, double[] product) {
        jacobian.multiply(block, v, product);
    }

    @Override
    public boolean hasUnresolvedGrowth() {
        return jacobian.hasUnresolvedGrowth();
    }

    @Override
    public boolean isThreadSafe() {
        return jacobian.isThreadSafe();
    }

    @Override
    public double[] weights() {
        return jacobian.weights();
    }
}
