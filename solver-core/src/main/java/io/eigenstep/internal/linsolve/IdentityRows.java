package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import java.util.Arrays;

/**
 * The rows in which a block is the identity, so that the solution is the right-hand side. Pivoting would leave rounding
 * there, and a flag with the equation y′ = 0 would not stay exactly 0.
 */
final class IdentityRows {
    private final JacobianOperator jacobian;
    private final boolean[] changedByMass;
    private final boolean[] active;
    private final IntList rows = new IntList();
    private final double[][] saved;

    IdentityRows(JacobianOperator jacobian, int sides) {
        this.jacobian = jacobian;
        this.changedByMass = new boolean[jacobian.weights().length];
        this.active = new boolean[changedByMass.length];
        this.saved = new double[sides][0];
        SparseMatrix mass = jacobian.mass();
        if (mass != null) {
            SparseMatrix departure = new SparseMatrix(mass.layout);
            departure.assignShifted(mass, 1);
            departure.markNonzeroRows(changedByMass);
        }
    }

    /** Finds them for the present Jacobian. An iterative solver does not pivot, and may use a later one. */
    void find(boolean iterative) {
        rows.truncate(0);
        SquareMatrix matrix = jacobian.matrix();
        if (matrix == null || iterative) {
            return;
        }
        System.arraycopy(changedByMass, 0, active, 0, active.length);
        matrix.markNonzeroRows(active);
        for (int i = 0; i < active.length; i++) {
            if (!active[i]) {
                rows.add(i);
            }
        }
        if (rows.size() > saved[0].length) {
            Arrays.setAll(saved, side -> new double[rows.size()]);
        }
    }

    void save(double[][] sides) {
        for (int k = 0; k < rows.size(); k++) {
            for (int side = 0; side < sides.length; side++) {
                saved[side][k] = sides[side][rows.get(k)];
            }
        }
    }

    void restore(double[][] solutions) {
        for (int k = 0; k < rows.size(); k++) {
            for (int side = 0; side < solutions.length; side++) {
                solutions[side][rows.get(k)] = saved[side][k];
            }
        }
    }
}
