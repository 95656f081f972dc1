package io.eigenstep.internal.tolerance;

import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The error that is allowed in each component whatever its present size. */
public interface AbsoluteTolerance {
    /** Writes the tolerances for a step that starts from y. */
    void fill(double[] y, double[] tolerances);

    /** Learns which components are coupled, from a new Jacobian; null if there is no complete one. */
    default void noteJacobian(@Nullable SquareMatrix jacobian) {}

    /** The user's values, one for each component. */
    static AbsoluteTolerance fixed(double[] values) {
        return (y, tolerances) -> Vectors.copy(values, tolerances);
    }
}
