package io.eigenstep.internal.driver;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.problem.StepFailureException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Ends a run when the thread that drives it is interrupted or its wall-clock time limit expires. The system clock never
 * influences a step size.
 */
public final class Cancellation {
    private final long startNanos = System.nanoTime();
    /** The time limit in nanoseconds, or {@code Long.MAX_VALUE} for no limit. */
    private final long limitNanos;

    /** The thread that drives the run. It changes only while no parallel task of the run is in progress. */
    private Thread drivingThread = Thread.currentThread();

    /** Starts the clock, with the calling thread as the one that drives the run. A null time limit means no limit. */
    public Cancellation(@Nullable Duration timeLimit) {
        this.limitNanos = timeLimit == null ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeLimit);
    }

    /**
     * Records the calling thread as the one that drives the run. The user may pass a run to another thread between
     * calls, so each call that advances or restarts the run must begin with this method.
     */
    public void watchCurrentThread() {
        drivingThread = Thread.currentThread();
    }

    /**
     * Throws a {@link StepFailureException} if the thread that drives the run has been interrupted or the time limit
     * has expired. May be called from any thread that works for the run.
     */
    public void check() {
        if (drivingThread.isInterrupted()) {
            throw StepFailureException.of(FailureReason.INTERRUPTED, StepFailureException.NO_COMPONENT);
        }
        if (limitNanos != Long.MAX_VALUE && System.nanoTime() - startNanos >= limitNanos) {
            throw StepFailureException.of(FailureReason.TIME_LIMIT, StepFailureException.NO_COMPONENT);
        }
    }
}
