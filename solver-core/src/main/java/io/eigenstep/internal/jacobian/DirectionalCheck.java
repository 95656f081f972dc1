package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.RowSweep;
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
     * The margin in two tests of the Jacobian, both of which use a small perturbation v of the state. A row of J·v
     * counts as overestimated only if it exceeds this multiple of the actual change f(y + v) − f(y), in magnitude. An
     * error in a row of J·v counts as affecting the step only if h times the error exceeds this multiple of that row of
     * |M||v|.
     */
    private static final double OVERESTIMATE_FACTOR = 8;

    /**
     * The Jacobian is checked by evaluating f at a slightly perturbed state. This is the nominal perturbation of a
     * component, as a fraction of its error tolerance: small enough for f to be nearly linear. With a mass matrix, the
     * full tolerance is used instead.
     */
    private static final double TOLERANCE_FRACTION = 1e-3;

    /**
     * The lower bound on the nominal perturbation of a component when the Jacobian is checked against f, as a fraction
     * of the component's magnitude. It keeps the perturbation above roundoff error.
     */
    private static final double MIN_RELATIVE_PERTURBATION = 1e-11;

    /**
     * The allowance for cancellation when J·v is compared with the actual change of f, for a small perturbation v of
     * the state. This fraction of each row of |J||v| is added to the threshold above which that row of J·v counts as
     * overestimated. A row whose terms nearly cancel is thus no evidence that the Jacobian is too large.
     */
    private static final double CANCELLATION = 0.1;

    /**
     * The error allowed in a row of J·v, as a fraction of that row of |J||v|, where v is a small perturbation of the
     * state. If an error that affects the step is larger, the user's Jacobian is replaced by finite differences.
     * {@link JacobianProvider} also uses this value as the cap on its threshold for repeating sparsity detection.
     */
    static final double MAX_RELATIVE_ERROR = 2e-3;

    /**
     * The test perturbation of the state is cached between steps. A new one is chosen once any of its components is
     * larger or smaller than the current {@link #perturbationSize} by more than this factor.
     *
     * <p>Also, a component declared non-negative may be perturbed downwards only if it exceeds this multiple of its new
     * perturbation.
     */
    private static final double MAX_SCALE_MISMATCH = 10;

    /** The assumed roundoff error of f, relative to the magnitude of its terms. */
    private static final double RHS_ROUNDOFF = 1e-13;

    /** A finding of {@link #inspect}: the cached perturbation no longer matches the scale of some component. */
    private static final int WRONG_SCALE = 1;

    /** A finding of {@link #inspect}: the cached perturbation takes some component across zero. */
    private static final int CROSSES_ZERO = 2;

    /**
     * A finding of {@link #inspect}: with some signs of the cached perturbation, a row could {@link #couldStall stall}.
     */
    private static final int STIFF_ROW = 4;

    /** Whether the cached test perturbation can serve the current step. */
    private enum Reuse {
        POSSIBLE,
        NOT_POSSIBLE,
        /** No row that needs a Newton correction is stiff, so there is nothing to check. */
        NOT_NEEDED
    }

    private final RunContext run;
    private final BasePoint base;
    /**
     * Fixed random multipliers, of either sign and of magnitude 0.5 to 1. The test perturbation of each component of
     * the state is its multiplier times its {@link #perturbationSize}, except that the sign may be changed near zero.
     */
    private final double[] multipliers;

    private final boolean[] nonNegative;
    /** The test perturbation v of the state, along which J·v is compared with the change of f. */
    private final double[] direction;

    private final double[] point;
    /** The right-hand side f at the state plus the test perturbation. */
    private final double[] response;
    /** The right-hand side f at the state plus half the test perturbation. */
    private final double[] halfResponse;
    /** The change of f that the Jacobian predicts for the perturbation v, which is J·v. */
    private final double[] prediction;
    /** The vector |J||v| for the perturbation v, the scale against which errors in J·v are measured. */
    private final double[] magnitude;

    /**
     * The vector |M||v| for the perturbation v, or v itself without a mass matrix. An error in J·v affects the step
     * only if h times the error is large compared with this vector.
     */
    private final double[] massTimesDirection;

    /**
     * An estimate of the magnitude of the terms of f, for its roundoff error: |J||y| with a mass matrix, otherwise f
     * itself.
     */
    private double[] terms;

    /** The nominal perturbation of a component as a fraction of its error tolerance. */
    private final double toleranceFraction;

    private final RowSweep inspection;
    private final RowSweep comparison;

    /** For each tile of the components, the findings of the last sweep as a set of bits. */
    private final int[] tileFindings;

    /** h times the predictor's derivative, or null if unknown; passed to the sweeps in a field. */
    private double @Nullable [] sweepIncrement;

    private int[] ignoredRows = {};

    /** Whether the cached test perturbation v and the product J·v belong to the current Jacobian. */
    private boolean isCacheValid;

    /** Whether the cached product of the Jacobian and the test perturbation is finite. */
    private boolean isFinite;

    DirectionalCheck(RunContext run, BasePoint base) {
        int size = run.size();
        this.run = run;
        this.base = base;
        this.multipliers = new double[size];
        this.nonNegative = new boolean[size];
        Arrays.stream(run.system().nonNegative()).forEach(j -> nonNegative[j] = true);
        this.direction = new double[size];
        this.point = new double[size];
        this.response = new double[size];
        this.halfResponse = new double[size];
        this.prediction = new double[size];
        this.magnitude = new double[size];
        this.massTimesDirection = run.system().mass() == null ? direction : new double[size];
        this.terms = new double[run.system().mass() == null ? 0 : size];
        this.toleranceFraction = run.system().mass() == null ? TOLERANCE_FRACTION : 1;
        this.inspection = run.sweep(this::inspect);
        this.comparison = run.sweep(this::compare);
        this.tileFindings = new int[inspection.tileCount()];
        // The multipliers are random because a regular perturbation, such as a constant one, could lie in the null
        // space of a discretized differential operator. The fixed seed makes runs reproducible.
        Random random = new Random(1);
        for (int j = 0; j < size; j++) {
            multipliers[j] = (random.nextBoolean() ? 0.5 : -0.5) * (1 + random.nextDouble());
        }
    }

    /**
     * Returns true if a Jacobian that should be exact disagrees with a directional difference of f by enough to affect
     * the step. In a stiff system, even a small relative error in large entries makes a slow mode appear fast, so that
     * the Newton iteration barely corrects it.
     */
    boolean isInconsistent(SquareMatrix jacobian) {
        return discrepancy(jacobian, 1) > MAX_RELATIVE_ERROR;
    }

    /**
     * Returns the largest error in a row of J·v relative to that row of |J||v|, for a new test perturbation v of the
     * state. Only errors that would affect a step of {@code growth} times the current size are counted. A second
     * evaluation of f, at half the distance, separates such errors from the curvature of f. The result is infinite if
     * J·v is grossly overestimated or not finite.
     */
    double discrepancy(SquareMatrix jacobian, double growth) {
        chooseDirection(jacobian);
        if (overestimatesStiffness(null)) {
            return Double.POSITIVE_INFINITY;
        }
        double[] rhs = base.rhs;
        Vectors.addScaled(-0.5, direction, point);
        run.evaluate(base.time, point, halfResponse);
        double largest = 0;
        for (int i = 0; i < rhs.length; i++) {
            double whole = response[i] - rhs[i];
            double curvature = 2 * (whole - 2 * (halfResponse[i] - rhs[i]));
            double error = Math.abs(prediction[i] - (whole - curvature));
            double unexplained = error - 2 * Math.abs(curvature) - RHS_ROUNDOFF * Math.abs(terms[i]);
            if (unexplained > 0 && affectsStep(growth * error, i)) {
                largest = Math.max(largest, unexplained / magnitude[i]);
            }
        }
        return largest;
    }

    /** Excludes the given rows, in ascending order, from all later checks. Replaces any rows excluded before. */
    void ignore(int[] rows) {
        ignoredRows = rows;
    }

    /**
     * Returns whether a change of f by {@code rate} in the given row is large enough to affect the step. For that, h
     * times the change must far exceed that row of |M||v|, where v is the test perturbation of the state. The result is
     * false for rows excluded by {@link #ignore}.
     */
    private boolean affectsStep(double rate, int row) {
        return base.stepSize * rate > OVERESTIMATE_FACTOR * Math.abs(massTimesDirection[row])
                && Arrays.binarySearch(ignoredRows, row) < 0;
    }

    /**
     * Invalidates the cached product of the Jacobian and the test perturbation. Call this when the Jacobian has
     * changed.
     */
    void invalidate() {
        isCacheValid = false;
    }

    /**
     * Returns true if some row of the Jacobian is far too large or not finite. Such a large row would make the Newton
     * updates of its component tiny, which looks like convergence.
     *
     * @param increment h times the predictor's derivative, or null if unknown. Rows in which it differs from h f by at
     *     most the error tolerance need no Newton correction, and are skipped
     */
    boolean overestimates(SquareMatrix jacobian, double @Nullable [] increment) {
        Reuse reuse = isCacheValid ? reuseDirection(increment) : Reuse.NOT_POSSIBLE;
        if (reuse == Reuse.NOT_NEEDED) {
            return !isFinite;
        }
        if (reuse == Reuse.NOT_POSSIBLE) {
            chooseDirection(jacobian);
        }
        for (int i = 0; i < prediction.length; i++) {
            if (couldStall(i, increment)) {
                return overestimatesStiffness(increment);
            }
        }
        return !isFinite;
    }

    /**
     * Returns whether an overestimated Jacobian could suppress a needed Newton correction in the given row. That
     * requires a row that is stiff according to the Jacobian, and in which |h f − increment| exceeds the error
     * tolerance.
     *
     * @param increment h times the predictor's derivative, or null to decide by stiffness alone
     */
    private boolean couldStall(int row, double @Nullable [] increment) {
        return affectsStep(Math.abs(prediction[row]), row) && needsCorrection(row, increment);
    }

    private boolean needsCorrection(int row, double @Nullable [] increment) {
        return increment == null
                || Math.abs(base.stepSize * base.rhs[row] - increment[row])
                        > run.norm().tolerance(row);
    }

    /** Returns the nominal magnitude of the perturbation of component j at the current state. */
    private double perturbationSize(int j) {
        double byTolerance = toleranceFraction * run.norm().tolerance(j);
        double byMagnitude = MIN_RELATIVE_PERTURBATION * Math.abs(base.state[j]);
        return byMagnitude > byTolerance ? byMagnitude : byTolerance;
    }

    /** Recomputes the perturbed point from the current state and the cached direction, and judges whether to use it. */
    private Reuse reuseDirection(double @Nullable [] increment) {
        int found = findInTiles(inspection, increment);
        if ((found & (WRONG_SCALE | STIFF_ROW)) == 0) {
            return Reuse.NOT_NEEDED;
        }
        return (found & (WRONG_SCALE | CROSSES_ZERO)) == 0 ? Reuse.POSSIBLE : Reuse.NOT_POSSIBLE;
    }

    private void inspect(int tile, int from, int to) {
        double[] state = base.state;
        int found = 0;
        for (int j = from; j < to; j++) {
            point[j] = state[j] + direction[j];
            double length = Math.abs(direction[j]);
            double nominal = perturbationSize(j);
            if (length > MAX_SCALE_MISMATCH * nominal || MAX_SCALE_MISMATCH * length < nominal) {
                found |= WRONG_SCALE;
            }
            if (crossesZero(j)) {
                found |= CROSSES_ZERO;
            }
        }
        for (int i = from; i < to && (found & STIFF_ROW) == 0; i++) {
            if (affectsStep(magnitude[i], i) && needsCorrection(i, sweepIncrement)) {
                found |= STIFF_ROW;
            }
        }
        tileFindings[tile] = found;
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
    private void chooseDirection(SquareMatrix jacobian) {
        double[] state = base.state;
        for (int j = 0; j < state.length; j++) {
            double perturbation = multipliers[j] * perturbationSize(j);
            boolean isClear = nonNegative[j]
                    ? state[j] > MAX_SCALE_MISMATCH * Math.abs(perturbation)
                    : Math.abs(state[j]) > Math.abs(perturbation);
            double away = state[j] < 0 && !nonNegative[j] ? -Math.abs(perturbation) : Math.abs(perturbation);
            point[j] = state[j] + (isClear ? perturbation : away);
            direction[j] = point[j] - state[j];
        }
        MassMatrix mass = run.system().mass();
        if (mass != null) {
            mass.matrix().multiply(direction, prediction, massTimesDirection);
            jacobian.multiply(state, prediction, terms);
        }
        jacobian.multiply(direction, prediction, magnitude);
        isFinite = Vectors.firstNonFinite(prediction) < 0;
        isCacheValid = true;
    }

    /**
     * Evaluates f at the state plus the test perturbation v, and returns true if a row of J·v far exceeds the actual
     * change of f. Only rows that are stiff according to J and may need a Newton correction count; see
     * {@link #couldStall}. The result is also true if J·v is not finite.
     */
    private boolean overestimatesStiffness(double @Nullable [] increment) {
        run.evaluate(base.time, point, response);
        if (run.system().mass() == null) {
            terms = base.rhs;
        }
        return findInTiles(comparison, increment) != 0 || !isFinite;
    }

    private void compare(int tile, int from, int to) {
        double[] rhs = base.rhs;
        int found = 0;
        for (int i = from; i < to && found == 0; i++) {
            double explained = OVERESTIMATE_FACTOR * Math.abs(response[i] - rhs[i])
                    + CANCELLATION * magnitude[i]
                    + RHS_ROUNDOFF * Math.abs(terms[i]);
            found = Math.abs(prediction[i]) > explained && couldStall(i, sweepIncrement) ? STIFF_ROW : 0;
        }
        tileFindings[tile] = found;
    }

    /** Runs a sweep, and returns the union of the findings of all tiles. */
    private int findInTiles(RowSweep sweep, double @Nullable [] increment) {
        sweepIncrement = increment;
        sweep.run();
        int found = 0;
        for (int findings : tileFindings) {
            found |= findings;
        }
        return found;
    }
}
