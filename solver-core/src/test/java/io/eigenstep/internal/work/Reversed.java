package io.eigenstep.internal.work;

import java.util.function.IntConsumer;

/**
 * A test implementation of {@link Workers} that reports any degree of parallelism, but runs the parts of each batch on
 * the calling thread in reverse order. A dependence between the parts then changes the result deterministically.
 */
public final class Reversed implements Workers {
    private final int parallelism;
    private int parallelBatches;

    public Reversed(int parallelism) {
        this.parallelism = parallelism;
    }

    /** Returns the number of batch executions so far that had more than one part. */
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
