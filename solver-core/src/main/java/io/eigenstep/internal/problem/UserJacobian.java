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

/**
 * Wraps the user's Jacobian function for one run, and owns the matrix that it fills. The methods always integrate
 * forwards in the time elapsed since the last restart, so the Jacobian is negated in a backward run.
 */
public final class UserJacobian {
    private final TimeFrame timeFrame;
    private final Supplier<SquareMatrix> matrix;
    private final boolean fixedStructure;
    private final Runnable fill;
    private double time;
    private double[] state = {};

    /** Wraps a dense Jacobian function, and allocates a dense matrix for it. */
    public UserJacobian(DenseJacobian function, int size, TimeFrame timeFrame) {
        DenseMatrix dense = new DenseMatrix(size);
        Consumer<double[][]> writer = rows -> function.evaluate(time, state, rows);
        this.timeFrame = timeFrame;
        this.matrix = () -> dense;
        this.fixedStructure = true;
        this.fill = () -> dense.assignByRows(writer, timeFrame.direction());
    }

    /**
     * Wraps a sparse Jacobian function, and allocates a sparse matrix with the given layout.
     *
     * @param slots the function's k-th value is added to position {@code slots[k]} of the matrix's value array
     */
    public UserJacobian(SparseJacobian function, SparseLayout layout, int[] slots, TimeFrame timeFrame) {
        SparseMatrix sparse = new SparseMatrix(layout);
        double[] listed = new double[slots.length];
        boolean inStorageOrder = slots.length == layout.entryCount() && isIdentity(slots);
        this.timeFrame = timeFrame;
        this.matrix = () -> sparse;
        this.fixedStructure = true;
        this.fill = () -> {
            Arrays.fill(listed, 0);
            function.evaluate(time, state, listed);
            if (inStorageOrder && timeFrame.direction() > 0) {
                System.arraycopy(listed, 0, sparse.values, 0, listed.length);
            } else {
                scatter(listed, slots, timeFrame.direction(), sparse.values);
            }
        };
    }

    /**
     * Wraps a Jacobian function that returns an EJML matrix. The entries are copied into a sparse matrix, whose pattern
     * starts as {@code layout} and grows to hold every entry returned.
     */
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

    private static boolean isIdentity(int[] slots) {
        for (int k = 0; k < slots.length; k++) {
            if (slots[k] != k) {
                return false;
            }
        }
        return true;
    }

    /** Clears {@code values}, and then adds sign · {@code listed[k]} to {@code values[slots[k]]} for every k. */
    private static void scatter(double[] listed, int[] slots, double sign, double[] values) {
        Arrays.fill(values, 0);
        for (int k = 0; k < listed.length; k++) {
            values[slots[k]] += sign * listed[k];
        }
    }

    /**
     * Returns the Jacobian computed by the last {@link #evaluate}. Unless the {@link #hasFixedStructure structure is
     * fixed}, each evaluation may replace the matrix with a new object.
     */
    public SquareMatrix matrix() {
        return matrix.get();
    }

    /** Returns true if the matrix object and its sparsity pattern never change, and false if the pattern may grow. */
    public boolean hasFixedStructure() {
        return fixedStructure;
    }

    /**
     * Evaluates the user's Jacobian at the state y, and stores it in {@link #matrix()}.
     *
     * @param elapsed the time since the last restart
     * @throws StepFailureException if the user's function throws or returns an invalid matrix
     */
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
