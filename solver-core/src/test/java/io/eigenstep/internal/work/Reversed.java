package io.eigenstep.internal.work;

import java.util.function.IntConsumer;

/**
 * A test implementation of {@link Workers} that runs the iterations of each parallel loop on the calling thread, in
 * reverse order. A dependence between the iterations then changes the result deterministically. It reports whatever
 * degree of parallelism it was constructed with.
 */
public final class Reversed implements Workers {
    private final int parallelism;
    private int parallelBatches;

    public Reversed(int parallelism) {
        this.parallelism = parallelism;
    }

    /** Returns how many times so far a parallel loop was run with more than one task. */
    public int parallelBatches() {
        return parallelBatches;
    }

    @Override
    public int parallelism() {
        return parallelism;
    }

    @Override
    public Batch batch(IntConsumer task, double operations) {
        return count -> {
            parallelBatches += count > 1 ? 1 : 0;
            for (int i = count - 1; i >= 0; i--) {
                task.accept(i);
            }
        };
    }

    @Override
    public Workers partition(int ways) {
        return this;
    }

    @Override
    public void close() {}
}
