package io.eigenstep.parallel;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A leader, which is the thread that calls, and helpers borrowed from a pool. All claim parts from one
 * counter, so the leader waits only for parts that are under way, and never for a helper that the pool has yet to
 * start.
 *
 * <p>A plain fork and join would allocate, and would wake a sleeping thread for every Newton round. Here a helper
 * lingers between rounds, and is one task that is submitted again and again.
 */
final class SpinningWorkers {
    /** How long a waiting thread keeps its core to itself. Waking a sleeping one takes about as long. */
    private static final long SPIN_NANOS = 50_000;

    /** After that it lets others run, but stays awake for this long, which covers the serial part of a large step. */
    private static final long PATIENCE_NANOS = 1_000_000;

    private final ForkJoinPool pool;
    private final int mostHelpers;
    private final Helper helper = new Helper();

    /** Helpers that are queued or running. */
    private final AtomicInteger helpers = new AtomicInteger();

    /** Parts are claimed from the top down. Raising this publishes the task. */
    private final AtomicInteger unclaimed = new AtomicInteger();

    private final AtomicInteger unfinished = new AtomicInteger();
    private IntConsumer task = part -> {};
    private volatile @Nullable Thread sleepingLeader;
    private volatile boolean dismissed;
    private @Nullable Throwable failure;
    private int failedPart;

    SpinningWorkers(ForkJoinPool pool, int mostHelpers) {
        this.pool = pool;
        this.mostHelpers = mostHelpers;
    }

    /** Runs the parts 0 to count − 1, and returns the nanoseconds that the leader's own part took. */
    long run(IntConsumer task, int count) {
        this.task = task;
        unfinished.set(count);
        unclaimed.set(count - 1);
        recruit(Math.min(count - 1, mostHelpers));
        // The leader always has the last part, so with two blocks each stays in one core's cache.
        long start = System.nanoTime();
        runPart(count - 1);
        long nanos = System.nanoTime() - start;
        runUnclaimedParts();
        awaitHelpers();
        rethrowFailure();
        return nanos;
    }

    /** Sends lingering helpers back to the pool. */
    void dismiss() {
        dismissed = true;
    }

    private void recruit(int wanted) {
        while (helpers.get() < wanted) {
            helpers.incrementAndGet();
            try {
                pool.execute(helper);
            } catch (RejectedExecutionException poolIsShutDown) {
                // The helper stays counted, so the leader works alone and does not ask again.
                return;
            }
        }
    }

    private boolean runUnclaimedParts() {
        boolean worked = false;
        for (int left = unclaimed.get(); left > 0; left = unclaimed.get()) {
            if (unclaimed.compareAndSet(left, left - 1)) {
                runPart(left - 1);
                worked = true;
            }
        }
        return worked;
    }

    private void runPart(int part) {
        try {
            task.accept(part);
        } catch (RuntimeException | Error e) {
            noteFailure(part, e);
        }
        if (unfinished.decrementAndGet() == 0) {
            LockSupport.unpark(sleepingLeader);
        }
    }

    private synchronized void noteFailure(int part, Throwable thrown) {
        if (failure == null || part < failedPart) {
            failure = thrown;
            failedPart = part;
        }
    }

    private void awaitHelpers() {
        long start = System.nanoTime();
        boolean patient = true;
        while (unfinished.get() > 0 && patient) {
            patient = linger(start);
        }
        if (unfinished.get() > 0) {
            sleepingLeader = Thread.currentThread();
            while (unfinished.get() > 0) {
                LockSupport.park(this);
            }
            sleepingLeader = null;
        }
    }

    private void rethrowFailure() {
        Throwable thrown = failure;
        failure = null;
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
        if (thrown instanceof Error error) {
            throw error;
        }
    }

    private void help() {
        long idleSince = System.nanoTime();
        while (!dismissed && linger(idleSince)) {
            if (runUnclaimedParts()) {
                idleSince = System.nanoTime();
            }
        }
        helpers.decrementAndGet();
        // The leader may have counted on this helper while it was leaving.
        runUnclaimedParts();
    }

    /** Waits a moment, and returns false once it is time to sleep instead. */
    @SuppressWarnings("ThreadPriorityCheck") // Nothing depends on who runs next.
    private static boolean linger(long since) {
        long waited = System.nanoTime() - since;
        if (waited < SPIN_NANOS) {
            Thread.onSpinWait();
        } else {
            Thread.yield();
        }
        return waited < PATIENCE_NANOS;
    }

    /** Reports itself as not completed, which leaves it fit to be executed again. */
    @SuppressWarnings("serial")
    private final class Helper extends ForkJoinTask<@Nullable Void> {
        @Override
        protected boolean exec() {
            help();
            return false;
        }

        @Override
        public @Nullable Void getRawResult() {
            return null;
        }

        @Override
        protected void setRawResult(@Nullable Void value) {}
    }
}
