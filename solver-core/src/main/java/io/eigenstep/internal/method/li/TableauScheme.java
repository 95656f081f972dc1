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
 * The steps of a {@link LiMethod}. The tableau never changes: after a change of the step, each back value comes from a
 * local polynomial through the {@link BackValues}.
 *
 * <p>With any prediction P of the stages, Y = hC₁₁F + C₁₂y is E = C₁₁ (hF(P + E) − C₁₁⁻¹(P − C₁₂y)), the form that
 * Newton's iteration takes. The new value is αᵀy + γᵀC₁₁⁻¹(Y − C₁₂y); calling f for it would amplify Newton's error.
 */
final class TableauScheme implements FixedStepScheme {
    /** Stages lie steps away from the points, so they are predicted less well than a multistep formula's. */
    private static final int NEWTON_ROUNDS = 7;

    private final LiMethod method;
    private final Coefficients formula;
    private final StepAttempt attempt;
    private final int newtonRounds;
    private final boolean onGrid;
    private final BackValues points;
    /** The back values that have any weight, but for the newest, whose departure is zero. */
    private final int[] used;

    private final double[][] backDepartures;
    /** Y − C₁₂y. */
    private final double[][] implicitParts;
    /** By how much the polynomial missed each stage in the last step. The next step will see nearly the same. */
    private final double[][] misses;

    private final double[] rise;
    private final double earliestNode;
    private final double latestNode;
    /** The stages are accurate only to the stage order, so a polynomial of higher degree would predict no better. */
    private final int predictionDegree;

    private double stepOfMisses;
    private boolean insisted;

    /** On a grid, the points are taken to be equally spaced, so that every step is Li's own. */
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

    /** How many steps ahead f is evaluated. */
    double lookahead() {
        return Math.max(1, latestNode);
    }

    /** The longest step whose back values lie among the points, and whose stages lie after time zero. */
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
            // Back values that the step does not resolve make a wild polynomial.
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

    private double carriedShare(double stepSize) {
        return stepOfMisses == 0 ? 0 : Math.pow(stepSize / stepOfMisses, predictionDegree + 1);
    }

    private void addBackValues(double sign, double[] weights, double[] target) {
        for (int k = 0; k < used.length; k++) {
            Vectors.addScaled(sign * weights[used[k]], backDepartures[k], target);
        }
    }

    /** Writes h P′ at the end of the attempted step, for the polynomial through its result and the points. */
    void slopeAtEnd(double end, double[] increment) {
        points.slopeAfter(end - time(), rise, method.degree, increment);
    }

    /** Writes a bound for the error of that polynomial within the step. */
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
