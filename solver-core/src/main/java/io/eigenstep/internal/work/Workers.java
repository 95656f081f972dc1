package io.eigenstep.internal.work;

import java.util.function.IntConsumer;

/** The threads of one run. They decide who runs a task, and so can have no effect on its result. */
public interface Workers extends AutoCloseable {
    /** Runs everything on the caller's thread. */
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
        public Workers share(int ways) {
            return this;
        }

        @Override
        public void close() {}
    };

    /** How many tasks can run at once. */
    int parallelism();

    /**
     * Prepares a kind of work that will be run many times.
     *
     * @param task does the part with the given index, independently of the other parts
     * @param operations a first guess at the floating-point operations of one part
     */
    Batch batch(IntConsumer task, double operations);

    /**
     * The workers of one among {@code ways} parts that run at once, for batches of its own within that part. They need
     * no closing.
     */
    Workers share(int ways);

    @Override
    void close();

    /** Independent tasks of one kind. */
    interface Batch {
        /**
         * Runs the parts 0 to count − 1 and returns when none is running any more. If some throw, the exception of the
         * lowest one is rethrown. Allocates nothing.
         */
        void run(int count);
    }
}
