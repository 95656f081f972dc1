package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import java.util.Arrays;
import java.util.Objects;

/**
 * Keeps structurally zero components of a linear solution exactly zero. These are the rows that no path in the graph of
 * M − γJ reaches from a nonzero of the right-hand sides.
 *
 * <p>Pivoting would leave roundoff error in those rows, from which an absent autocatalytic species could grow until it
 * dominates the solution. A row stays marked as reached until the next factorization, so each matrix column is read at
 * most once per factorization.
 */
final class UnreachableRows {
    private final JacobianOperator jacobian;
    /**
     * For each row, whether the graph of M − γJ leads to it from a nonzero of any right-hand side since the last
     * factorization. Only such rows can be nonzero in a solution.
     */
    private final boolean[] marks;
    /**
     * The indices of the rows that are set in {@link #marks}, in the order found. It serves as the queue of the
     * breadth-first search.
     */
    private final IntList reached;
    /**
     * Whether some rows of a solution may still be structurally zero. False once all rows have been reached from
     * nonzeros of the right-hand sides, and always false for an iterative solver.
     */
    private boolean mayExist;

    UnreachableRows(JacobianOperator jacobian) {
        this.jacobian = jacobian;
        this.marks = new boolean[jacobian.weights().length];
        this.reached = new IntList(marks.length);
    }

    /**
     * Marks all rows as not yet reached from a nonzero of a right-hand side. Call this before a new factorization. For
     * an iterative solver, which does not pivot, no rows are tracked or zeroed.
     */
    void reset(boolean iterative) {
        mayExist = !iterative && jacobian.matrix() != null;
        reached.truncate(0);
        Arrays.fill(marks, false);
    }

    /**
     * Marks the rows in which a solution can be nonzero: those reachable in the graph of M − γJ from the nonzeros of
     * the given right-hand sides. Call this before the solve.
     */
    void markReachableFrom(double[][] rightHandSides) {
        if (!mayExist) {
            return;
        }
        int next = reached.size();
        for (double[] rightHandSide : rightHandSides) {
            for (int i = 0; i < marks.length; i++) {
                if (!marks[i] && rightHandSide[i] != 0) {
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

    /**
     * Sets the solutions to zero in the rows that are structurally zero, which are those that
     * {@link #markReachableFrom} has not marked. Call this after the solve.
     */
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
