package io.eigenstep.internal.method.li;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.StageMatrix;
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
 * <p>Let y be the back values, Y the stages, F the values of f at the stages, and C₁₁, C₁₂, α and γ the tableau's
 * {@link Coefficients}. The stage equations are Y = hC₁₁F + C₁₂y. The Newton solver expects them in terms of the
 * corrections E = Y − P to a prediction P:
 * <pre>E = C₁₁ (hF(P + E) − C₁₁⁻¹(P − C₁₂y)).</pre>
 *
 * <p>The new solution value is computed as αᵀy + γᵀC₁₁⁻¹(Y − C₁₂y), because evaluating f at the stages would amplify
 * the error of the Newton iteration.
 */
final class TableauScheme implements FixedStepScheme {
    /**
     * The basic limit on Newton iterations for a step when the step size is adaptive; reusing a factorization may add
     * extra iterations. It is higher than for a multistep formula, because the stages can lie several steps away from
     * the step points and are predicted less accurately.
     */
    private static final int MAX_NEWTON_ITERATIONS = 7;

    private final LiMethod method;
    private final Coefficients formula;
    private final StageMatrix matrix;
    private final StepAttempt attempt;
    private final int maxNewtonIterations;
    private final boolean fixedStep;
    private final BackValues points;
    /**
     * The indices, counted from the oldest, of the back values (previous solution values) that have a nonzero
     * coefficient in any stage or in the new value. The newest back value is left out, because the other back values
     * enter all sums as differences from it.
     */
    private final int[] usedBackValues;

    /** For each index in {@link #usedBackValues}, that back value minus the newest state. */
    private final double[][] backValueDifferences;
    /** The implicit part of each stage: the stage value minus the contribution of the back values to it. */
    private final double[][] implicitParts;
    /**
     * For each stage of the last step, the converged stage value minus its prediction by the polynomial through the
     * step points. The next step has nearly the same prediction errors, so they are rescaled to its step size and added
     * to its predictor.
     */
    private final double[][] predictionErrors;

    /** The change yₙ₊₁ − yₙ of the solution over the attempted step. */
    private final double[] stateChange;

    private final double earliestNode;
    private final double latestNode;
    /**
     * The degree of the polynomial that predicts the stages. The stages are accurate only to the stage order, so a
     * higher degree would predict no better.
     */
    private final int predictionDegree;

    private final RowSweep completePrediction;
    private final RowSweep formNewState;
    private final RowSweep updatePredictionErrors;

    /** The factor on the {@link #predictionErrors} in the predictor of the attempted step. */
    private double errorScale;

    /**
     * The size of the step in which {@link #predictionErrors} was measured. It is 0 if those errors must not be used,
     * which is the case after a restart, a starting value, or a step solved by damped Newton iteration.
     */
    private double stepOfPredictionErrors;
    /**
     * Whether the attempted step fell back on the damped Newton iteration, which happens only at a fixed step size.
     * That iteration starts with all stages equal to the current state, so its corrections are not valid
     * {@link #predictionErrors}.
     */
    private boolean usedDampedNewton;

    /**
     * Creates a scheme for the tableau of the given method.
     *
     * @param fixedStep whether the step size is fixed. If so, the step points are used directly as back values, without
     *     interpolation, so that every step is exactly a step of Li's method.
     */
    TableauScheme(LiMethod method, StepAttempt attempt, boolean fixedStep) {
        int size = attempt.run().size();
        this.method = method;
        this.formula = method.formula;
        this.matrix = fixedStep ? method.matrix : method.adaptiveMatrix;
        this.attempt = attempt;
        this.maxNewtonIterations = fixedStep ? FixedStepper.MAX_NEWTON_ITERATIONS : MAX_NEWTON_ITERATIONS;
        this.fixedStep = fixedStep;
        this.points = new BackValues(size, method.storedPoints(), attempt.run()::sweep);
        this.usedBackValues = IntStream.range(0, formula.stepCount() - 1)
                .filter(j -> formula.alpha()[j] != 0
                        || Arrays.stream(formula.backRows()).anyMatch(row -> row[j] != 0))
                .toArray();
        this.backValueDifferences = new double[usedBackValues.length][size];
        this.implicitParts = new double[formula.stageCount()][size];
        this.predictionErrors = new double[formula.stageCount()][size];
        this.stateChange = new double[size];
        this.earliestNode = Arrays.stream(formula.nodes()).min().orElseThrow();
        this.latestNode = Arrays.stream(formula.nodes()).max().orElseThrow();
        this.predictionDegree = Math.max(1, method.stageOrder);
        this.completePrediction = attempt.run().sweep(this::completePrediction);
        this.formNewState = attempt.run().sweep(this::formNewState);
        this.updatePredictionErrors = attempt.run().sweep(this::updatePredictionErrors);
        if (fixedStep) {
            attempt.iterationMatrix().preferFreshFactorization();
            attempt.newton().prepare(matrix);
        } else {
            attempt.iterationMatrix().preferFreshFactorizationAndJacobian();
            attempt.newton().prepare(matrix, attempt.run().norm().attainableTightening(method.noiseGain()));
        }
    }

    BackValues points() {
        return points;
    }

    /**
     * Returns how far beyond the start of a step the tableau evaluates f, in units of the step size. The result is at
     * least 1.
     */
    double lookahead() {
        return Math.max(1, latestNode);
    }

