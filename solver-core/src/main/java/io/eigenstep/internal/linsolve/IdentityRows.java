package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import java.util.Arrays;

/**
 * Keeps the linear solution exact in rows where M − γJ is a row of the identity matrix, by copying the right-hand side
 * there. Pivoting would otherwise introduce roundoff error, and a flag variable with the equation y′ = 0 would not stay
 * exactly 0.
 */
final class IdentityRows {
    private final JacobianOperator jacobian;
    /** For each row, whether the mass matrix differs there from the identity matrix. */
    private final boolean[] changedByMass;
    /**
     * For each row, whether M − γJ may differ there from the identity matrix, because M does or the row of J is
     * nonzero.
     */
    private final boolean[] active;
    /** The indices of the rows in which M − γJ equals the identity matrix. */
    private final IntList rows = new IntList();

    private final double[][] saved;

    IdentityRows(JacobianOperator jacobian, int rightHandSides) {
        this.jacobian = jacobian;
        this.changedByMass = new boolean[jacobian.weights().length];
        this.active = new boolean[changedByMass.length];
        this.saved = new double[rightHandSides][0];
        SparseMatrix mass = jacobian.mass();
        if (mass != null) {
            SparseMatrix departure = new SparseMatrix(mass.layout);
            departure.assignShifted(mass, 1);
            departure.markNonzeroRows(changedByMass);
        }
    }

    /**
     * Finds the rows in which M − γJ equals the identity matrix, for the current Jacobian. None are recorded for an
     * iterative solver, which does not pivot and may use a more recent Jacobian.
     */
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

    /**
     * Saves the entries of the right-hand sides in the rows where M − γJ equals the identity matrix. Call this before
     * the solve.
     */
    void save(double[][] rightHandSides) {
        for (int k = 0; k < rows.size(); k++) {
            for (int side = 0; side < rightHandSides.length; side++) {
                saved[side][k] = rightHandSides[side][rows.get(k)];
            }
        }
    }

    /**
     * Writes the saved right-hand side entries into the solutions, in the rows where M − γJ equals the identity matrix.
     * Call this after the solve.
     */
    void restore(double[][] solutions) {
        for (int k = 0; k < rows.size(); k++) {
            for (int side = 0; side < solutions.length; side++) {
                solutions[side][rows.get(k)] = saved[side][k];
            }
        }
    }
}
