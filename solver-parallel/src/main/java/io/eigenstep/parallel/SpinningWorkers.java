package io.eigenstep.parallel;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A low-latency parallel for loop, run by the calling thread (the leader) and helper threads borrowed from a pool. All
 * threads claim parts (loop iterations) from one atomic counter. The leader therefore waits only for parts that are in
 * progress, and never for a helper that the pool has not yet started.
 *
 * <p>A plain fork and join would allocate, and would wake a sleeping thread in every Newton iteration. Here helpers
 * spin-wait between loops, and one task object is submitted to the pool repeatedly.
 */
final class SpinningWorkers {
    /**
     * Helper threads busy-wait for the next parallel loop, and the calling thread busy-waits for a loop to finish. A
     * waiting thread spins for this many nanoseconds, and after that yields its core between checks. Waking a sleeping
     * thread takes about as long.
     */
    private static final long SPIN_NANOS = 50_000;

    /**
     * Maximum time in nanoseconds for which a thread busy-waits, by spinning or yielding. After this time, a helper
     * thread that waits for the next parallel loop returns to the pool, and the calling thread that waits for a loop to
     * finish parks. The time is long enough to cover the serial part of a step of a large problem.
     */
    private static final long MAX_BUSY_WAIT_NANOS = 1_000_000;

    private final ForkJoinPool pool;
    private final int maxHelpers;
    private final Helper helper = new Helper();

    /**
     * The number of helper tasks that are queued in the pool or running. A helper task runs iterations of parallel
     * loops on a pool thread. A task that the pool rejected stays counted.
     */
    private final AtomicInteger helpers = new AtomicInteger();

    /**
     * The threads of a parallel loop claim its iterations by decrementing this counter: the indices 0 to unclaimed − 1
     * are still free. Setting the counter also safely publishes {@link #task} to the helper threads.
     */
    private final AtomicInteger unclaimed = new AtomicInteger();

    private final AtomicInteger unfinished = new AtomicInteger();
    private IntConsumer task = part -> {};
    private volatile @Nullable Thread sleepingLeader;
    private volatile boolean stopped;
    private @Nullable Throwable failure;
    private int failedPart;

    SpinningWorkers(ForkJoinPool pool, int maxHelpers) {
        this.pool = pool;
        this.maxHelpers = maxHelpers;
    }

    /**
     * Runs the task for the indices 0 to count − 1 in parallel and waits for all of them. If any throw, the exception
     * of the lowest index is rethrown.
     *
     * @return the time in nanoseconds that the task took for index count − 1, which the calling thread always runs
     *     itself
     */
    long run(IntConsumer task, int count) {
        this.task = task;
        unfinished.set(count);
        unclaimed.set(count - 1);
        submitHelpers(Math.min(count - 1, maxHelpers));
        // The calling thread always runs the last iteration. In a repeated loop over two linear systems, each system is
        // then normally handled by the same thread every time, so its data stays in one core's cache.
        long start = System.nanoTime();
        runPart(count - 1);
        long nanos = System.nanoTime() - start;
        runUnclaimedParts();
        awaitHelpers();
        rethrowFailure();
        return nanos;
    }

    /** Signals the helper threads, which spin-wait between parallel loops, to stop and return to the pool. */
    void stop() {
        stopped = true;
    }

    /**
     * Submits helper tasks, which run loop iterations on pool threads, until the wanted number are queued or running.
     */
    private void submitHelpers(int wanted) {
        while (helpers.get() < wanted) {
            helpers.incrementAndGet();
            try {
                pool.execute(helper);
            } catch (RejectedExecutionException poolIsShutDown) {
                // The pool rejected the helper task. Leave the task counted as if it were running, so that later loops
                // do not keep resubmitting it. The calling thread runs all iterations that no helper claims.
                return;
            }
        }
    }

    /**
     * Claims and runs iterations of the current parallel loop until none is left. Returns true if this thread ran at
     * least one.
     */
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
        boolean keepWaiting = true;
        while (unfinished.get() > 0 && keepWaiting) {
            keepWaiting = busyWait(start);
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

    private void helperLoop() {
        long idleSince = System.nanoTime();
        while (!stopped && busyWait(idleSince)) {
            if (runUnclaimedParts()) {
                idleSince = System.nanoTime();
            }
        }
        helpers.decrementAndGet();
        // Check for work once more. The calling thread may have started a new loop while this helper was still counted
        // as running, and so submitted no replacement.
        runUnclaimedParts();
    }

    /**
     * Spins or yields once. Returns true if the thread should keep busy-waiting, and false once the time limit has
     * passed since the given {@link System#nanoTime} value.
     */
    @SuppressWarnings("ThreadPriorityCheck") // Correctness does not depend on which thread runs after the yield.
    private static boolean busyWait(long since) {
        long waited = System.nanoTime() - since;
        if (waited < SPIN_NANOS) {
            Thread.onSpinWait();
        } else {
            Thread.yield();
        }
        return waited < MAX_BUSY_WAIT_NANOS;
    }

    /**
     * The pool task in which a helper thread waits for parallel loops and runs their iterations. It never reports
     * completion, so the same instance can be submitted again.
     */
    @SuppressWarnings("serial")
    private final class Helper extends ForkJoinTask<@Nullable Void> {
        @Override
        protected boolean exec() {
            helperLoop();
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
