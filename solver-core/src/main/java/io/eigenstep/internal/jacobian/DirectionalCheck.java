package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.Evaluation;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Checks a Jacobian by comparing the product J·v with a finite difference of f along one direction v, at the cost of
 * one or two evaluations of f.
 *
 * <p>A Jacobian that is too small makes the Newton iteration diverge, which is noticed. A Jacobian that is far too
 * large, because it is wrong or the problem is no longer stiff, makes the updates tiny, which looks like convergence.
 * This class detects the second case. The iteration gives no warning of it, since a single stalled component is masked
 * in the norm by the others, so the check runs in every step. To keep that cheap, v and J·v are kept in a
 * {@link Perturbation}, and f is evaluated together with the stages; see {@link #anticipate}.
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

    /** The assumed roundoff error of f, relative to the magnitude of its terms. */
    private static final double RHS_ROUNDOFF = 1e-13;

    private final RunContext run;
    private final BasePoint base;
    private final Perturbation perturbation;

    /** The evaluations of f at the state plus the test perturbation, and at the state plus half of it. */
    private final Evaluation[] responses;

    private final RowSweep stallSearch;
    private final RowSweep comparison;
    private final RowSweep measurement;

    /** For each tile of the components, the result of the last sweep; a search gives 1 if it found a row, else 0. */
    private final double[] tileResults;

    // The arguments of the current call, passed to the sweeps in fields so that a call allocates nothing.
    private double @Nullable [] sweepIncrement;
    private double[] sweepRates = {};
    private double sweepGrowth;

    private int[] ignoredRows = {};

    /** Whether the test perturbation v and the product J·v belong to the current Jacobian. */
    private boolean isCacheValid;

    /** Whether the last call of {@link #overestimates} found a row that had to be compared with f. */
    private boolean wasNeeded;

    DirectionalCheck(RunContext run, BasePoint base) {
        int size = run.size();
        this.run = run;
        this.base = base;
        this.perturbation = new Perturbation(run, base);
        this.responses = new Evaluation[] {
            new Evaluation(perturbation.point, new double[size]), new Evaluation(new double[size], new double[size])
        };
        this.stallSearch = run.sweep(this::findStiffRow);
        this.comparison = run.sweep(this::compare);
        this.measurement = run.sweep(this::measureDiscrepancy);
        this.tileResults = new double[comparison.tileCount()];
    }

    /**
     * Returns true if a Jacobian that should be exact disagrees with a directional difference of f by enough to affect
     * the step. In a stiff system, even a small relative error in large entries makes a slow mode appear fast, so that
     * the Newton iteration barely corrects it.
     *
     * @param growth the multiple of the current step size at which the disagreement must affect a step
     */
    boolean isInconsistent(SquareMatrix jacobian, double growth) {
        return discrepancy(jacobian, growth) > MAX_RELATIVE_ERROR;
    }

    /**
     * Returns the largest error in a row of J·v relative to that row of |J||v|, for a new test perturbation v of the
     * state. Only errors that would affect a step of {@code growth} times the current size are counted. A second
     * evaluation of f, at half the distance, separates such errors from the curvature of f. The result is infinite if
     * J·v is grossly overestimated or not finite.
     */
    double discrepancy(SquareMatrix jacobian, double growth) {
        perturbation.choose(jacobian);
        isCacheValid = true;
        double[] point = perturbation.point;
        Vectors.blend(1, point, -0.5, perturbation.direction, responses[1].point, 0, point.length);
        evaluateResponses(2);
        sweepIncrement = null;
        sweepGrowth = growth;
        return overestimatesStiffness() ? Double.POSITIVE_INFINITY : largestResult(measurement);
    }

    private void evaluateResponses(int count) {
        for (int k = 0; k < count; k++) {
            responses[k].time = base.time;
        }
        run.evaluate(responses, count);
    }

    private void measureDiscrepancy(int tile, int from, int to) {
        double[] rhs = base.rhs;
        double[] response = responses[0].rhs;
        double[] halfResponse = responses[1].rhs;
        double[] terms = termsOfRhs();
        double largest = 0;
        for (int i = from; i < to; i++) {
            double whole = response[i] - rhs[i];
            double curvature = 2 * (whole - 2 * (halfResponse[i] - rhs[i]));
            double error = Math.abs(perturbation.prediction[i] - (whole - curvature));
            double unexplained = error - 2 * Math.abs(curvature) - RHS_ROUNDOFF * Math.abs(terms[i]);
            if (unexplained > 0 && affectsStep(sweepGrowth * error, i)) {
                largest = Math.max(largest, unexplained / perturbation.magnitude[i]);
            }
        }
        tileResults[tile] = largest;
    }

    /**
     * Returns an estimate of the magnitude of the terms of f, for its roundoff error: |J||y| with a mass matrix,
     * otherwise f itself.
     */
    private double[] termsOfRhs() {
        return run.system().mass() == null ? base.rhs : perturbation.termsOfRhs;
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
        return base.stepSize * rate > OVERESTIMATE_FACTOR * Math.abs(perturbation.massTimesDirection[row])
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
     * Returns the evaluation of f that {@link #overestimates} will probably need at the current state, because the
     * previous check needed it. Returns null otherwise. The value of f at the state itself need not be known yet.
     */
    @Nullable
    Evaluation anticipate(SquareMatrix jacobian) {
        if (!wasNeeded || !isCacheValid) {
            return null;
        }
        perturbation.followState();
        perturbation.repair(jacobian);
        responses[0].time = base.time;
        return responses[0];
    }

    /**
     * Returns true if some row of the Jacobian is far too large or not finite. Such a large row would make the Newton
     * updates of its component tiny, which looks like convergence.
     *
     * @param increment h times the predictor's derivative, or null if unknown. Rows in which it differs from h f by at
     *     most the error tolerance need no Newton correction, and are skipped
     * @param isEvaluated whether the caller has performed the evaluation from {@link #anticipate} for this state
     */
    boolean overestimates(SquareMatrix jacobian, double @Nullable [] increment, boolean isEvaluated) {
        sweepIncrement = increment;
        wasNeeded = (isEvaluated || updatePerturbation(jacobian)) && anyRowCouldStall(perturbation.prediction);
        if (wasNeeded && !isEvaluated) {
            evaluateResponses(1);
        }
        return wasNeeded ? overestimatesStiffness() : !perturbation.isFinite;
    }

    /** Fits the test perturbation to the current state. Returns false, without the work, if no row can be stiff. */
    private boolean updatePerturbation(SquareMatrix jacobian) {
        if (!isCacheValid) {
            perturbation.choose(jacobian);
            isCacheValid = true;
        } else if (perturbation.followState() || anyRowCouldStall(perturbation.magnitude)) {
            perturbation.repair(jacobian);
        } else {
            return false;
        }
        return true;
    }

    /** Returns whether some row {@link #couldStall}, if the test perturbation changes f by the given amounts. */
    private boolean anyRowCouldStall(double[] rates) {
        sweepRates = rates;
        return largestResult(stallSearch) > 0;
    }

    private void findStiffRow(int tile, int from, int to) {
        int i = from;
        while (i < to && !couldStall(sweepRates[i], i)) {
            i++;
        }
        tileResults[tile] = i < to ? 1 : 0;
    }

    /**
     * Returns whether an overestimated Jacobian could suppress a needed Newton correction in the given row. That
     * requires a row that is stiff according to the Jacobian. If h times the predictor's derivative is known, it must
     * also differ from h f by more than the error tolerance.
     *
     * @param rate the change of that row of f which the Jacobian predicts for the test perturbation
     */
    private boolean couldStall(double rate, int row) {
        double[] increment = sweepIncrement;
        return affectsStep(Math.abs(rate), row)
                && (increment == null
                        || Math.abs(base.stepSize * base.rhs[row] - increment[row])
                                > run.norm().tolerance(row));
    }

    /**
     * Returns true if a row of J·v far exceeds the change of f along the test perturbation v, which must have been
     * evaluated. Only rows that {@link #couldStall} count. The result is also true if J·v is not finite.
     */
    private boolean overestimatesStiffness() {
        return largestResult(comparison) > 0 || !perturbation.isFinite;
    }

    private void compare(int tile, int from, int to) {
        double[] rhs = base.rhs;
        double[] response = responses[0].rhs;
        double[] prediction = perturbation.prediction;
        double[] magnitude = perturbation.magnitude;
        double[] terms = termsOfRhs();
        boolean found = false;
        for (int i = from; i < to; i++) {
            double explained = OVERESTIMATE_FACTOR * Math.abs(response[i] - rhs[i])
                    + CANCELLATION * magnitude[i]
                    + RHS_ROUNDOFF * Math.abs(terms[i]);
            if (Math.abs(prediction[i]) > explained && couldStall(prediction[i], i)) {
                found = true;
            }
        }
        tileResults[tile] = found ? 1 : 0;
    }

    /** Runs a sweep, and returns the largest of the results of its tiles. */
    private double largestResult(RowSweep sweep) {
        sweep.run();
        return Vectors.maxNorm(tileResults);
    }
}
