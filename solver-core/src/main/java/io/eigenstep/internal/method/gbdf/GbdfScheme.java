package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.StepAttempt;
import java.util.Arrays;

/**
 * The steps of GBDF. A step predicts by the {@link NordsieckArray}, and corrects it by a multiple of its {@link
 * GbdfFormula}'s polynomial. A new step size rescales the expansion, which interpolates the back values; a new index
 * changes nothing but the correction.
 */
final class GbdfScheme implements FixedStepScheme {
    private final StepAttempt attempt;
    private final int newtonRounds;
    private final NordsieckArray nordsieck;
    private final double[] state;
    private final double[] lifts;
    private final double[] weights;
    private final double[] part;
    /** Where y⁽ᵈ⁻¹⁾ starts in the state. */
    private final int top;

    private GbdfFormula formula;

    GbdfScheme(GbdfFormula formula, int highestOrder, StepAttempt attempt, int newtonRounds) {
        int equationOrder = formula.lifts.length;
        int size = attempt.run().size();
        this.formula = formula;
        this.attempt = attempt;
        this.newtonRounds = newtonRounds;
        this.state = new double[size];
        this.lifts = new double[equationOrder];
        this.weights = new double[equationOrder + highestOrder + 2];
        this.part = new double[size / equationOrder];
        this.top = size - part.length;
        this.nordsieck = new NordsieckArray(equationOrder, new double[weights.length][part.length]);
        attempt.newton().expectReduced();
    }

    NordsieckArray nordsieck() {
        return nordsieck;
    }

    void select(GbdfFormula next) {
        formula = next;
    }

    @Override
    public void restart(double time, double[] y) {
        for (double[] term : nordsieck.terms) {
            Arrays.fill(term, 0);
        }
        nordsieck.time = time;
        nordsieck.degree = 0;
        nordsieck.direction = attempt.run().system().direction();
        setState(y);
    }

    void reduceToTangent(double[] slope, double stepSize) {
        restart(time(), state);
        System.arraycopy(slope, top, part, 0, part.length);
        Vectors.scale(stepSize, part, nordsieck.nordsieck(1));
        nordsieck.stepSize = stepSize;
        nordsieck.degree = 1;
    }

    @Override
    public int startingValues() {
        return formula.order;
    }

    /** The polynomial for y⁽ᵈ⁻¹⁾ gains a degree and passes through the new value too, as in a step of index 1. */
    @Override
    public void seed(double time, double[] y) {
        int degree = nordsieck.degree + 1;
        if (degree == 1) {
            nordsieck.stepSize = time - time();
        }
        nordsieck.evaluate(lifts.length - 1, time - time(), degree - 1, weights, part);
        for (int i = 0; i < part.length; i++) {
            part[i] = y[top + i] - part[i];
        }
        Arrays.fill(nordsieck.nordsieck(degree), 0);
        advance(time, new GbdfFormula(lifts.length, 1, degree), y);
    }

    @Override
    public boolean attempt(double end) {
        Stages stages = attempt.stages();
        double stepSize = end - time();
        nordsieck.evaluate(stepSize, formula.order, weights, part, stages.prediction(0));
        nordsieck.increment(stepSize, formula.order, weights, part);
        System.arraycopy(part, 0, stages.predictedIncrement(0), top, part.length);
        formula.scaleLifts(nordsieck.direction * stepSize, lifts);
        attempt.run().counters().stiffnessIndex = formula.index;
        NewtonSolver.Outcome outcome = attempt.newton()
                .solveReduced(
                        1 / formula.correction.coefficient(1),
                        lifts,
                        time(),
                        stepSize,
                        formula.index > 0,
                        newtonRounds);
        if (!attempt.converged(outcome)) {
            return false;
        }
        Vectors.add(stages.prediction(0), stages.correction(0), attempt.state());
        return attempt.isFinite(attempt.state());
    }

    @Override
    public boolean commit(double end) {
        double[] correction = attempt.stages().correction(0);
        if (!attempt.settle(time(), end, correction)) {
            return false;
        }
        System.arraycopy(correction, top, part, 0, part.length);
        advance(end, formula, attempt.state());
        return true;
    }

    /** Adds a point, whose y⁽ᵈ⁻¹⁾ lies {@code part} away from the prediction. */
    private void advance(double end, GbdfFormula used, double[] y) {
        int order = used.order;
        for (int m = 1; m <= order; m++) {
            weights[m] = used.correction.coefficient(m);
        }
        weights[order + 1] = weights[order] / (order + 1);
        double power = 1 / weights[order + 1];
        for (int r = lifts.length - 1; r >= 0; r--) {
            nordsieck.gaps[r] = used.gaps[r] * power;
            power *= nordsieck.direction * (end - time());
        }
        nordsieck.advance(end, order, weights, part);
        setState(y);
    }

    private void setState(double[] y) {
        Vectors.copy(y, state);
        nordsieck.setState(y);
    }

    @Override
    public double time() {
        return nordsieck.time;
    }

    @Override
    public double[] state() {
        return state;
    }

    @Override
    public void interpolate(double time, double[] y) {
        if (time == time()) {
            Vectors.copy(state, y);
        } else {
            nordsieck.evaluate(time - time(), nordsieck.degree, weights, part, y);
        }
    }

    @Override
    public Interpolant keep() {
        return nordsieck.copy();
    }
}
