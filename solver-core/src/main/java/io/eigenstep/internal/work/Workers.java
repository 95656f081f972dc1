package io.eigenstep.internal.work;

import java.util.function.IntConsumer;

/**
 * The worker threads of one run, which execute batches of independent tasks. An implementation decides only which
 * thread runs a task, so it cannot affect the results.
 */
public interface Workers extends AutoCloseable {
    /**
     * The serial implementation, which runs all tasks in order on the calling thread and never reports a cancellation.
     * Within a run, use {@link #serial} instead.
     */
    Workers SERIAL = new Workers() {
        @Override
        public int parallelism() {
            return 1;
        }

        @Override
        public Batch batch(IntConsumer task, double operations) {
            return count -> {
                for (int i = 0; i < count; i++) {
                    task.accept(i);
                }
            };
        }

        @Override
        public Workers partition(int parts) {
            return this;
        }

        @Override
        public void close() {}
    };

    /** Returns the number of tasks that can run concurrently. */
    int parallelism();

    /**
     * Creates a reusable batch for a parallel loop that will be run many times.
     *
     * @param task executes the part with the given index, independently of the other parts
     * @param operations an initial estimate of the floating-point operations in one part
     */
    Batch batch(IntConsumer task, double operations);

    /**
     * Returns the workers for nested batches inside one of {@code parts} concurrent tasks. The returned workers need
     * not be closed.
     */
    Workers partition(int parts);

    /** Returns workers that run all tasks on the calling thread, and have the same cancellation check as these. */
    default Workers serial() {
        return SERIAL;
    }

    /**
     * Returns workers that use the same threads as these, and whose {@link #checkCancellation} runs the given check.
     * Their partitions and their {@link #serial} form run the check too.
     */
    default Workers withCancellation(Runnable check) {
        return new CancellableWorkers(this, check);
    }

    /**
     * Throws if the run has been interrupted or has passed its time limit. Long computations call this regularly, from
     * any thread.
     */
    default void checkCancellation() {}

    @Override
    void close();

    /** A reusable parallel loop over independent parts, created by {@link Workers#batch}. */
    interface Batch {
        /**
         * Runs the parts 0 to count − 1, and returns when none is still running. If several parts throw, the exception
         * of the part with the lowest index is rethrown. Allocates no memory.
         */
        void run(int count);
    }
}
