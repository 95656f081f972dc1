package io.eigenstep.internal.linalg.sliced;

import io.eigenstep.internal.linalg.VectorApi;

/**
 * Multiplies one slice of a matrix in the format {@link DiagonalRuns} by a vector. All implementations give the same
 * bits.
 */
interface RunKernel {
    /** Returns the kernel that uses the Vector API if that is usable, and otherwise the plain kernel. */
    static RunKernel fastest() {
        return VectorApi.isUsable() && VectorRunKernel.isAccelerated() ? new VectorRunKernel() : new PlainRunKernel();
    }

    /**
     * Writes the product of the runs first ≤ k &lt; end with x to the slice of y that begins at {@code row}. There must
     * be at least one run, and none may begin in a negative column.
     */
    void multiply(float[] values, int[] columns, int first, int end, float[] x, float[] y, int row);

    /**
     * Writes the product of the runs first ≤ k &lt; end with x to the slice of y that begins at {@code row}. There must
     * be at least one run, and none may begin in a negative column.
     */
    void multiply(double[] values, int[] columns, int first, int end, double[] x, double[] y, int row);
}
