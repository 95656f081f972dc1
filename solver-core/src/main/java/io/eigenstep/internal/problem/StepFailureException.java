package io.eigenstep.internal.problem;

import io.eigenstep.FailureReason;
import org.jspecify.annotations.Nullable;

/**
 * Signals that the run cannot take another step. The exception carries a reason and the component or event at fault,
 * but no message or stack trace. The {@code Integrator} converts it into an {@code IntegrationException} for the user.
 */
public final class StepFailureException extends RuntimeException {
    /** The component index that means that no particular component caused the failure. */
    public static final int NO_COMPONENT = -1;

    private static final long serialVersionUID = 1;

    private final FailureReason reason;
    private final int component;
    private final boolean stalled;
    private int event = NO_COMPONENT;
    private boolean floating;
    private int switchIndex = NO_COMPONENT;

    private StepFailureException(FailureReason reason, int component, boolean stalled, @Nullable Throwable cause) {
        super(null, cause, false, false);
        this.reason = reason;
        this.component = component;
        this.stalled = stalled;
    }

    /** Returns an exception for a fatal failure, which a smaller step size cannot fix. */
    public static StepFailureException of(FailureReason reason, int component) {
        return new StepFailureException(reason, component, false, null);
    }

    /**
     * Returns an exception for a stall: the step still fails at the smallest usable step size. The driver may recover
     * by a restart.
     */
    public static StepFailureException stalled(FailureReason reason, int component) {
        return new StepFailureException(reason, component, true, null);
    }

    /** Returns an exception for a singular DAE, whose equations do not determine the given unknown. */
    public static StepFailureException floating(int component) {
        StepFailureException failure = of(FailureReason.SINGULAR_MATRIX, component);
        failure.floating = true;
        return failure;
    }

    /** Returns an exception that wraps an exception thrown by one of the user's functions. */
    public static StepFailureException inUserCode(Exception cause) {
        return new StepFailureException(FailureReason.USER_EXCEPTION, NO_COMPONENT, false, cause);
    }

    /** Returns an exception for chattering of the switch with the given index. */
    public static StepFailureException ofSwitch(int index) {
        StepFailureException failure = of(FailureReason.CHATTERING, NO_COMPONENT);
        failure.switchIndex = index;
        return failure;
    }

    /** Returns the index of the switch that caused the failure, or −1 if no switch did. */
    public int switchIndex() {
        return switchIndex;
    }

    /** Returns an exception that wraps an error reported by a GPU device. */
    public static StepFailureException onDevice(Exception cause) {
        return new StepFailureException(FailureReason.DEVICE_FAILED, NO_COMPONENT, false, cause);
    }

    /**
     * Attributes this failure to the event with the given index, and returns this exception. A cancellation is never
     * attributed to an event.
     */
    public StepFailureException inEvent(int index) {
        event = isCancellation() ? NO_COMPONENT : index;
        return this;
    }

    /** Returns true if the failure's component is an unknown that the equations do not determine. */
    public boolean hasFloatingUnknown() {
        return floating;
    }

    /** Returns the index of the event that caused the failure, or −1 if no event did. */
    public int event() {
        return event;
    }

    public FailureReason reason() {
        return reason;
    }

    /** Returns true if the run was interrupted or reached its time limit. Such a failure must never be retried. */
    public boolean isCancellation() {
        return reason == FailureReason.INTERRUPTED || reason == FailureReason.TIME_LIMIT;
    }

    /** Returns true if one of the user's functions threw an exception. */
    public boolean isInUserCode() {
        return reason == FailureReason.USER_EXCEPTION;
    }

    /** Returns true if singular equations could have caused this failure, and have not been shown to yet. */
    public boolean mayBeDueToSingularity() {
        return !floating
                && (reason == FailureReason.SINGULAR_MATRIX
                        || reason == FailureReason.NEWTON_FAILED
                        || reason == FailureReason.STEP_TOO_SMALL
                        || reason == FailureReason.CHATTERING);
    }

    /** Returns the index of the component that caused the failure, or {@link #NO_COMPONENT}. */
    public int component() {
        return component;
    }

    /**
     * Returns true if the step failed at the smallest usable step size, and false if the failure is fatal. In the first
     * case a restart, which refines the resolution of time, might let the run continue.
     */
    public boolean isStalled() {
        return stalled;
    }
}
