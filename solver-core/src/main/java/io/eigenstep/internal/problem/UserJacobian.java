package io.eigenstep.internal.problem;

import io.eigenstep.DenseJacobian;
import io.eigenstep.EjmlJacobian;
import io.eigenstep.SparseJacobian;
import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.EjmlEntries;
import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.ejml.data.DMatrix;

/** A Jacobian function of the user's, in elapsed time, together with the matrix that it fills. */
public final class UserJacobian {
    private final TimeFrame timeFrame;
    private final Supplier<SquareMatrix> matrix;
    private final boolean fixedStructure;
    private final Runnable fill;
    private double time;
    private double[] state = {};

    /** Allocates a full matrix. */
    public UserJacobian(DenseJacobian function, int size, TimeFrame timeFrame) {
        DenseMatrix dense = new DenseMatrix(size);
        Consumer<double[][]> writer = rows -> function.evaluate(time, state, rows);
        this.timeFrame = timeFrame;
        this.matrix = () -> dense;
        this.fixedStructure = true;
        this.fill = () -> dense.assignByRows(writer, timeFrame.direction());
    }

    /** Allocates a sparse matrix. The function's value k is added to the slot {@code slots[k]}. */
    public UserJacobian(SparseJacobian function, SparseLayout layout, int[] slots, TimeFrame timeFrame) {
        SparseMatrix sparse = new SparseMatrix(layout);
        double[] listed = new double[slots.length];
        this.timeFrame = timeFrame;
        this.matrix = () -> sparse;
        this.fixedStructure = true;
        this.fill = () -> {
            Arrays.fill(listed, 0);
            function.evaluate(time, state, listed);
            Arrays.fill(sparse.values, 0);
            for (int k = 0; k < listed.length; k++) {
                sparse.values[slots[k]] += timeFrame.direction() * listed[k];
            }
        };
    }

    /** Allocates a sparse matrix, which grows from the given layout to hold whatever the function returns. */
    public UserJacobian(EjmlJacobian function, SparseLayout layout, TimeFrame timeFrame) {
        GrowingMatrix growing = new GrowingMatrix(layout);
        this.timeFrame = timeFrame;
        this.matrix = growing::matrix;
        this.fixedStructure = false;
        this.fill = () -> {
            DMatrix given = Objects.requireNonNull(function.evaluate(time, state), "the Jacobian is null");
            EjmlEntries.requireOrder(given, layout.order);
            growing.assign(sink ->
                    EjmlEntries.list(given, (i, j, value) -> sink.add(i, j, timeFrame.direction() * value)));
        };
    }

    /** The value at the last point. Unless the structure is fixed, it may be a new object after each evaluation. */
    public SquareMatrix matrix() {
        return matrix.get();
    }

    public boolean hasFixedStructure() {
        return fixedStructure;
    }

    /** Fills {@link #matrix} at the given point. */
    public void evaluate(double elapsed, double[] y) {
        time = timeFrame.evaluationTime(elapsed);
        state = y;
        try {
            fill.run();
        } catch (Exception e) {
            throw StepFailureException.inUserCode(e);
        }
    }
}
