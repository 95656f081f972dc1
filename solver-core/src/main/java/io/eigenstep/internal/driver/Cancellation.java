package io.eigenstep.internal.driver;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.problem.StepFailureException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Ends a run from outside. It is the only part of the core that reads a clock, and it steers no step. */
public final class Cancellation {
    private final long began = System.nanoTime();
    private final long limit;

    public Cancellation(@Nullable Duration timeLimit) {
        this.limit = timeLimit == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeLimit);
    }

    public void check() {
        if (Thread.currentThread().isInterrupted()) {
            throw StepFailureException.of(FailureReason.INTERRUPTED, StepFailureException.NO_COMPONENT);
        }
        if (limit != Long.MAX_VALUE && System.nanoTime() - began >= limit) {
            throw StepFailureException.of(FailureReason.TIME_LIMIT, StepFailureException.NO_COMPONENT);
        }
    }
}
