package io.eigenstep.parallel;

import io.eigenstep.internal.work.Workers;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;

/**
 * Implements {@link Workers}, the parallel loops of the solver, on a {@link ForkJoinPool}. A loop runs in parallel,
 * through {@link SpinningWorkers}, only if its iterations take long enough to outweigh the cost of handing them to
 * other threads.
 */
final class PoolWorkers implements Workers {
    /**
     * A loop with at least two iterations is run in parallel if its estimated time per iteration exceeds this many
     * nanoseconds. Handing an iteration to another thread, including the cache traffic, costs about a third of this
     * time.
     */
    private static final double MIN_PARALLEL_NANOS = 3000;

    /**
     * Assumed time per floating-point operation, in nanoseconds. It is used to estimate whether a loop is worth running
     * in parallel before the loop has been timed.
     */
    private static final double NANOS_PER_OPERATION = 0.1;

    /**
     * Loops are timed to decide whether to run them in parallel. Of a loop's serial executions, only one in this many
     * is timed, because reading the system clock has a cost too. Every parallel execution is timed.
     */
    private static final int TIMING_INTERVAL = 16;

    /**
     * Maximum time, in seconds, that {@link #close} waits for the pool's threads to terminate, if the pool was created
     * for this integration alone.
     */
    private static final long SHUTDOWN_SECONDS = 10;

    private final ForkJoinPool pool;
    private final boolean ownsPool;
    private final int parallelism;
    private final SpinningWorkers spinningWorkers;

    PoolWorkers(ForkJoinPool pool, boolean ownsPool) {
        this(pool, ownsPool, pool.getParallelism() + 1);
    }

    private PoolWorkers(ForkJoinPool pool, boolean ownsPool, int parallelism) {
        this.pool = pool;
        this.ownsPool = ownsPool;
        this.parallelism = parallelism;
        this.spinningWorkers = new SpinningWorkers(pool, parallelism - 1);
    }

    @Override
    public int parallelism() {
        return parallelism;
    }

    /**
     * Returns the workers for nested loops inside one of {@code ways} concurrent tasks, dividing the threads among
     * those tasks. The thread count is rounded up so that no thread is left idle. The oversubscription is safe, because
     * {@link SpinningWorkers} never waits for a helper thread that the pool has not started.
     */
    @Override
    public Workers partition(int ways) {
        return parallelism > ways ? new PoolWorkers(pool, false, (parallelism + ways - 1) / ways) : SERIAL;
    }

    @Override
    public Batch batch(IntConsumer task, double operations) {
        return new TimedBatch(task, operations);
    }

    @Override
    public void close() {
        spinningWorkers.stop();
        if (ownsPool) {
            pool.shutdown();
            try {
                pool.awaitTermination(SHUTDOWN_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /**
     * A reusable loop that chooses between serial and parallel execution from the measured time per iteration. The
     * timing determines only which thread runs an iteration, so it cannot affect numerical results.
     */
    private final class TimedBatch implements Batch {
        private final IntConsumer task;
        private final Batch serialBatch;
        private double nanosPerPart;
        private int runs;

        TimedBatch(IntConsumer task, double operations) {
            this.task = task;
            this.serialBatch = Workers.SERIAL.batch(task, operations);
            this.nanosPerPart = NANOS_PER_OPERATION * operations;
        }

        @Override
        public void run(int count) {
            if (count > 1 && nanosPerPart > MIN_PARALLEL_NANOS) {
                nanosPerPart = (double) spinningWorkers.run(task, count);
            } else if (runs++ % TIMING_INTERVAL == 0) {
                long start = System.nanoTime();
                serialBatch.run(count);
                nanosPerPart = (double) (System.nanoTime() - start) / count;
            } else {
                serialBatch.run(count);
            }
        }
    }
}
