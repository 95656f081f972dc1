package io.eigenstep.internal.work;

import java.util.function.IntConsumer;

/** Adds the cancellation check of one run to the workers of a backend, and to all workers derived from them. */
final class CancellableWorkers implements Workers {
    private final Workers threads;
    private final Runnable check;

    CancellableWorkers(Workers threads, Runnable check) {
        this.threads = threads;
        this.check = check;
    }

    @Override
    public int parallelism() {
        return threads.parallelism();
    }

    @Override
    public Batch batch(IntConsumer task, double operations) {
        return threads.batch(task, operations);
    }

    @Override
    public Workers partition(int parts) {
        return new CancellableWorkers(threads.partition(parts), check);
    }

    @Override
    public Workers serial() {
        return new CancellableWorkers(SERIAL, check);
    }

    @Override
    public void checkCancellation() {
        check.run();
    }

    @Override
    public void close() {
        threads.close();
    }
}
