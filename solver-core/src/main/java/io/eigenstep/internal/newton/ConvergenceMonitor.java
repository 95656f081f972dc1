package io.eigenstep.internal.newton;

/**
 * The Newton convergence test: decides after each iteration whether to accept, continue or abort.
 *
 * <p>The iteration has converged when the norm of the update times the estimated convergence rate is a small fraction
 * of the error tolerance. The rate is carried over from earlier steps, so a single iteration often suffices. All norms
 * are weighted so that 1 is the error tolerance.
 */
final class ConvergenceMonitor {
    /** The result of the convergence test after one Newton iteration. */
    enum Verdict {
        CONVERGED,
        CONTINUE,
        /** The iteration diverges, or its update is not finite. */
        FAILED
    }

    /**
     * The Newton error that is accepted, as a fraction of the error tolerance. It must be small because it enters later
     * local error estimates as noise.
     */
    private static final double TOLERANCE = 0.05;

    /**
     * The residual norm at which an iterative linear solver may stop, as a fraction of the error tolerance. It keeps
     * the linear solver's error small compared with the accepted Newton error.
     */
    static final double LINEAR_TOLERANCE = 0.1 * TOLERANCE;

    /**
     * The update norm, as a fraction of the error tolerance, below which the iteration has converged whatever its rate.
     * The ratio of two updates that are only roundoff error is meaningless.
     */
    private static final double NEGLIGIBLE = 1e-3 * TOLERANCE;

    /**
     * The smallest ratio of a new convergence rate estimate to the previous estimate, so that one unusually good
     * iteration cannot lower the estimate too far.
     */
    private static final double RATE_MEMORY = 0.3;

    /**
     * The lower bound on the first convergence rate measured with a new Jacobian. That Jacobian gives much faster
     * convergence in the step where it was evaluated than in the following steps.
     */
    private static final double MIN_FIRST_RATE = 0.03;

    /**
     * The factor by which the estimated convergence rate is increased, up to 1, at the first iteration of each Newton
     * solve. A single iteration cannot measure the rate, so the estimate is carried over from earlier steps, while the
     * Jacobian becomes outdated.
     */
    private static final double RATE_GROWTH_PER_STEP = 1.2;

    /** The factor by which a new Jacobian is assumed to lower the convergence rate, until that is measured again. */
    private static final double NEW_JACOBIAN_GAIN = 0.3;

    /** The convergence rate (ratio of successive update norms) above which the iteration is aborted as divergent. */
    private static final double DIVERGING_RATE = 2;

    /**
     * An inexact linear solve may leave this fraction of the error that the Newton iteration is expected to leave
     * anyway. The forcing term, in the sense of Dembo, Eisenstat and Steihaug (1982), is this multiple of the rate.
     */
    private static final double FORCING_PER_RATE = 0.5;

    /** The largest forcing term: the error of an inexact linear solve as a fraction of the norm of its solution. */
    private static final double MAX_FORCING = 0.05;

    /**
     * The convergence rate, beyond what an inexact linear solve or a change of γ explains, that is attributed to an old
     * Jacobian.
     */
    private static final double OUTDATED_RATE = 0.01;

    /** The estimated convergence rate, the ratio of successive update norms; 1 while it is unknown. */
    private double rate = 1;

    /** Whether the convergence rate has been measured from two successive updates with the current Jacobian. */
    private boolean isMeasured;

    private double previousUpdate;

    /** The error that the linear solver left in the previous update. */
    private double previousLinearError;

    private boolean showsOutdatedJacobian;

    /**
     * Returns whether an update of the given weighted norm is itself within the Newton tolerance, without being
     * multiplied by the convergence rate.
     */
    static boolean isWithinTolerance(double update) {
        return update <= TOLERANCE;
    }

    /** Discards the convergence rate measured in earlier steps, after a failure or a change of the equations. */
    void resetRate() {
        isMeasured = false;
        rate = 1;
    }

    /**
     * Carries the convergence rate over to a new iteration matrix M − γJ. The rate that an old Jacobian causes grows at
     * most in proportion to γ, and a new Jacobian lowers it.
     *
     * @param growth the ratio of the new γ to that of the previous matrix
     */
    void matrixChanged(double growth, boolean hasNewJacobian) {
        if (rate < 1) {
            double expected = rate * Math.max(1, growth) * (hasNewJacobian ? NEW_JACOBIAN_GAIN : 1);
            rate = Math.min(1, Math.max(OUTDATED_RATE, expected));
        }
        isMeasured &= !hasNewJacobian && rate < 1;
    }

    /**
     * Returns the error that the linear solve of the given iteration may leave, as a fraction of the norm of its
     * solution. Only the first update of a step is large enough for that to save work.
     */
    double forcing(int iteration) {
        return iteration == 1 ? Math.min(MAX_FORCING, FORCING_PER_RATE * rate) : 0;
    }

    /** Returns whether the last update was so large, compared with the one before, that a new Jacobian would help. */
    boolean showsOutdatedJacobian() {
        return showsOutdatedJacobian;
    }

    /**
     * Updates the convergence rate estimate and applies the convergence test after one Newton iteration.
     *
     * @param iteration the number of the iteration, counted from 1
     * @param update the weighted norm of this iteration's update
     * @param minRate a lower bound on the convergence rate, such as results from an iteration matrix that was
     *     factorized for another step size; 1 requires the update itself to be within the Newton tolerance
     * @param linearError the weighted norm of the error that an inexact linear solve left in the update
     */
    Verdict test(int iteration, double update, double minRate, double linearError) {
        // A minRate of 1 only disables the rate estimate. A smaller one is the rate that a change of γ causes.
        double explainedRate = OUTDATED_RATE + (minRate < 1 ? minRate : 0);
        showsOutdatedJacobian = iteration > 1 && update > previousLinearError + explainedRate * previousUpdate;
        previousLinearError = linearError;
        if (!Double.isFinite(update)) {
            return Verdict.FAILED;
        }
        if (iteration > 1) {
            rate = Math.max(isMeasured ? RATE_MEMORY * rate : MIN_FIRST_RATE, update / previousUpdate);
            isMeasured = true;
        } else if (rate < 1) {
            rate = Math.min(1, RATE_GROWTH_PER_STEP * rate);
        }
        previousUpdate = update;
        if (update <= NEGLIGIBLE && linearError <= TOLERANCE) {
            return Verdict.CONVERGED;
        }
        if (iteration > 1 && rate > DIVERGING_RATE) {
            return Verdict.FAILED;
        }
        double error = Math.max(update * Math.min(1, Math.max(rate, minRate)), linearError);
        return error <= TOLERANCE ? Verdict.CONVERGED : Verdict.CONTINUE;
    }
}
