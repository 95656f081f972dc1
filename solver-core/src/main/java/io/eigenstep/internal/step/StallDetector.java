package io.eigenstep.internal.step;

import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * Notices a run that is held at an edge in the state: a threshold at which f switches, or the end of its domain. Every
 * step that reaches the edge fails, and every shorter one is lost in the rounding of the state and succeeds, so the run
 * would creep on for ever.
 */
final class StallDetector {
    /** An honest approach to an edge takes about a hundred failures. */
    private static final int MOST_FAILURES = 1000;

    /** The failures must all lie within this share of the way that is left. */
    private static final double SHARE_OF_WAY = 1e-6;

    private final ErrorNorm norm;
    private int failures;
    private int component;
    private double since;
    private double value;

    StallDetector(ErrorNorm norm) {
        this.norm = norm;
    }

    void restart() {
        failures = 0;
    }

    /** Notes a failed step, and tells whether it ends a long row in which time and the culprit have hardly moved. */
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