    /**
     * Returns the largest step size for which all back values lie within the range of the stored step points. If the
     * tableau has a negative node, the result is also small enough that no stage lies before the last restart (elapsed
     * time zero).
     */
    double longestStep() {
        double span = time() - points.time(points.count() - 1);
        double byBackValues = formula.stepCount() > 1 ? span / (formula.stepCount() - 1) : Double.POSITIVE_INFINITY;
        return earliestNode < 0 ? Math.min(byBackValues, time() / -earliestNode) : byBackValues;
    }

    @Override
    public boolean canStep(double end, double limit, boolean whole) {
        double stepSize = end - time();
        double slack = fixedStep ? FixedStepper.GRID_TOLERANCE * stepSize : 0;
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
        return method.historySteps();
    }

    @Override
    public void seed(double time, double[] y) {
        points.add(time, y);
        stepOfPredictionErrors = 0;
    }

    @Override
    public boolean attempt(double end) {
        double stepSize = end - time();
        for (int k = 0; k < usedBackValues.length; k++) {
            int back = formula.stepCount() - 1 - usedBackValues[k];
            if (fixedStep) {
                points.deltaOf(back, backValueDifferences[k]);
            } else {
                points.deltaAt(-back * stepSize, method.degree, backValueDifferences[k]);
            }
        }
        predict(stepSize, predictionDegree, predictionErrorScale(stepSize));
        NewtonSolver.Outcome outcome = attempt.newton().solve(matrix, time(), stepSize, maxNewtonIterations);
        usedDampedNewton =
                fixedStep && outcome != NewtonSolver.Outcome.CONVERGED && outcome != NewtonSolver.Outcome.SINGULAR;
        if (usedDampedNewton) {
            // Start the damped Newton iteration with every stage equal to the current state. If the step size does not
            // resolve the solution, a polynomial through the back values can be far off.
            predict(stepSize, 0, 0);
            outcome = attempt.newton().solveDamped(matrix) ? NewtonSolver.Outcome.CONVERGED : outcome;
        }
        if (!attempt.converged(outcome)) {
            return false;
        }
        formNewState.run();
        return attempt.isFinite(attempt.state());
    }

    private void formNewState(int tile, int from, int to) {
        for (int i = 0; i < implicitParts.length; i++) {
            Vectors.addScaled(1, attempt.stages().correction(i), implicitParts[i], from, to);
        }
        Vectors.combine(method.stageWeights, implicitParts, implicitParts.length, stateChange, from, to);
        addBackValues(1, formula.alpha(), stateChange, from, to);
        Vectors.add(state(), stateChange, attempt.state(), from, to);
    }

    /**
     * Predicts the stages by polynomials of the given degree, plus {@code scale} times the prediction errors of
     * the last step.
     */
    private void predict(double stepSize, int degree, double scale) {
        for (int i = 0; i < implicitParts.length; i++) {
            points.deltaAt(formula.nodes()[i] * stepSize, degree, implicitParts[i]);
        }
        errorScale = scale;
        completePrediction.run();
    }

    /**
     * Sets the predicted stages and their scaled derivatives. On entry, {@link #implicitParts} holds the polynomial's
     * value at each stage minus the current state.
     */
    private void completePrediction(int tile, int from, int to) {
        Stages stages = attempt.stages();
        for (int i = 0; i < implicitParts.length; i++) {
            Vectors.addScaled(errorScale, predictionErrors[i], implicitParts[i], from, to);
            Vectors.add(state(), implicitParts[i], stages.prediction(i), from, to);
            addBackValues(-1, formula.backRows()[i], implicitParts[i], from, to);
        }
        for (int i = 0; i < implicitParts.length; i++) {
            Vectors.combine(
                    method.inverse[i], implicitParts, implicitParts.length, stages.predictedIncrement(i), from, to);
        }
    }

    /**
     * Returns the factor that rescales the prediction errors of the last step to the given step size, or 0 if none are
     * available.
     */
    private double predictionErrorScale(double stepSize) {
        return stepOfPredictionErrors == 0 ? 0 : Math.pow(stepSize / stepOfPredictionErrors, predictionDegree + 1);
    }

    private void addBackValues(double sign, double[] weights, double[] target, int from, int to) {
        for (int k = 0; k < usedBackValues.length; k++) {
            Vectors.addScaled(sign * weights[usedBackValues[k]], backValueDifferences[k], target, from, to);
        }
    }

    /**
     * Computes hQ′ at the end of the attempted step, where Q is the polynomial through the new solution value and the
     * most recent step points.
     */
    void derivativeAtEnd(double end, double[] increment) {
        points.scaledDerivativeAfter(end - time(), stateChange, method.degree, increment);
    }

    /**
     * Estimates the interpolation error of the dense output within the attempted step. The estimate is the highest term
     * of the interpolation polynomial at the middle of the step, and so is conservative.
     */
    void interpolationError(double end, double[] error) {
        points.highestTermAfter(end - time(), stateChange, method.degree, error);
    }

    @Override
    public boolean commit(double end) {
        double stepSize = end - time();
        if (!attempt.projectAndCheck(time(), end, stateChange)) {
            return false;
        }
        updatePredictionErrors.run();
        points.add(end, attempt.state());
        stepOfPredictionErrors = usedDampedNewton ? 0 : stepSize;
        return true;
    }

    private void updatePredictionErrors(int tile, int from, int to) {
        for (int i = 0; i < predictionErrors.length; i++) {
            double[] error = predictionErrors[i];
            Vectors.blend(errorScale, error, 1, attempt.stages().correction(i), error, from, to);
        }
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
    public Interpolant saveInterpolant() {
        return points.saveInterpolant(method.degree);
    }
}
