package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * Goes on with a single stage until its updates are rounding. A bound that holds for the solution of the stage equation
 * then holds for the computed one, whatever the tolerance. Sizes are in the maximum norm, as shares of the state.
 */
final class RoundoffRefinement {
    /** What an iterative solver may leave of each residual. */
    static final double LINEAR_REDUCTION = 1e-4;

    private static final double ROUNDING = 2 * Math.ulp(1.0);

    /** Below this, updates that stop falling are the rounding of f, and no new Jacobian would help. */
    private static final double USUAL_NOISE = 1e-14;

    /** Up to this they are taken for that too, once a new Jacobian has not helped. */
    private static final double LARGEST_NOISE = 1e-10;

    /** At a slower rate than this, a factorization is cheaper than the rounds. */
    private static final double SLOW_RATE = 0.03;

    private static final double STALLED_RATE = 0.8;
    private static final int MOST_ROUNDS = 60;

    private final Stages stages;
    private final ErrorNorm norm;

    RoundoffRefinement(Stages stages, ErrorNorm norm) {
        this.stages = stages;
        this.norm = norm;
    }

    boolean run(NewtonIteration iteration) {
        boolean renewed = false;
        double previous = Double.NaN;
        for (int round = 0; round < MOST_ROUNDS && iteration.advance(); round++) {
            double update = Vectors.largest(stages.change);
            double scale = Vectors.largest(stages.points[0]);
            double rate = update / previous;
            previous = update;
            if (update * (rate < 0.5 ? 2 * rate : 1) <= ROUNDING * scale) {
                return true;
            }
            if (rate > SLOW_RATE && !renewed && update > USUAL_NOISE * scale) {
                if (!iteration.renew()) {
                    return false;
                }
                renewed = true;
                previous = Double.NaN;
            } else if (rate > STALLED_RATE) {
                // A state that is still far below its tolerance can be the difference of larger terms.
                return update <= LARGEST_NOISE * scale || norm.of(stages.change) * norm.relative() <= LARGEST_NOISE;
            }
        }
        return false;
    }
}
