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

    /** Returns true if the tolerances have shrunk so far that they cannot be met with the last Jacobian. */
    default boolean needsJacobian() {
        return false;
    }

    /** Returns true if a component is below its ordinary absolute tolerance, and under pure relative error control. */
    default boolean isFarBelowScale(int component) {
        return false;
    }

    /** Receives the size of each accepted step. */
    default void noteStep(double stepSize) {}

    /** Receives the component that caused a step rejection. Returns true if the tolerances have changed as a result. */
    default boolean noteRejection(int component) {
        return false;
    }

    /**
     * Asks for pure relative error control of a component from the next step on. A tolerance that the user gave stays.
     */
    default void controlRelativeError(int component) {}

    /** Returns constant absolute tolerances with the given value for each component. The array is not copied. */
    static AbsoluteTolerance fixed(double[] values) {
        return y -> values;
    }
}
