package io.eigenstep.internal.linalg.dense;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides when the dense LU changes from the {@link PlainKernel} to the {@link VectorKernel}. The latter is far slower
 * than the former until the optimizing JIT compiler has compiled it. Thread-safe.
 *
 * <p>Once the plain kernel has done enough work to justify the compilation, both kernels are timed on a tiny matrix at
 * intervals. These trials make the vector kernel hot, and show when it has been compiled. The two kernels give
 * the same bits, so the timing cannot affect any result.
 */
final class VectorWarmUp {
    /**
     * The number of floating-point operations that the plain kernel performs before the first trial of the vector
     * kernel. Less work takes less time than it takes to compile the vector kernel.
     */
    static final long START_OPERATIONS = 6_000_000_000L;

    /**
     * The number of trials of the vector kernel that follow each other closely. They call its methods often enough for
     * HotSpot to compile them. Later trials only check whether that has happened.
     */
    static final int TRAINING_TRIALS = 200;

    /** The floating-point operations of the plain kernel for each of the first {@link #TRAINING_TRIALS} trials. */
    private static final long TRAINING_INTERVAL = 5_000_000;

    /** The floating-point operations of the plain kernel for each trial after the first {@link #TRAINING_TRIALS}. */
    static final long CHECKING_INTERVAL = 100_000_000;

    /**
     * The vector kernel passes a trial on the tiny matrix if it takes less than this multiple of the plain kernel's
     * time. It takes hundreds of times as long before it is compiled, and up to a few times as long afterwards.
     */
    private static final int MAX_TIME_RATIO = 20;

    /** The number of consecutive trials that the vector kernel must pass, because one timing may be disturbed. */
    private static final int REQUIRED_PASSES = 3;

    /** The order of the matrix on which the kernels are timed. */
    private static final int ORDER = 72;

    /** The number of terms in each entry of the matrix product on which the kernels are timed. */
    private static final int TERMS = 32;

    private final Supplier<UpdateKernel> vectorKernels;
    private final UpdateKernel plain;
    private final LongSupplier clock;
    private final AtomicLong plainOperations = new AtomicLong();
    private volatile boolean isDone;

    // The state of the trials, which only the thread that holds the lock may use.
    private final ReentrantLock lock = new ReentrantLock();
    private final double[][] matrix = new double[ORDER][ORDER];
    private @Nullable UpdateKernel vector;
    private long nextTrial = START_OPERATIONS;
    private long trials;
    private int passes;

    /** Creates the warm-up of the real kernels, timed by the system clock. */
    VectorWarmUp() {
        this(new PlainKernel(), () -> new VectorKernel(ORDER), System::nanoTime);
    }

    VectorWarmUp(UpdateKernel plain, Supplier<UpdateKernel> vectorKernels, LongSupplier clock) {
        this.plain = plain;
        this.vectorKernels = vectorKernels;
        this.clock = clock;
    }

    /** Returns true once the vector kernel has become so fast that it must have been compiled. */
    boolean isDone() {
        return isDone;
    }

    /**
     * Counts floating-point operations done by the plain kernel. Then runs the trials of the vector kernel that are
     * due, unless another thread is running them.
     */
    void count(long operations) {
        long total = plainOperations.addAndGet(operations);
        if (total >= START_OPERATIONS && lock.tryLock()) {
            try {
                while (nextTrial <= total && !isDone) {
                    runTrial();
                    nextTrial += ++trials < TRAINING_TRIALS ? TRAINING_INTERVAL : CHECKING_INTERVAL;
                }
            } finally {
                lock.unlock();
            }
        }
    }

    private void runTrial() {
        if (vector == null) {
            vector = vectorKernels.get();
        }
        // The number of rows alternates between 32 and 40, so that the vector kernel is compiled with every tile
        // height.
        int rowEnd = ORDER - (trials % 2 == 0 ? 0 : UpdateKernel.ALIGNMENT);
        passes = time(vector, rowEnd) < MAX_TIME_RATIO * time(plain, rowEnd) ? passes + 1 : 0;
        isDone = passes >= REQUIRED_PASSES;
    }

    private long time(UpdateKernel kernel, int rowEnd) {
        long start = clock.getAsLong();
        kernel.subtractProduct(matrix, TERMS, rowEnd, 0, TERMS, TERMS, TERMS + 2 * UpdateKernel.COLUMN_GROUP);
        return clock.getAsLong() - start;
    }
}
