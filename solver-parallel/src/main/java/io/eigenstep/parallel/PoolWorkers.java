package io.eigenstep.parallel;

import io.eigenstep.internal.work.Workers;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;

/** Shares a batch with a {@link SpinningWorkers} when its parts take long enough to repay the hand-off. */
final class PoolWorkers implements Workers {
    /** A hand-off and the traffic between the caches cost about a third of this. */
    private static final double WORTHWHILE_NANOS = 3000;

    /** The guess before a batch has been timed. */
    private static final double NANOS_PER_OPERATION = 0.1;

    /** Batches that stay at home are timed once in so many runs, since the clock is not free either. */
    private static final int TIMING_INTERVAL = 16;

    private static final long SHUTDOWN_SECONDS = 10;

    private final ForkJoinPool pool;
    private final boolean ownsPool;
    private final int parallelism;
    private final SpinningWorkers team;

    PoolWorkers(ForkJoinPool pool, boolean ownsPool) {
        this(pool, ownsPool, pool.getParallelism() + 1);
    }

    private PoolWorkers(ForkJoinPool pool, boolean ownsPool, int parallelism) {
        this.pool = pool;
        this.ownsPool = ownsPool;
        this.parallelism = parallelism;
        this.team = new SpinningWorkers(pool, parallelism - 1);
    }

    @Override
    public int parallelism() {
        return parallelism;
    }

    /** Rounds up, so that no thread is left idle. A team never waits for a helper that the pool cannot spare. */
    @Override
    public Workers share(int ways) {
        return parallelism > ways ? new PoolWorkers(pool, false, (parallelism + ways - 1) / ways) : SERIAL;
    }

    @Override
    public Batch batch(IntConsumer task, double operations) {
        return new TimedBatch(task, operations);
    }

    @Override
    public void close() {
        team.dismiss();
        if (ownsPool) {
            pool.shutdown();
            try {
                pool.awaitTermination(SHUTDOWN_SECONDS, TimeUnit.SECONDS);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** The clock decides only who runs a part, so it cannot affect a result. */
    private final class TimedBatch implements Batch {
        private final IntConsumer task;
        private final Batch atHome;
        private double nanosPerPart;
        private int runs;

        TimedBatch(IntConsumer task, double operations) {
            this.task = task;
            this.atHome = Workers.SERIAL.batch(task, operations);
            this.nanosPerPart = NANOS_PER_OPERATION * operations;
        }

        @Override
        public void run(int count) {
            if (count > 1 && nanosPerPart > WORTHWHILE_NANOS) {
                nanosPerPart = (double) team.run(task, count);
            } else if (runs++ % TIMING_INTERVAL == 0) {
                long start = System.nanoTime();
                atHome.run(count);
                nanosPerPart = (double) (System.nanoTime() - start) / count;
            } else {
                atHome.run(count);
            }
        }
    }
}
