package io.eigenstep.internal.newton;

/** Decides from the sizes of successive updates, in units of the tolerance, when Newton's iteration is over. */
final class ConvergenceMonitor {
    /** The state of the iteration after a round. */
    enum Verdict {
        CONVERGED,
        GO_ON,
        HOPELESS
    }

    /** The error that the iteration may leave. It enters later error estimates as noise, so it must be small. */
    private static final double TOLERANCE = 0.05;

    /** The residual that an iterative linear solver may leave, so that its error is small beside Newton's own. */
    static final double LINEAR_TOLERANCE = 0.1 * TOLERANCE;

    /** An update this small ends the iteration at any rate, since the ratio of two roundings means nothing. */
    private static final double NEGLIGIBLE = 1e-3 * TOLERANCE;

    /** One lucky round lowers the remembered rate by no more than this factor. */
    private static final double RATE_MEMORY = 0.3;

    /** A new Jacobian is far better in its own step than in the next, so the first rate counts as this at least. */
    private static final double LEAST_FIRST_RATE = 0.03;

    /** The Jacobian ages, so the remembered rate rises by this factor in each step, until a round measures it again. */
    private static final double AGEING = 1.2;

    private static final double DIVERGING_RATE = 2;

    private double rate = 1;
    private boolean isMeasured;
    private double previousUpdate;

    static boolean isWithinTolerance(double update) {
        return update <= TOLERANCE;
    }

    /** Drops the rate measured on earlier steps, once it no longer describes the matrix in use. */
    void forgetRate() {
        isMeasured = false;
        rate = 1;
    }

    /**
     * Judges a round.
     *
     * @param round counted from 1
     * @param knownRate a rate below which the iteration cannot be, because its matrix belongs to another step size
     */
    Verdict judge(int round, double update, double knownRate) {
        if (!Double.isFinite(update)) {
            return Verdict.HOPELESS;
        }
        if (round > 1) {
            rate = Math.max(isMeasured ? RATE_MEMORY * rate : LEAST_FIRST_RATE, update / previousUpdate);
            isMeasured = true;
        } else if (rate < 1) {
            rate = Math.min(1, AGEING * rate);
        }
        previousUpdate = update;
        if (update <= NEGLIGIBLE) {
            return Verdict.CONVERGED;
        }
        if (round > 1 && rate > DIVERGING_RATE) {
            return Verdict.HOPELESS;
        }
        return update * Math.min(1, Math.max(rate, knownRate)) <= TOLERANCE ? Verdict.CONVERGED : Verdict.GO_ON;
    }
}
