package io.eigenstep.internal.work;

import java.util.function.IntConsumer;

/** Claims many threads, and runs the parts of a batch from the last to the first. Any dependence between them shows. */
public final class Reversed implements Workers {
    private final int parallelism;
    private int sharedBatches;

    public Reversed(int parallelism) {
        this.parallelism = parallelism;
    }

    /** How many runs had more than one part. */
    public int sharedBatches() {
        return sharedBatches;
    }

    @Override
    public int parallelism() {
        return parallelism;
    }

    @Override
    public Batch batch(IntConsumer task, double operations) {
        return count -> {
            sharedBatches += count > 1 ? 1 : 0;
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
