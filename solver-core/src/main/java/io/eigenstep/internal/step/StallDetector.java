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
     * The run counts as stuck once one component has caused this many failed steps at nearly the same time and value.
     * Accepted steps may lie between the failures. A normal approach to a discontinuity of f, or to the edge of its
     * domain, takes about a hundred failures.
     */
    private static final int MAX_FAILURES = 1000;

    /**
     * Failed steps are counted to detect a stuck run. The count restarts if the time has advanced, since the first
     * counted failure, by more than this fraction of the distance to the next breakpoint or target time.
     */
    private static final double MAX_INTERVAL_FRACTION = 1e-6;

    private final ErrorNorm norm;
    /**
     * The length of the current series of failed steps, which one component caused at nearly the same time and value.
     */
    private int failures;

    private int component;
    /** The elapsed time at the start of the first step in the current series of failed steps without progress. */
    private double firstFailureTime;
    /** The value of the component that causes the failures, at the start of the current series of failed steps. */
    private double firstFailureValue;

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
     * @param failedComponent the component that caused the failure
     */
    boolean isStuck(double start, double limit, double[] state, int failedComponent) {
        boolean sameEdge = failures > 0
                && failedComponent == component
                && start - firstFailureTime <= MAX_INTERVAL_FRACTION * (limit - start)
                && Math.abs(state[failedComponent] - firstFailureValue) <= norm.tolerance(failedComponent);
        if (!sameEdge) {
            failures = 0;
            component = failedComponent;
            firstFailureTime = start;
            firstFailureValue = state[failedComponent];
        }
        return ++failures >= MAX_FAILURES;
    }
}
