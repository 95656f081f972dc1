package io.eigenstep.internal.linalg.sliced;

import io.eigenstep.internal.linalg.VectorApi;

/**
 * Multiplies slices of a matrix in the format {@link DiagonalRuns} by a vector. All implementations give the same
 * bits.
 */
interface RunKernel {
    /** Returns a kernel that uses the Vector API once that is faster, or the plain kernel if the API is not usable. */
    static RunKernel fastest() {
        if (!VectorApi.isUsable() || !VectorRunKernel.isAccelerated()) {
            return new PlainRunKernel();
        }
        return VectorApi.IS_FORCED ? new VectorRunKernel() : SwitchingRunKernel.SHARED;
    }

    /**
     * Writes the product of the slices from ≤ k &lt; to with x to their rows of y. Each slice must have at least one
     * run, and none may begin in a negative column.
     */
    void multiply(float[] values, int[] columns, int[] firstRuns, float[] x, float[] y, int from, int to);

    /**
     * Writes the product of the slices from ≤ k &lt; to with x to their rows of y. Each slice must have at least one
     * run, and none may begin in a negative column.
     */
    void multiply(double[] values, int[] columns, int[] firstRuns, double[] x, double[] y, int from, int to);
}
