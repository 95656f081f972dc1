package io.eigenstep.internal.linalg.dense;

import io.eigenstep.internal.linalg.VectorApi;
import io.eigenstep.internal.linalg.VectorWarmUp;

/**
 * Selects the matrix product kernel of the dense LU: {@link VectorKernel} if the Vector API is usable and the
 * factorization is large enough, and {@link PlainKernel} otherwise. The plain kernel also stands in for the vector
 * kernel until the JIT compiler has compiled the latter.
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
        if (!isVector(operations)) {
            return new PlainKernel();
        }
        UpdateKernel vector = new VectorKernel(order);
        return VectorApi.IS_FORCED || WarmUp.SHARED.isDone()
                ? vector
                : new SwitchingKernel(new PlainKernel(), vector, WarmUp.SHARED);
    }

    /**
     * Returns true if a factorization with the given number of floating-point operations uses the vector kernel once
     * that is compiled, and false if it always uses the plain kernel.
     */
    static boolean isVector(double operations) {
        return operations >= MIN_VECTOR_OPERATIONS && VectorApi.isUsable() && VectorKernel.isAccelerated();
    }

    /** The JVM's one warm-up of the vector kernel, which is created only if that kernel is chosen, and its trial. */
    private static final class WarmUp implements VectorWarmUp.Trial {
        /**
         * The operations of the plain kernel before the first trial. Less work takes less time than the compilation.
         */
        private static final long FIRST_TRIAL = 6_000_000_000L;

        /** The operations of the plain kernel between two of the first trials. */
        private static final long TRIAL_INTERVAL = 5_000_000;

        /** The order of the matrix on which the kernels are timed. */
        private static final int ORDER = 72;

        /** The number of terms in each entry of the matrix product on which the kernels are timed. */
        private static final int TERMS = 32;

        static final VectorWarmUp SHARED =
                new VectorWarmUp(new WarmUp(), FIRST_TRIAL, TRIAL_INTERVAL, System::nanoTime);

        private final double[][] matrix = new double[ORDER][ORDER];
        private final UpdateKernel plain = new PlainKernel();
        private final UpdateKernel vector = new VectorKernel(ORDER);
        private int rowEnd;

        @Override
        public void runVector() {
            // The number of rows alternates between 32 and 40, so that the kernel is compiled with every tile height.
            rowEnd = rowEnd == ORDER ? ORDER - UpdateKernel.ALIGNMENT : ORDER;
            run(vector);
        }

        @Override
        public void runPlain() {
            run(plain);
        }

        private void run(UpdateKernel kernel) {
            kernel.subtractProduct(matrix, TERMS, rowEnd, 0, TERMS, TERMS, TERMS + 2 * UpdateKernel.COLUMN_GROUP);
        }
    }
}
