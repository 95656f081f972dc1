package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Checks a Jacobian by comparing the product J·v with a finite difference of f along one direction v, at the cost of
 * one or two evaluations of f.
 *
 * <p>A Jacobian that is too small makes the Newton iteration diverge, which is noticed. A Jacobian that is far too
 * large, because it is wrong or the problem is no longer stiff, makes the updates tiny, which looks like convergence.
 * This class detects the second case. The iteration gives no warning of it, since a single stalled component is masked
 * in the norm by the others, so the check runs in every step. To keep that cheap, v and J·v are cached for as long as v
 * matches the scale of the state.
 */
final class DirectionalCheck {
    /**
     * The factor by which a row of J·v must exceed the actual change of f to count as overestimated. Also the factor by
     * which h times an error in J·v must exceed the perturbation v for that error to affect the step.
     */
    private static final double OVERSTATEMENT = 8;

    /**
     * The perturbation of a component, as a fraction of its error tolerance: small enough for f to be linear. With a
     * mass matrix, the full tolerance is used instead.
     */
    private static final double SHARE_OF_TOLERANCE = 1e-3;

    /** The minimum perturbation of a component, as a fraction of its magnitude, to stay above roundoff error. */
    private static final double SHARE_OF_SIZE = 1e-11;

    /**
     * The fraction of |J||v| below which a row of the product J·v is the result of cancellation, and so is no evidence
     * that the Jacobian is too large.
     */
    private static final double CANCELLATION = 0.1;

    /** The error allowed in a row of J·v for a Jacobian that should be exact, as a fraction of that row of |J||v|. */
    static final double SLACK = 2e-3;

    /**
     * The factor by which a component of the cached direction may be too large or too small for the current state
     * before a new direction is chosen.
     */
    private static final double MISFIT = 10;

    /** The assumed roundoff error of f, relative to the magnitude of its terms. */
    private static final double ROUNDING_IN_F = 1e-13;

    private final RunContext run;
    private final BasePoint base;
    /** Fixed random multipliers, of either sign and of magnitude 0.5 to 1, for the components of the perturbation. */
    private final double[] pattern;
    private final boolean[] nonNegative;
    private final double[] direction;
    private final double[] point;
    private final double[] response;
    private final double[] halfResponse;
    /** The change of f that the Jacobian predicts for the perturbation v, which is J·v. */
    private final double[] prediction;
    /** The vector |J||v| for the perturbation v, the scale against which errors in J·v are measured. */
    private final double[] magnitude;

    /**
     * The vector |M||v| for the perturbation v, or v itself without a mass matrix. An error in J·v affects the step
     * only if h times the error is large compared with this vector.
     */
    private final double[] inertia;

    /**
     * An estimate of the magnitude of the terms of f, for its roundoff error: |J||y| with a mass matrix, otherwise f
     * itself.
     */
    private double[] terms;

    private int[] ignoredRows = {};

    /** Whether the cached direction and the product J·v belong to the current Jacobian. */
    private boolean isAimed;

    /** Whether the cached product J·v is finite. */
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
        // Random, so that no difference stencil maps the direction to zero. The fixed seed makes runs reproducible.
        Random random = new Random(1);
        for (int j = 0; j < size; j++) {
            pattern[j] = (random.nextBoolean() ? 0.5 : -0.5) * (1 + random.nextDouble());
        }
    }

    /**
     * Returns true if a Jacobian that should be exact at the base point disagrees with f by enough to affect the step.
     * In a stiff system, even a small relative error in large entries makes a slow direction appear fast and stalls it.
     */
    boolean contradicts(SquareMatrix jacobian) {
        return discrepancy(jacobian, 1) > SLACK;
    }

    /**
     * Returns the largest error in a row of J·v relative to that row of |J||v|, counting only errors that would affect
     * a step of {@code growth} times the current size. A second evaluation of f, at half the distance, separates such
     * errors from the curvature of f. The result is infinite if J·v is grossly overestimated or not finite.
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

    /** Excludes the given rows, in ascending order, from all later checks. Replaces any rows excluded before. */
    void ignore(int[] rows) {
        ignoredRows = rows;
    }

    /** Returns whether the row is checked and a term of the given magnitude in J·v would affect the step there. */
    private boolean matters(double rate, int row) {
        return base.stepSize * rate > OVERSTATEMENT * Math.abs(inertia[row])
                && Arrays.binarySearch(ignoredRows, row) < 0;
    }

    /** Invalidates the cached product J·v. Call this when the Jacobian has changed. */
    void forget() {
        isAimed = false;
    }

    /**
     * Returns true if some row of the Jacobian is not finite, or is so much too large that the Newton iteration would
     * stall in that component.
     *
     * @param increment h times the predictor's derivative, or null if unknown. Rows where h f is within the tolerance
     *     of it need no correction and are skipped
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

    /** Returns whether a row is stiff according to the Jacobian and may need a correction in this step. */
    private boolean couldStall(int row, double @Nullable [] increment) {
        return matters(Math.abs(prediction[row]), row)
                && (increment == null
                        || Math.abs(base.stepSize * base.slope[row] - increment[row])
                                > run.norm().tolerance(row));
    }

    /** Returns the nominal magnitude of the perturbation of component j at the current state. */
    private double reach(int j) {
        double share = run.system().mass() == null ? SHARE_OF_TOLERANCE : 1;
        return Math.max(share * run.norm().tolerance(j), SHARE_OF_SIZE * Math.abs(base.state[j]));
    }

    /**
     * Recomputes the perturbed point from the current state and the cached direction.
     *
     * @return false if the direction no longer matches the scale of the state, or takes a component across zero
     */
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

    /**
     * Returns whether the perturbation takes component j across zero, where f may have a kink. A component declared
     * non-negative may cross upwards, because tiny values of such components often change sign.
     */
    private boolean crossesZero(int j) {
        return nonNegative[j] ? point[j] <= 0 && direction[j] < 0 : (point[j] < 0) != (base.state[j] < 0);
    }

    /**
     * Chooses a new perturbation v of the state and computes J·v. Components near zero are perturbed away from zero,
     * and upwards if they are declared non-negative.
     */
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

    /**
     * Evaluates f at the perturbed point, and returns true if J·v is not finite or far exceeds the actual change of f
     * in a row that could stall.
     */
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
