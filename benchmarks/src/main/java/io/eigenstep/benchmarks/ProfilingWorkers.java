package io.eigenstep.benchmarks;

import io.eigenstep.Backend;
import io.eigenstep.internal.work.Workers;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;

/**
 * Workers that run every parallel loop on the calling thread, and record its time in a {@link LoopProfile}. They claim
 * to have many threads, so that the solver divides each loop into as many parts as it can.
 */
final class ProfilingWorkers implements Workers {
    /** The number of threads that these workers claim to have. It is well above any core count that is predicted. */
    private static final int PARALLELISM = 256;

    private final LongSupplier clock;

    /** The profile of the innermost running loop, or that of the whole run if no loop is running. */
    private LoopProfile current;

    /**
     * Creates workers that record the loops of a run. The caller adds the time of the whole run to the profile.
     *
     * @param clock returns the time in nanoseconds
     */
    ProfilingWorkers(LoopProfile run, LongSupplier clock) {
        this.current = run;
        this.clock = clock;
    }

    /** Returns a backend whose runs use these workers. */
    Backend backend() {
        return new Backend(() -> this) {};
    }

    @Override
    public int parallelism() {
        return PARALLELISM;
    }

    @Override
    public Batch batch(IntConsumer task, double operations) {
        Batch serial = SERIAL.batch(task, operations);
        return count -> {
            if (count < 2) {
                serial.run(count);
                return;
            }
            LoopProfile outer = current;
            current = outer.loops(count);
            long began = clock.getAsLong();
            try {
                serial.run(count);
            } finally {
                current.add(clock.getAsLong() - began);
                current = outer;
            }
        };
    }

    /** Returns these workers, so that nested loops are recorded too. The prediction divides the cores among them. */
    @Override
    public Workers partition(int parts) {
        return this;
    }

    @Override
    public void close() {}
}
