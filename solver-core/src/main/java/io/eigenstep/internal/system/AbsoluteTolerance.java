package io.eigenstep.internal.system;

import io.eigenstep.internal.linalg.Vectors;

/** The error that is allowed in each component whatever its present size. */
public interface AbsoluteTolerance {
    /** Writes the tolerances for a step that starts from y. */
    void fill(double[] y, double[] tolerances);

    /** The user's values, one for each component. */
    static AbsoluteTolerance fixed(double[] values) {
        return (y, tolerances) -> Vectors.copy(values, tolerances);
    }
}
