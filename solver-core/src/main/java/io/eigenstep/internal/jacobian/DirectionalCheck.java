package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Holds a Jacobian against f along one direction, for the price of a call or two.
 *
 * <p>A Jacobian that is too small makes Newton's iteration diverge, which shows. One that is far too large, because it
 * is wrong or because the stiffness has gone since it was made, makes the updates tiny, and that looks like
 * convergence. This probe finds the second kind. Nothing in the iteration tells when to look for it, since a single
 * stalled component hides behind those that move, so it looks in every step. To keep that cheap, the direction and what
 * the Jacobian predicts for it are kept for as long as they suit the state.
 */
final class DirectionalCheck {
    /** A row is overstated when f responds this many times less than the row predicts. */
    private static final double OVERSTATEMENT = 8;

    /** The length of the probe over the tolerance, and over the component: f is linear there, and above rounding. */
    private static final double SHARE_OF_TOLERANCE = 1e-3;

    private static final double SHARE_OF_SIZE = 1e-11;

    /** A prediction below this share of its own terms is the remainder of a cancellation, and proves nothing. */
    private static final double CANCELLATION = 0.1;

    /** An exact row is allowed an error of this share of its terms. */
    static final double SLACK = 2e-3;

    /** A direction is kept while none of its components is this many times too long or too short. */
    private static final double MISFIT = 10;

    private static final double ROUNDING_IN_F = 1e-13;

    private final RunContext run;
    private final BasePoint base;
    private final double[] pattern;
    private final boolean[] nonNegative;
    private final double[] direction;
    private final double[] point;
    private final double[] response;
    private final double[] halfResponse;
    private final double[] prediction;
    private final double[] magnitude;

    /** |M||direction|, beside which h times an error matters or not; without a mass matrix, the direction itself. */
    private final double[] inertia;

    /** The size of the terms of f; without a mass matrix, f itself stands for it. */
    private double[] terms;

    private int[] ignoredRows = {};

    /** Whether the prediction is that of the present Jacobian, and whether it is finite. */
    private boolean isAimed;

    private boolean isFinite;

    DirectionalCheck(RunContext run, BasePoint base) {
        int size = run.size();
        this.run = run;
        this.base = base;
        this.pattern = new double[size];
        this.nonNegative = new boolean[size];
        Arrays.stream(run.system().nonNegative()).forEach(j -> nonNegative[j] = true);
        this.direction = new double[size];
        this.point = new double[size];
        this.response = new double[size];
        this.halfResponse = new double[size];
        this.prediction = new double[size];
        this.magnitude = new double[size];
        this.inertia = run.system().mass() == null ? direction : new double[size];
        this.terms = new double[run.system().mass() == null ? 0 : size];
        // Irregular, so that no stencil annihilates it; seeded, so that every run is the same.
        Random random = new Random(1);
        for (int j = 0; j < size; j++) {
            pattern[j] = (random.nextBoolean() ? 0.5 : -0.5) * (1 + random.nextDouble());
        }
    }

    /**
     * Whether a Jacobian that claims to be exact at the base point is not, by enough to matter in the step. In a stiff
     * system, a small error in large entries makes a slow direction look fast, and stalls it.
     */
    boolean contradicts(SquareMatrix jacobian) {
        return discrepancy(jacobian, 1) > SLACK;
    }

    /**
     * The largest error of a row over the size of its terms, among the errors that would matter in a step so many times
     * as long as the present one. A second call, at half the distance, tells such an error from the curvature of f.
     */
    double discrepancy(SquareMatrix jacobian, double growth) {
        aim(jacobian);
        if (respondsTooLittle(null)) {
            return Double.POSITIVE_INFINITY;
        }
        double[] slope = base.slope;
        Vectors.addScaled(-0.5, direction, point);
        run.evaluate(base.time, point, halfResponse);
        double largest = 0;
        for (int i = 0; i < slope.length; i++) {
            double whole = response[i] - slope[i];
            double curvature = 2 * (whole - 2 * (halfResponse[i] - slope[i]));
            double error = Math.abs(prediction[i] - (whole - curvature));
            double unexplained = error - 2 * Math.abs(curvature) - ROUNDING_IN_F * Math.abs(terms[i]);
            if (unexplained > 0 && matters(growth * error, i)) {
                largest = Math.max(largest, unexplained / magnitude[i]);
            }
        }
        return largest;
    }

