package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Random;

/**
 * Finds an increment at which central differences of f can be trusted: one at which they agree with those at the next
 * longer one, along an irregular direction. A long one fails where f bends on a small scale, and a short one where f
 * hides large terms.
 */
final class IncrementSearch {
    private static final double RUNG = 8;
    private static final int RUNGS_DOWN = 7;
    private static final int MOST_RUNGS_UP = 40;
    /** The longest increment, over the scale of the state or of the way that it may go. */
    private static final double LONGEST = 1e-2;

    private static final double AGREEMENT = 1e-7;
    /** A worse disagreement says only that there is no derivative. */
    private static final double WORST_DISAGREEMENT = 1e-3;

    private final RunContext run;
    private final BasePoint base;
    private final double[] direction;
    private final double[] point;
    private final double[] lower;
    private final double[] near;
    private final double[] far;
    private double increment;
    private double disagreement;
    private double size;

    IncrementSearch(RunContext run, BasePoint base) {
        this.run = run;
        this.base = base;
        this.direction = new Random(1)
                .doubles(run.size(), -1, 1)
                .map(x -> x + Math.copySign(0.5, x))
                .toArray();
        this.point = new double[run.size()];
        this.lower = new double[run.size()];
        this.near = new double[run.size()];
        this.far = new double[run.size()];
    }

    /** The good increment that is nearest to the given one, or else the best. */
    double find(double first, double reach) {
        increment = first;
        disagreement = Double.POSITIVE_INFINITY;
        size = 0;
        double longest = Math.max(first, LONGEST * reach);
        if (!consider(first) && !responds(longest)) {
            return first;
        }
        double shorter = first;
        double longer = first;
        for (int rung = 1; rung <= MOST_RUNGS_UP && disagreement > AGREEMENT; rung++) {
            shorter /= RUNG;
            longer *= RUNG;
            if (rung <= RUNGS_DOWN) {
                consider(shorter);
            }
            if (longer <= longest && disagreement > AGREEMENT) {
                consider(longer);
            }
        }
        return increment;
    }

    /** How far the differences that were found may be off, as a share of their size. */
    double relativeError() {
        return size > 0 ? disagreement : 0;
    }

    /** The same in the worst row, in the units of the Jacobian. */
    double error() {
        return relativeError() * size;
    }

    private boolean responds(double length) {
        return !difference(length, near) || Vectors.largest(near) != 0;
    }

    /** Returns false if f does not respond at all. */
    private boolean consider(double candidate) {
        if (!difference(candidate, near) || !difference(RUNG * candidate, far)) {
            return true;
        }
        Vectors.addScaled(-1, near, far);
        // A response that is lost in the rounding of f agrees with itself.
        double lost = Math.ulp(1.0) * Vectors.largest(base.slope) / candidate;
        double share = (Vectors.largest(far) + lost) / Vectors.largest(near);
        // Where nothing agrees, the first increment stays.
        if (share < (size == 0 ? disagreement : Math.min(disagreement, WORST_DISAGREEMENT))) {
            increment = candidate;
            disagreement = share;
            size = Vectors.largest(near);
        }
        return Vectors.largest(near) != 0;
    }

    private boolean difference(double length, double[] quotient) {
        try {
            evaluateAt(length, quotient);
            evaluateAt(-length, lower);
        } catch (StepFailureException objection) {
            // The points are of our making, and f may rightly refuse them.
            return false;
        }
        Vectors.addScaled(-1, lower, quotient);
        Vectors.scale(0.5 / length, quotient, quotient);
        return true;
    }

    private void evaluateAt(double length, double[] slope) {
        Vectors.copy(base.state, point);
        Vectors.addScaled(length, direction, point);
        run.evaluate(base.time, point, slope);
    }
}
