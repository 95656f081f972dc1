package io.eigenstep.internal.system;

import io.eigenstep.DenseJacobian;
import io.eigenstep.SparseJacobian;
import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.function.Consumer;

/** A Jacobian function of the user's, in elapsed time, together with the matrix that it fills. */
public final class UserJacobian {
    private final Clock clock;
    private final SquareMatrix matrix;
    private final Runnable fill;
    private double time;
    private double[] state = {};

    /** Allocates a full matrix. */
    public UserJacobian(DenseJacobian function, int size, Clock clock) {
        DenseMatrix dense = new DenseMatrix(size);
        Consumer<double[][]> writer = rows -> function.evaluate(time, state, rows);
        this.clock = clock;
        this.matrix = dense;
        this.fill = () -> dense.assignByRows(writer, clock.direction());
    }

    /** Allocates a sparse matrix. */
    public UserJacobian(SparseJacobian function, SparseLayout layout, Clock clock) {
        SparseMatrix sparse = new SparseMatrix(layout);
        Consumer<double[]> writer = values -> function.evaluate(time, state, values);
        this.clock = clock;
        this.matrix = sparse;
        this.fill = () -> sparse.assignByPositions(writer, clock.direction());
    }

    public SquareMatrix matrix() {
        return matrix;
    }

    /** Fills {@link #matrix} at the given point. */
    public void evaluate(double elapsed, double[] y) {
        time = clock.evaluationTime(elapsed);
        state = y;
        try {
            fill.run();
        } catch (Exception e) {
            throw Breakdown.inUserCode(e);
        }
    }
}
