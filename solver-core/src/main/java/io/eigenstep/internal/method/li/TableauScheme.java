package io.eigenstep.internal.method.li;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.step.BackValues;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.StepAttempt;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Computes the steps of a {@link LiMethod}. The coefficients are constant: after a change of the step size, each
 * equally spaced back value is interpolated from the nearest step points in {@link BackValues}.
 *
 * <p>With y the back values and P any prediction of the stages, the stage equations Y = hC₁₁F + C₁₂y are written for
 * the corrections E = Y − P as E = C₁₁ (hF(P + E) − C₁₁⁻¹(P − C₁₂y)), which is the form that the Newton solver expects.
 * The new solution value is computed as αᵀy + γᵀC₁₁⁻¹(Y − C₁₂y), because evaluating f at the stages would amplify the
 * error of the Newton iteration.
 */
final class TableauScheme implements FixedStepScheme {
    /**
     * The maximum number of Newton iterations for a step when the step size is adaptive. It is higher than for a
     * multistep formula, because the stages can lie several steps away from the step points and are predicted less
     * accurately.
     */
    private static final int NEWTON_ROUNDS = 7;

    private final LiMethod method;
    private final Coefficients formula;
    private final StepAttempt attempt;
    private final int newtonRounds;
    private final boolean onGrid;
    private final BackValues points;
    /**
     * The indices, counted from the oldest, of the back values that have a nonzero coefficient. The newest back value
     * is left out, because all sums are formed from differences to it.
     */
    private final int[] used;

    /** For each index in {@link #used}, that back value minus the newest state. */
    private final double[][] backDepartures;
    /** The implicit part Y − C₁₂y of each stage, that is, the stage minus the contribution of the back values. */
    private final double[][] implicitParts;
    /**
     * For each stage of the last step, the stage minus its polynomial prediction. The next step has nearly the same
     * prediction errors, so they are added to its predictor.
     */
    private final double[][] misses;

    /** The change yₙ₊₁ − yₙ of the solution over the attempted step. */
    private final double[] rise;
    private final double earliestNode;
    private final double latestNode;
    /**
     * The degree of the polynomial that predicts the stages. The stages are accurate only to the stage order, so a
     * higher degree would predict no better.
     */
    private final int predictionDegree;

    /** The size of the step in which {@link #misses} was measured, or 0 if those errors must not be used. */
    private double stepOfMisses;
    /** Whether the attempted step fell back on the damped Newton iteration, which starts from a different predictor. */
    private boolean insisted;

    /**
     * Creates a scheme for the tableau of the given method.
     *
     * @param onGrid whether the step size is fixed. If so, the step points are used directly as back values, without
     *     interpolation, so that every step is exactly a step of Li's method.
     */
    TableauScheme(LiMethod method, StepAttempt attempt, boolean onGrid) {
        int size = attempt.run().size();
        this.method = method;
        this.formula = method.formula;
        this.attempt = attempt;
        this.newtonRounds = onGrid ? FixedStepper.NEWTON_ROUNDS : NEWTON_ROUNDS;
        this.onGrid = onGrid;
        this.points = new BackValues(size, method.depth());
        this.used = IntStream.range(0, formula.stepCount() - 1)
                .filter(j -> formula.alpha()[j] != 0
                        || Arrays.stream(formula.backRows()).anyMatch(row -> row[j] != 0))
                .toArray();
        this.backDepartures = new double[used.length][size];
        this.implicitParts = new double[formula.stageCount()][size];
        this.misses = new double[formula.stageCount()][size];
        this.rise = new double[size];
        this.earliestNode = Arrays.stream(formula.nodes()).min().orElseThrow();
        this.latestNode = Arrays.stream(formula.nodes()).max().orElseThrow();
        this.predictionDegree = Math.max(1, method.stageOrder);
        attempt.iterationMatrix().preferFresh();
        attempt.newton().expect(method.matrix, onGrid ? 1 : attempt.run().norm().attainable(method.noiseGain()));
    }

    BackValues points() {
        return points;
    }

    /** Returns how far ahead of the start of a step f is evaluated, in step sizes, and at least 1. */
    double lookahead() {
        return Math.max(1, latestNode);
    }

    /**
     * Returns the largest step size for which all back values lie within the range of the stored step points, and no
     * stage lies before the last restart (elapsed time zero).
     */
    double longestStep() {
        double span = time() - points.time(points.count() - 1);
        double byBackValues = formula.stepCount() > 1 ? span / (formula.stepCount() - 1) : Double.POSITIVE_INFINITY;
        return earliestNode < 0 ? Math.min(byBackValues, time() / -earliestNode) : byBackValues;
    }

