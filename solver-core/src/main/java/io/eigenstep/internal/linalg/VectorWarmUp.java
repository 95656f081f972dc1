package io.eigenstep.internal.linalg;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;

/**
 * Decides when a kernel on the Vector API takes over from its plain counterpart. The vector kernel is far slower until
 * the optimizing JIT compiler has compiled it, and a short run would spend most of its time waiting for that.
 * Thread-safe.
 *
 * <p>Once the plain kernel has done enough work to justify the compilation, both kernels are timed on a tiny input at
 * intervals. These trials make the vector kernel hot, and show when it has been compiled. The two kernels give the same
 * bits, so the timing cannot affect any result.
 */
public final class VectorWarmUp {
    /** Runs the two kernels on a tiny input. Calls are never concurrent. */
    public interface Trial {
        void runPlain();

        void runVector();

        /**
         * Returns false if the vector kernel will never be optimized. Timing cannot show that, because code that is
         * compiled with profiling counters is slow in both kernels.
         */
        default boolean canSucceed() {
            return VectorApi.flagsAllowOptimizingCompiler();
        }
    }

    /**
     * The number of trials of the vector kernel that follow each other closely. They call its methods often enough for
     * HotSpot to compile them. Later trials only check whether that has happened.
     */
    static final int TRAINING_TRIALS = 200;

    /** After the {@link #TRAINING_TRIALS}, the interval between trials is longer by this factor. */
    static final int CHECKING_SLOWDOWN = 20;

    /**
     * The vector kernel passes a trial if it takes less than this multiple of the plain kernel's time. On a tiny input,
     * it can take a few times as long even when it is compiled, and takes tens or hundreds of times as long before.
     */
    private static final int MAX_TIME_RATIO = 5;

    /** The number of consecutive trials that the vector kernel must pass, because one timing may be disturbed. */
    private static final int REQUIRED_PASSES = 3;

    private final Trial trial;
    private final long firstTrial;
    private final long interval;
    private final LongSupplier clock;
    private final AtomicLong plainOperations = new AtomicLong();
    private volatile boolean isDone;

    // The state of the trials, which only the thread that holds the lock may use.
    private final ReentrantLock lock = new ReentrantLock();
    private long nextTrial;
    private long trials;
    private int passes;

    /**
     * Creates a warm-up that has not begun. Work is counted in floating-point operations of the plain kernel.
     *
     * @param firstTrial the work before the first trial, which should take about as long as the compilation
     * @param interval the work between two of the first trials
     * @param clock returns the time in any unit
     */
    public VectorWarmUp(Trial trial, long firstTrial, long interval, LongSupplier clock) {
        this.trial = trial;
        this.firstTrial = firstTrial;
        this.interval = interval;
        this.clock = clock;
        this.nextTrial = firstTrial;
    }

    /** Returns true once the vector kernel has become so fast that it must have been compiled. */
    public boolean isDone() {
        return isDone;
    }

    /**
     * Counts floating-point operations done by the plain kernel. Then runs the trials of the vector kernel that are
     * due, unless another thread is running them.
     */
    public void count(long operations) {
        long total = plainOperations.addAndGet(operations);
        if (total >= firstTrial && lock.tryLock()) {
            try {
                if (nextTrial == firstTrial && !trial.canSucceed()) {
                    nextTrial = Long.MAX_VALUE;
                }
                while (nextTrial <= total && !isDone) {
                    runTrial();
                    nextTrial += ++trials < TRAINING_TRIALS ? interval : CHECKING_SLOWDOWN * interval;
                }
            } finally {
                lock.unlock();
            }
        }
    }

    private void runTrial() {
        long start = clock.getAsLong();
        trial.runVector();
        long middle = clock.getAsLong();
        trial.runPlain();
        passes = middle - start < MAX_TIME_RATIO * (clock.getAsLong() - middle) ? passes + 1 : 0;
        isDone = passes >= REQUIRED_PASSES;
    }
}
