package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * Continues the Newton iteration of a one-stage method until the updates are at the level of roundoff error.
 *
 * <p>A bound that holds for the exact solution of the stage equation, such as contractivity, then also holds for the
 * computed solution, whatever the tolerance. Updates are measured in the maximum norm, relative to the state.
 */
final class RoundoffRefinement {
    /**
     * The fraction of its initial norm to which an iterative linear solver must reduce the residual, in each Newton
     * iteration of the refinement.
     */
    static final double LINEAR_REDUCTION = 1e-4;

    /**
     * The estimated remaining Newton error, relative to the maximum norm of the state, at or below which the refinement
     * has converged.
     */
    private static final double ROUNDOFF = 2 * Math.ulp(1.0);

    /**
     * The size of a Newton update, relative to the maximum norm of the state, up to which slow convergence is
     * attributed to roundoff error in f. No new Jacobian is evaluated for such updates, since it would not help.
     */
    private static final double TYPICAL_NOISE = 1e-14;

    /**
     * The largest relative Newton update that is accepted as roundoff error in f once the updates have stopped
     * shrinking. A larger update makes the refinement fail. It suffices that the update is this small relative to
     * either the maximum norm of the state or, in the root mean square, |yᵢ| + atolᵢ/rtol.
     */
    private static final double MAX_NOISE = 1e-10;

    /**
     * The convergence rate (ratio of successive Newton updates) above which a new Jacobian and factorization are
     * cheaper than further iterations. A refinement evaluates at most one new Jacobian, and none for updates at the
     * level of {@link #TYPICAL_NOISE}.
     */
    private static final double SLOW_RATE = 0.03;

    /**
     * The convergence rate (ratio of successive Newton updates) above which the iteration counts as stalled. The
     * refinement then ends, unless a new Jacobian is still to be tried; see {@link #SLOW_RATE}.
     */
    private static final double STALLED_RATE = 0.8;

    private static final int MAX_ITERATIONS = 60;

    private final Stages stages;
    private final ErrorNorm norm;

    RoundoffRefinement(Stages stages, ErrorNorm norm) {
        this.stages = stages;
        this.norm = norm;
    }

    /**
     * Iterates from the current corrections, with at most one new Jacobian.
     *
     * @return true if the updates reached roundoff level; false if the iteration failed, stalled earlier or hit its
     *     limit
     */
    boolean run(NewtonIteration iteration) {
        boolean jacobianUpdated = false;
        double previous = Double.NaN;
        for (int count = 0; count < MAX_ITERATIONS && iteration.advance(); count++) {
            double update = Vectors.maxNorm(stages.change);
            double scale = Vectors.maxNorm(stages.points[0]);
            double rate = update / previous;
            previous = update;
            if (update * (rate < 0.5 ? 2 * rate : 1) <= ROUNDOFF * scale) {
                return true;
            }
            if (rate > SLOW_RATE && !jacobianUpdated && update > TYPICAL_NOISE * scale) {
                if (!iteration.updateJacobian()) {
                    return false;
                }
                jacobianUpdated = true;
                previous = Double.NaN;
            } else if (rate > STALLED_RATE) {
                // A state far below its tolerance may result from cancellation of larger terms, so also accept an
                // update that is tiny relative to |y| + atol/rtol.
                return update <= MAX_NOISE * scale || norm.of(stages.change) * norm.relative() <= MAX_NOISE;
            }
        }
        return false;
    }
}