    /** Leaves the given rows, which ascend, out of all later verdicts, in place of any given before. */
    void ignore(int[] rows) {
        ignoredRows = rows;
    }

    private boolean matters(double rate, int row) {
        return base.stepSize * rate > OVERSTATEMENT * Math.abs(inertia[row])
                && Arrays.binarySearch(ignoredRows, row) < 0;
    }

    /** Notes that the matrix has changed. */
    void forget() {
        isAimed = false;
    }

    /**
     * Whether some row of the matrix is not finite, or so overstated that it would stall the step.
     *
     * @param increment h P′ of the prediction, if known; a row where h f is within the tolerance of it needs no update
     */
    boolean overstates(SquareMatrix jacobian, double @Nullable [] increment) {
        if (!isAimed || !followsState()) {
            aim(jacobian);
        }
        for (int i = 0; i < prediction.length; i++) {
            if (couldStall(i, increment)) {
                return respondsTooLittle(increment);
            }
        }
        return !isFinite;
    }

    private boolean couldStall(int row, double @Nullable [] increment) {
        return matters(Math.abs(prediction[row]), row)
                && (increment == null
                        || Math.abs(base.stepSize * base.slope[row] - increment[row])
                                > run.norm().tolerance(row));
    }

    /** The length that suits component j. */
    private double reach(int j) {
        double share = run.system().mass() == null ? SHARE_OF_TOLERANCE : 1;
        return Math.max(share * run.norm().tolerance(j), SHARE_OF_SIZE * Math.abs(base.state[j]));
    }

    /** Moves the point along with the state, and returns false if the direction no longer suits that. */
    private boolean followsState() {
        double[] state = base.state;
        for (int j = 0; j < state.length; j++) {
            point[j] = state[j] + direction[j];
            double length = Math.abs(direction[j]);
            double reach = reach(j);
            if (length > MISFIT * reach || MISFIT * length < reach || crossesZero(j)) {
                return false;
            }
        }
        return true;
    }

    /** f may have a kink at zero. A non-negative component may rise through it, as its traces often change sign. */
    private boolean crossesZero(int j) {
        return nonNegative[j] ? point[j] <= 0 && direction[j] < 0 : (point[j] < 0) != (base.state[j] < 0);
    }

    /** Chooses a point near the state, and predicts the response of f. Components near zero move away from it. */
    private void aim(SquareMatrix jacobian) {
        double[] state = base.state;
        for (int j = 0; j < state.length; j++) {
            double move = pattern[j] * reach(j);
            boolean isClear = nonNegative[j] ? state[j] > MISFIT * Math.abs(move) : Math.abs(state[j]) > Math.abs(move);
            double away = state[j] < 0 && !nonNegative[j] ? -Math.abs(move) : Math.abs(move);
            point[j] = state[j] + (isClear ? move : away);
            direction[j] = point[j] - state[j];
        }
        MassMatrix mass = run.system().mass();
        if (mass != null) {
            mass.matrix().multiply(direction, prediction, inertia);
            jacobian.multiply(state, prediction, terms);
        }
        jacobian.multiply(direction, prediction, magnitude);
        isFinite = Vectors.firstNonFinite(prediction) < 0;
        isAimed = true;
    }

    private boolean respondsTooLittle(double @Nullable [] increment) {
        double[] slope = base.slope;
        run.evaluate(base.time, point, response);
        if (run.system().mass() == null) {
            terms = slope;
        }
        for (int i = 0; i < slope.length; i++) {
            double explained = OVERSTATEMENT * Math.abs(response[i] - slope[i])
                    + CANCELLATION * magnitude[i]
                    + ROUNDING_IN_F * Math.abs(terms[i]);
            if (Math.abs(prediction[i]) > explained && couldStall(i, increment)) {
                return true;
            }
        }
        return !isFinite;
    }
}
