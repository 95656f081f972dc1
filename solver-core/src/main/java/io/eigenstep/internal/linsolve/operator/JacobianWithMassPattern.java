package io.eigenstep.internal.linsolve.operator;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A Jacobian whose layout has room for the mass matrix too, so that M − γJ can be formed in it. */
@SuppressWarnings("ReferenceEquality")
public // A new object is how a new structure shows.
final class JacobianWithMassPattern implements JacobianOperator {
    private final JacobianOperator jacobian;
    private final SparseMatrix mass;
    private @Nullable SquareMatrix source;
    private @Nullable SquareMatrix matrix;
    private int[] slots = {};

    public JacobianWithMassPattern(JacobianOperator jacobian, SparseMatrix mass) {
        this.jacobian = jacobian;
        this.mass = mass;
    }

    /** Takes over the present entries of J. */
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
    public boolean isThreadSafe() {
        return jacobian.isThreadSafe();
    }

    @Override
    public double[] weights() {
        return jacobian.weights();
    }
}
