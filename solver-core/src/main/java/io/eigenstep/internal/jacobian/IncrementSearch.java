package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Random;

/**
 * Selects the increment for a central-difference Jacobian. An increment is accepted if the directional difference of f
 * along a fixed random vector agrees with that for the next larger increment in a geometric sequence.
 *
 * <p>Too large an increment fails where f is nonlinear on a small scale. Too small an increment fails where large terms
 * cancel inside f and cause roundoff error.
 */
final class IncrementSearch {
    /** The candidate finite-difference increments form a geometric sequence with this ratio. */
    private static final double RATIO = 8;

    /** The largest number of candidate increments below the starting one that the search tries. */
    private static final int MAX_DECREASES = 7;
    /** The largest number of candidate increments above the starting one that the search tries. */
    private static final int MAX_INCREASES = 40;
    /**
     * The upper limit on the candidate finite-difference increments, as a fraction of the {@code maxDistance} given to
     * {@link #find}. That distance is the larger of the magnitude of the state and how far the state may move. The
     * starting increment is tried even if it exceeds this limit.
     */
    private static final double MAX_RELATIVE_INCREMENT = 1e-2;

    /**
     * Each candidate increment is tested by comparing its difference quotient of f with that for the next larger
     * increment. The search stops once their relative discrepancy is at most this value.
     */
    private static final double AGREEMENT = 1e-7;
    /**
     * Each candidate increment is tested by comparing its difference quotient of f with that for the next larger
     * increment. If their relative discrepancy reaches this value, f is taken to have no derivative at that scale. Such
     * a candidate is kept only if there is no usable earlier one.
     */
    private static final double MAX_DISAGREEMENT = 1e-3;

    private final RunContext run;
    private final BasePoint base;
    private final double[] direction;
    private final double[] point;
    private final double[] lower;
    private final double[] near;
    private final double[] far;
    private double increment;
    /**
     * The relative discrepancy between the difference quotients of f for the best increment so far and for the next
     * larger one. Infinite while there is no usable increment.
     */
    private double disagreement;
    /**
     * The maximum norm of the central difference quotient of f for the best increment so far, or 0 if there is none.
     */
    private double magnitude;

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

    /**
     * Returns the central-difference increment nearest to {@code first} whose difference quotient agrees with that of
     * the next larger candidate. If there is none, returns the best increment tried.
     *
     * @param maxDistance the larger of the scale of the state and the distance that the state may move; it bounds the
     *     increment
     */
    double find(double first, double maxDistance) {
        increment = first;
        disagreement = Double.POSITIVE_INFINITY;
        magnitude = 0;
        double longest = Math.max(first, MAX_RELATIVE_INCREMENT * maxDistance);
        if (!consider(first) && !responds(longest)) {
            return first;
        }
        double shorter = first;
        double longer = first;
        for (int level = 1; level <= MAX_INCREASES && disagreement > AGREEMENT; level++) {
            shorter /= RATIO;
            longer *= RATIO;
            if (level <= MAX_DECREASES) {
                consider(shorter);
            }
            if (longer <= longest && disagreement > AGREEMENT) {
                consider(longer);
            }
        }
        return increment;
    }

    /** Returns the estimated relative error of central differences with the increment from the last {@link #find}. */
    double relativeError() {
        return magnitude > 0 ? disagreement : 0;
    }

    /**
     * Returns the estimated absolute error, in the worst row, of central differences with the increment from the last
     * {@link #find}. It has the units of the Jacobian.
     */
    double error() {
        return relativeError() * magnitude;
    }

    private boolean responds(double length) {
        return !difference(length, near) || Vectors.maxNorm(near) != 0;
    }

    /**
     * Tests a candidate increment, and keeps it if it is the best so far.
     *
     * @return false if the central difference of f is exactly zero in all components
     */
    private boolean consider(double candidate) {
        if (!difference(candidate, near) || !difference(RATIO * candidate, far)) {
            return true;
        }
        Vectors.addScaled(-1, near, far);
        // The quotients for this increment and the next larger one can agree merely because both are lost in the
        // roundoff error of f. That error is therefore added to their gap.
        double roundoff = Math.ulp(1.0) * Vectors.maxNorm(base.rhs) / candidate;
        double relativeGap = (Vectors.maxNorm(far) + roundoff) / Vectors.maxNorm(near);
        // Keep the first candidate whose gap is finite. A later candidate replaces the best so far only if its gap is
        // both smaller and below MAX_DISAGREEMENT.
        if (relativeGap < (magnitude == 0 ? disagreement : Math.min(disagreement, MAX_DISAGREEMENT))) {
            increment = candidate;
            disagreement = relativeGap;
            magnitude = Vectors.maxNorm(near);
        }
        return Vectors.maxNorm(near) != 0;
    }

    private boolean difference(double length, double[] quotient) {
        try {
            evaluateAt(length, quotient);
            evaluateAt(-length, lower);
        } catch (StepFailureException failure) {
            // The points are artificial, so f may legitimately throw there.
            return false;
        }
        Vectors.addScaled(-1, lower, quotient);
        Vectors.scale(0.5 / length, quotient, quotient);
        return true;
    }

    private void evaluateAt(double length, double[] rhs) {
        Vectors.copy(base.state, point);
        Vectors.addScaled(length, direction, point);
        run.evaluate(base.time, point, rhs);
    }
}
