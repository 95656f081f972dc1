package io.eigenstep.internal.step;

/**
 * Decides whether f must be evaluated at the end of a step, to make sure that the new state lies in the domain of f.
 * The Newton iteration never evaluates f after its last update, and no later step could recover from a state at which f
 * is undefined. The check costs a call of f, so it is made only if f has recently been NaN or infinite, which suggests
 * that the solution is near the edge of its domain.
 */
final class DomainCheck {
    /** The number of steps that are checked after the first non-finite value of f. */
    private static final long FIRST_PERIOD = 32;

    /** The number of steps to check after a non-finite f. It doubles whenever the checks have lapsed too early. */
    private long period = FIRST_PERIOD / 2;

    private long remainingSteps;

    /** Records that f or the state was NaN or infinite in a step attempt. */
    void noteNonFinite() {
        period *= remainingSteps == 0 ? 2 : 1;
        remainingSteps = period;
    }

    /**
     * Returns whether f must be evaluated at the state of the step that is about to be committed. If f is not finite
     * there, the caller must call {@link #noteNonFinite}.
     */
    boolean isDue() {
        boolean isDue = remainingSteps > 0;
        remainingSteps -= isDue ? 1 : 0;
        return isDue;
    }
}
