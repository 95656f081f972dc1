package io.eigenstep.internal.step;

import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * Detects a run that is stuck at a boundary in state space: a threshold at which f switches, or the edge of the domain
 * of f.
 *
 * <p>Every step that reaches the boundary fails, while every shorter step changes the state by less than roundoff error
 * and succeeds. Without this check the run would continue indefinitely in tiny steps.
 */
final class StallDetector {
    /**
     * The number of failed steps at one place at which the run counts as stuck. A normal approach to a boundary takes
     * about a hundred failures.
     */
    private static final int MOST_FAILURES = 1000;

    /**
     * Failed steps count as being at one place only while time has advanced by at most this fraction of the remaining
     * interval since the first of them.
     */
    private static final double SHARE_OF_WAY = 1e-6;

    private final ErrorNorm norm;
    private int failures;
    private int component;
    /** The elapsed time of the first failure in the current series. */
    private double since;
    /** The value of the failing component at the first failure in the current series. */
    private double value;

    StallDetector(ErrorNorm norm) {
        this.norm = norm;
    }

    void restart() {
        failures = 0;
    }

    /**
     * Records a failed step, and returns true if the run is stuck: a long series of failures has been caused by one
     * component, while neither that component nor the time has changed significantly.
     *
     * @param start the elapsed time at the start of the failed step
     * @param culprit the component that caused the failure
     */
    boolean isHeld(double start, double limit, double[] state, int culprit) {
        boolean sameEdge = failures > 0
                && culprit == component
                && start - since <= SHARE_OF_WAY * (limit - start)
                && Math.abs(state[culprit] - value) <= norm.tolerance(culprit);
        if (!sameEdge) {
            failures = 0;
            component = culprit;
            since = start;
            value = state[culprit];
        }
        return ++failures >= MOST_FAILURES;
    }
}
