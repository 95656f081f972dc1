package io.eigenstep.internal.driver;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.problem.StepFailureException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Ends a run when its thread is interrupted or its wall-clock time limit expires. No other part of the core reads the
 * system clock, and the clock never influences a step size.
 */
public final class Cancellation {
    private final long startNanos = System.nanoTime();
    /** The time limit in nanoseconds, or {@code Long.MAX_VALUE} for no limit. */
    private final long limitNanos;

    /** Starts the clock. A null time limit means no limit. */
    public Cancellation(@Nullable Duration timeLimit) {
        this.limitNanos = timeLimit == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeLimit);
    }

    /**
     * Throws a {@link StepFailureException} if the current thread has been interrupted or the time limit has expired.
     */
    public void check() {
        if (Thread.currentThread().isInterrupted()) {
            throw StepFailureException.of(FailureReason.INTERRUPTED, StepFailureException.NO_COMPONENT);
        }
        if (limitNanos != Long.MAX_VALUE && System.nanoTime() - startNanos >= limitNanos) {
            throw StepFailureException.of(FailureReason.TIME_LIMIT, StepFailureException.NO_COMPONENT);
        }
    }
}
