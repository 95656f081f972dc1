package io.eigenstep;

/** The reason for an {@link IntegrationException}. Later releases may add constants. */
public enum FailureReason {
    /**
     * The right-hand side or the state is NaN or infinite, and reducing the step size did not help. This reason is also
     * given if an event function or an event's state reset produced such a value.
     */
    NON_FINITE,

    /** No representable step size meets the tolerance. The most common cause is a solution that blows up. */
    STEP_TOO_SMALL,

    /** The Newton iteration did not converge at the smallest possible step size, or at the fixed step size. */
    NEWTON_FAILED,

    /**
     * The Newton iteration matrix was singular at the smallest possible step size, or at the fixed step size. This
     * reason is also given if the equations of a DAE do not determine some unknown, which is then the
     * {@link IntegrationException#component}.
     */
    SINGULAR_MATRIX,

    /** A component that was declared non-negative is driven below zero by the equations, or by an event's reset. */
    NEGATIVE_COMPONENT,

    /** The number of accepted steps reached the limit set by {@link Solver.Builder#maxSteps}. */
    TOO_MANY_STEPS,

    /** The steps and events stored for a {@link Solution} take up, by estimate, half of the maximum heap size. */
    SOLUTION_TOO_LARGE,

    /** A user-supplied function threw an exception, which is the cause of the {@link IntegrationException}. */
    USER_EXCEPTION,

    /** The matrices do not fit in the heap, given a Jacobian structure that became known only during the run. */
    MATRIX_TOO_LARGE,

    /**
     * The {@link CircleCondition} that the contractivity guarantee requires does not hold, or the Jacobian contradicts
     * the radius declared with {@link Contractivity#withRadius}.
     */
    NOT_CONTRACTIVE,

    /**
     * An {@link Event} fires at ever shorter intervals (Zeno behaviour), as when a bouncing ball comes to rest, and the
     * run cannot advance past the accumulation point.
     */
    EVENTS_PILE_UP,

    /**
     * No consistent state of a DAE was found. One cause is that no state near the given one satisfies the algebraic
     * equations. The other is an index above 1 that was not declared with {@link Problem#withIndexTwo} or
     * {@link Problem#withIndexThree}.
     */
    INCONSISTENT_STATE,

    /** The thread that drives the run was interrupted. The thread's interrupt status remains set. */
    INTERRUPTED,

    /** The run reached its {@link Solver.Builder#timeLimit time limit}. */
    TIME_LIMIT,

    /** A GPU or its driver reported an error. */
    DEVICE_FAILED,

    /**
     * The right-hand side jumps at a threshold in the state, and drives the solution back to that threshold from both
     * sides. The steps cross it again and again, and time hardly advances. The solver follows such a motion only along
     * a declared {@link Switching switch}, and not always there.
     */
    CHATTERING
}
