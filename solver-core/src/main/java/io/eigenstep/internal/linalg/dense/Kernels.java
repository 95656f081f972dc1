package io.eigenstep.internal.linalg.dense;

import io.eigenstep.internal.linalg.VectorApi;

/**
 * Selects the matrix product kernel of the dense LU: {@link VectorKernel} if the Vector API is available and the
 * factorization is large enough, and {@link PlainKernel} otherwise.
 */
final class Kernels {
    /**
     * The dense LU uses the SIMD kernel, if available, only for a factorization with at least this many floating-point
     * operations. The value corresponds to a real dense matrix of order 128. For smaller factorizations, the speedup
     * does not recover the time that the JIT compiler spends on the kernel.
     */
    private static final double MIN_VECTOR_OPERATIONS = 1.39e6;

    private Kernels() {}

    /**
     * Returns a new kernel for matrices up to the given order, chosen for a factorization with the given number of
     * floating-point operations.
     */
    static UpdateKernel choose(int order, double operations) {
        return isVector(operations) ? new VectorKernel(order) : new PlainKernel();
    }

    /**
     * Returns true if a factorization with the given number of floating-point operations uses the vector kernel, and
     * false if it uses the plain kernel.
     */
    static boolean isVector(double operations) {
        return operations >= MIN_VECTOR_OPERATIONS && VectorApi.isLoaded() && VectorKernel.isAccelerated();
    }
}
