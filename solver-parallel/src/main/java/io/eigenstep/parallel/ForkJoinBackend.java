package io.eigenstep.parallel;

import io.eigenstep.Backend;
import io.eigenstep.internal.work.Workers;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Supplier;

/**
 * A multithreaded backend that runs the independent parts of each step on a {@link ForkJoinPool}.
 *
 * <p>The decoupled linear systems (blocks) of the Newton iteration are factored and solved concurrently. If the problem
 * is declared thread-safe, the right-hand sides of the stages and finite-difference Jacobians are evaluated
 * concurrently too. The results are bitwise identical to those of the serial backend.
 *
 * <p>The calling thread always takes part in the work, so a busy pool slows an integration but never blocks it. Tasks
 * that are too short to be worth handing to another thread run on the calling thread.
 */
public final class ForkJoinBackend extends Backend {
    /**
     * Maximum number of threads: the largest parallelism that {@link ForkJoinPool} accepts, plus the calling thread.
     */
    private static final int MAX_THREADS = 32_768;

    private ForkJoinBackend(Supplier<Workers> workers) {
        super(workers);
    }

    /**
     * Returns a backend that uses the JVM's common pool. By default, that pool and the calling thread together occupy
     * all cores.
     */
    public static ForkJoinBackend common() {
        return using(ForkJoinPool.commonPool());
    }

    /**
     * Returns a backend that uses the given pool in addition to the calling thread.
     *
     * @param pool the pool to run tasks on; the backend never shuts it down
     * @return a backend on that pool
     * @throws NullPointerException if the pool is null
     */
    public static ForkJoinBackend using(ForkJoinPool pool) {
        Objects.requireNonNull(pool, "pool");
        return new ForkJoinBackend(() -> new PoolWorkers(pool, false));
    }

    /**
     * Returns a backend that uses up to the given number of threads for each integration. Each integration creates its
     * own pool, and shuts it down when it ends.
     *
     * @param threads the maximum number of threads, including the calling thread
     * @return a backend with that number of threads
     * @throws IllegalArgumentException if {@code threads} is not between 1 and 32,768
     */
    public static ForkJoinBackend withThreads(int threads) {
        checkThreads(threads);
        return new ForkJoinBackend(
                () -> threads == 1 ? Workers.SERIAL : new PoolWorkers(new ForkJoinPool(threads - 1), true));
    }

    static void checkThreads(int threads) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new IllegalArgumentException(
                    "the number of threads must be from 1 to " + MAX_THREADS + ", not " + threads);
        }
    }
}
