package io.eigenstep;

import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * Thrown when a run fails before it reaches its end time. The message says what went wrong, at what time, and what to
 * try next. If a user-supplied function threw an exception, that exception is the cause.
 */
public final class IntegrationException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final FailureReason reason;
    private final double time;
    private final int component;

    /**
     * The index of the event that caused the failure, plus 1. The offset makes 0 mean "no event", which is also the
     * value after deserializing a stream that lacks this field.
     */
    private final int eventNumber;

    private final String advice;
    private final transient @Nullable Solution solution;

    IntegrationException(FailureReport report, Solution solution, @Nullable Throwable cause) {
        super(report.finding() + ". " + report.advice(), cause);
        this.reason = report.reason();
        this.time = report.time();
        this.component = report.component();
        this.eventNumber = report.event() + 1;
        this.advice = report.advice();
        this.solution = solution;
    }

    /** Returns the reason for the failure. */
    public FailureReason reason() {
        return reason;
    }

    /** Returns the last time that the run reached before it failed. */
    public double time() {
        return time;
    }

    /** Returns the zero-based index of the component that caused the failure, or empty if none was identified. */
    public OptionalInt component() {
        return component < 0 ? OptionalInt.empty() : OptionalInt.of(component);
    }

    /**
     * Returns the index in {@link Problem#events} of the event that caused the failure, or empty if the failure was not
     * caused by an event.
     */
    public OptionalInt eventIndex() {
        return eventNumber == 0 ? OptionalInt.empty() : OptionalInt.of(eventNumber - 1);
    }

    /** Returns human-readable advice on what to try next. The exception's message ends with the same text. */
    public String advice() {
        return advice;
    }

    /**
     * Returns the partial solution, which ends at {@link #time}. It contains what the run was storing: every step for
     * {@link Solver#solve}, the output times reached and the last state for {@link Solver#solveAt}, and only the last
     * state for an {@link Integrator}.
     *
     * @throws IllegalStateException if this exception was deserialized, because the solution is not serialized
     */
    public Solution solution() {
        if (solution == null) {
            throw new IllegalStateException("the solution is not serialized with its exception");
        }
        return solution;
    }
}
