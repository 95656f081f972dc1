package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import java.util.Arrays;
import java.util.Objects;

/**
 * The rows that no path in a block's graph reaches from a nonzero of the right-hand sides, so that the solution is
 * zero. Pivoting would leave rounding there, and from that an absent species that makes more of itself would take over.
 * A row stays reached until the next factorization, so each column is read once at most.
 */
final class UnreachableRows {
    private final JacobianOperator jacobian;
    private final boolean[] marks;
    private final IntList reached;
    private boolean mayExist;

    UnreachableRows(JacobianOperator jacobian) {
        this.jacobian = jacobian;
        this.marks = new boolean[jacobian.weights().length];
        this.reached = new IntList(marks.length);
    }

    /** Begins anew, for the present Jacobian. An iterative solver does not pivot. */
    void reset(boolean iterative) {
        mayExist = !iterative && jacobian.matrix() != null;
        reached.truncate(0);
        Arrays.fill(marks, false);
    }

    void spreadFrom(double[][] sides) {
        if (!mayExist) {
            return;
        }
        int next = reached.size();
        for (double[] side : sides) {
            for (int i = 0; i < marks.length; i++) {
                if (!marks[i] && side[i] != 0) {
                    marks[i] = true;
                    reached.add(i);
                }
            }
        }
        SquareMatrix matrix = Objects.requireNonNull(jacobian.matrix());
        SparseMatrix mass = jacobian.mass();
        for (; next < reached.size() && reached.size() < marks.length; next++) {
            matrix.markColumn(reached.get(next), marks, reached);
            if (mass != null) {
                mass.markColumn(reached.get(next), marks, reached);
            }
        }
        mayExist = reached.size() < marks.length;
    }

    void clear(double[][] solutions) {
        if (!mayExist) {
            return;
        }
        for (double[] solution : solutions) {
            for (int i = 0; i < marks.length; i++) {
                solution[i] = marks[i] ? solution[i] : 0;
            }
        }
    }
}
