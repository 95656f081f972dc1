package io.eigenstep.internal.tolerance;

import io.eigenstep.internal.linalg.SquareMatrix;
import org.jspecify.annotations.Nullable;

/** Supplies the absolute tolerances atolᵢ: the error allowed in each component regardless of its current magnitude. */
public interface AbsoluteTolerance {
    /**
     * Returns the absolute tolerances for a step that starts from the state y. The caller must not modify the array,
     * and the next call may overwrite it.
     */
    double[] at(double[] y);

    /**
     * Receives each new Jacobian, from which an implementation may learn which components are coupled.
     *
     * @param jacobian the new Jacobian, or null if no complete Jacobian matrix is available
     */
    default void noteJacobian(@Nullable SquareMatrix jacobian) {}

    /** Returns constant absolute tolerances with the given value for each component. The array is not copied. */
    static AbsoluteTolerance fixed(double[] values) {
        return y -> values;
    }
}