    @Override
    public boolean canStep(double end, double limit, boolean whole) {
        double stepSize = end - time();
        double slack = onGrid ? FixedStepper.SNAP * stepSize : 0;
        return (whole || formula.stepCount() == 1)
                && stepSize <= longestStep() + 2 * slack
                && (latestNode <= 1 || time() + latestNode * stepSize <= limit + slack);
    }

    @Override
    public void restart(double time, double[] y) {
        points.truncate(0);
        seed(time, y);
    }

    @Override
    public int startingValues() {
        return formula.stepCount() - 1;
    }

    @Override
    public int startingSteps() {
        return method.reach();
    }

    @Override
    public void seed(double time, double[] y) {
        points.add(time, y);
        stepOfMisses = 0;
    }

    @Override
    public boolean attempt(double end) {
        double stepSize = end - time();
        for (int k = 0; k < used.length; k++) {
            int back = formula.stepCount() - 1 - used[k];
            if (onGrid) {
                points.departureOf(back, backDepartures[k]);
            } else {
                points.departureAt(-back * stepSize, method.degree, backDepartures[k]);
            }
        }
        predict(stepSize, predictionDegree, carriedShare(stepSize));
        NewtonSolver.Outcome outcome = attempt.newton().solve(method.matrix, time(), stepSize, newtonRounds);
        insisted = onGrid && outcome != NewtonSolver.Outcome.CONVERGED && outcome != NewtonSolver.Outcome.SINGULAR;
        if (insisted) {
            // Predict by a constant. If the step size does not resolve the solution, a polynomial through the back
            // values can be far off.
            predict(stepSize, 0, 0);
            outcome = attempt.newton().insist(method.matrix) ? NewtonSolver.Outcome.CONVERGED : outcome;
        }
        if (!attempt.converged(outcome)) {
            return false;
        }
        for (int i = 0; i < implicitParts.length; i++) {
            Vectors.addScaled(1, attempt.stages().correction(i), implicitParts[i]);
        }
        Vectors.combine(method.stageWeights, implicitParts, implicitParts.length, rise);
        addBackValues(1, formula.alpha(), rise);
        Vectors.add(state(), rise, attempt.state());
        return attempt.isFinite(attempt.state());
    }

    /**
     * Predicts the stages by polynomials of the given degree, plus {@code errorScale} times the prediction errors of
     * the last step.
     */
    private void predict(double stepSize, int degree, double carried) {
        Stages stages = attempt.stages();
        for (int i = 0; i < implicitParts.length; i++) {
            points.departureAt(formula.nodes()[i] * stepSize, degree, implicitParts[i]);
            Vectors.addScaled(carried, misses[i], implicitParts[i]);
            Vectors.add(state(), implicitParts[i], stages.prediction(i));
            addBackValues(-1, formula.backRows()[i], implicitParts[i]);
        }
        for (int i = 0; i < implicitParts.length; i++) {
            Vectors.combine(method.inverse[i], implicitParts, implicitParts.length, stages.predictedIncrement(i));
        }
    }

    /**
     * Returns the factor that rescales the prediction errors of the last step to the given step size, or 0 if none are
     * available.
     */
    private double carriedShare(double stepSize) {
        return stepOfMisses == 0 ? 0 : Math.pow(stepSize / stepOfMisses, predictionDegree + 1);
    }

    private void addBackValues(double sign, double[] weights, double[] target) {
        for (int k = 0; k < used.length; k++) {
            Vectors.addScaled(sign * weights[used[k]], backDepartures[k], target);
        }
    }

    /**
     * Computes hQ′ at the end of the attempted step, where Q is the polynomial through the new solution value and the
     * most recent step points.
     */
    void slopeAtEnd(double end, double[] increment) {
        points.slopeAfter(end - time(), rise, method.degree, increment);
    }

    /**
     * Estimates the interpolation error of the dense output within the attempted step. The estimate is the highest term
     * of the interpolation polynomial at the middle of the step, and so is conservative.
     */
    void errorWithin(double end, double[] error) {
        points.highestTermAfter(end - time(), rise, method.degree, error);
    }

    @Override
    public boolean commit(double end) {
        double stepSize = end - time();
        if (!attempt.settle(time(), end, rise)) {
            return false;
        }
        double carried = carriedShare(stepSize);
        for (int i = 0; i < misses.length; i++) {
            Vectors.scale(carried, misses[i], misses[i]);
            Vectors.addScaled(1, attempt.stages().correction(i), misses[i]);
        }
        points.add(end, attempt.state());
        stepOfMisses = insisted ? 0 : stepSize;
        return true;
    }

    @Override
    public double time() {
        return points.time(0);
    }

    @Override
    public double[] state() {
        return points.state(0);
    }

    @Override
    public void interpolate(double time, double[] y) {
        points.interpolate(time, method.degree, y);
    }

    @Override
    public Interpolant keep() {
        return points.keep(method.degree);
    }
}
