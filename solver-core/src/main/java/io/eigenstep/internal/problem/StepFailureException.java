package io.eigenstep.internal.problem;

import io.eigenstep.FailureReason;
import org.jspecify.annotations.Nullable;

/** Tells the integrator that no step can be taken. The integrator words the report for the user. */
public final class StepFailureException extends RuntimeException {
    /** Stands for the component where none is to blame. */
    public static final int NO_COMPONENT = -1;

    private static final long serialVersionUID = 1;

    private final FailureReason reason;
    private final int component;
    private final boolean stalled;
    private int event = NO_COMPONENT;

    private StepFailureException(FailureReason reason, int component, boolean stalled, @Nullable Throwable cause) {
        super(null, cause, false, false);
        this.reason = reason;
        this.component = component;
        this.stalled = stalled;
    }

    /** A failure that no shorter step can mend. */
    public static StepFailureException of(FailureReason reason, int component) {
        return new StepFailureException(reason, component, false, null);
    }

    /** A failure at the shortest step that elapsed time can resolve. */
    public static StepFailureException stalled(FailureReason reason, int component) {
        return new StepFailureException(reason, component, true, null);
    }

    /** A function of the user's has thrown. */
    public static StepFailureException inUserCode(Exception cause) {
        return new StepFailureException(FailureReason.USER_EXCEPTION, NO_COMPONENT, false, cause);
    }

    /** A device has reported an error. */
    public static StepFailureException onDevice(Exception cause) {
        return new StepFailureException(FailureReason.DEVICE_FAILED, NO_COMPONENT, false, cause);
    }

    /** Lays the blame on an event, by its index. */
    public StepFailureException inEvent(int index) {
        event = index;
        return this;
    }

    /** The event to blame, or −1. */
    public int event() {
        return event;
    }

    public FailureReason reason() {
        return reason;
    }

    public int component() {
        return component;
    }

    /** Whether a finer clock might get past this point. */
    public boolean isStalled() {
        return stalled;
    }
}
