package io.eigenstep.internal.linalg.dense;

import io.eigenstep.internal.linalg.VectorWarmUp;

/**
 * The matrix product update of the dense LU that uses the plain kernel until the {@link VectorWarmUp} finds the vector
 * kernel compiled, and the vector kernel from then on.
 */
final class SwitchingKernel implements UpdateKernel {
    /**
     * The floating-point operations of the plain kernel are reported to the {@link VectorWarmUp} in amounts of at least
     * this size, because all threads share its counter.
     */
    private static final long REPORTED_OPERATIONS = 500_000;

    private final UpdateKernel plain;
    private final UpdateKernel vector;
    private final VectorWarmUp warmUp;
    private long unreportedOperations;

    SwitchingKernel(UpdateKernel plain, UpdateKernel vector, VectorWarmUp warmUp) {
        this.plain = plain;
        this.vector = vector;
        this.warmUp = warmUp;
    }

    @Override
    public void subtractProduct(
            double[][] a, int rowFrom, int rowTo, int termFrom, int termTo, int columnFrom, int columnTo) {
        if (warmUp.isDone()) {
            vector.subtractProduct(a, rowFrom, rowTo, termFrom, termTo, columnFrom, columnTo);
            return;
        }
        plain.subtractProduct(a, rowFrom, rowTo, termFrom, termTo, columnFrom, columnTo);
        unreportedOperations += 2L * (rowTo - rowFrom) * (termTo - termFrom) * (columnTo - columnFrom);
        if (unreportedOperations >= REPORTED_OPERATIONS) {
            warmUp.count(unreportedOperations);
            unreportedOperations = 0;
        }
    }
}
