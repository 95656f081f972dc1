package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.GridScheme;
import io.eigenstep.internal.method.Interpolant;
import io.eigenstep.internal.method.Trial;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.Stages;
import java.util.Arrays;

/**
 * The steps of GBDF. A step predicts by the {@link Expansion}, and corrects it by a multiple of its {@link
 * GbdfFormula}'s polynomial. A new step size rescales the expansion, which interpolates the back values; a new index
 * changes nothing but the correction.
 */
final class GbdfScheme implements GridScheme {
    private final Trial trial;
    private final int newtonRounds;
    private final Expansion expansion;
    private final double[] state;
    private final double[] lifts;
    private final double[] weights;
    private final double[] part;
    /** Where y⁽ᵈ⁻¹⁾ starts in the state. */
    private final int top;

    private GbdfFormula formula;

    GbdfScheme(GbdfFormula formula, int highestOrder, Trial trial, int newtonRounds) {
        int equationOrder = formula.lifts.length;
        int size = trial.run().size();
        this.formula = formula;
        this.trial = trial;
        this.newtonRounds = newtonRounds;
        this.state = new double[size];
        this.lifts = new double[equationOrder];
        this.weights = new double[equationOrder + highestOrder + 2];
        this.part = new double[size / equationOrder];
        this.top = size - part.length;
        this.expansion = new Expansion(equationOrder, new double[weights.length][part.length]);
        trial.newton().expectReduced();
    }

    Expansion expansion() {
        return expansion;
    }

    void select(GbdfFormula next) {
        formula = next;
    }

    @Override
    public void restart(double time, double[] y) {
        for (double[] term : expansion.terms) {
            Arrays.fill(term, 0);
        }
        expansion.time = time;
        expansion.degree = 0;
        expansion.direction = trial.run().system().direction();
        setState(y);
    }

    void reduceToTangent(double[] slope, double stepSize) {
        restart(time(), state);
        System.arraycopy(slope, top, part, 0, part.length);
        Vectors.scale(stepSize, part, expansion.nordsieck(1));
        expansion.stepSize = stepSize;
        expansion.degree = 1;
    }

    @Override
    public int startingValues() {
        return formula.order;
    }

    /** The polynomial for y⁽ᵈ⁻¹⁾ gains a degree and passes through the new value too, as in a step of index 1. */
    @Override
    public void seed(double time, double[] y) {
        int degree = expansion.degree + 1;
        if (degree == 1) {
            expansion.stepSize = time - time();
        }
        expansion.evaluate(lifts.length - 1, time - time(), degree - 1, weights, part);
        for (int i = 0; i < part.length; i++) {
            part[i] = y[top + i] - part[i];
        }
        Arrays.fill(expansion.nordsieck(degree), 0);
        advance(time, new GbdfFormula(lifts.length, 1, degree), y);
    }

    @Override
    public boolean attempt(double end) {
        Stages stages = trial.stages();
        double stepSize = end - time();
        expansion.evaluate(stepSize, formula.order, weights, part, stages.prediction(0));
        expansion.increment(stepSize, formula.order, weights, part);
        System.arraycopy(part, 0, stages.predictedIncrement(0), top, part.length);
        formula.scaleLifts(expansion.direction * stepSize, lifts);
        trial.run().counters().stiffnessIndex = formula.index;
        NewtonSolver.Outcome outcome = trial.newton()
                .solveReduced(
                        1 / formula.correction.coefficient(1),
                        lifts,
                        time(),
                        stepSize,
                        formula.index > 0,
                        newtonRounds);
        if (!trial.converged(outcome)) {
            return false;
        }
        Vectors.add(stages.prediction(0), stages.correction(0), trial.state());
        return trial.isFinite(trial.state());
    }

    @Override
    public boolean commit(double end) {
        double[] correction = trial.stages().correction(0);
        if (!trial.settle(time(), end, correction)) {
            return false;
        }
        System.arraycopy(correction, top, part, 0, part.length);
        advance(end, formula, trial.state());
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
            expansion.gaps[r] = used.gaps[r] * power;
            power *= expansion.direction * (end - time());
        }
        expansion.advance(end, order, weights, part);
        setState(y);
    }

    private void setState(double[] y) {
        Vectors.copy(y, state);
        expansion.setState(y);
    }

    @Override
    public double time() {
        return expansion.time;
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
            expansion.evaluate(time - time(), expansion.degree, weights, part, y);
        }
    }

    @Override
    public Interpolant keep() {
        return expansion.copy();
    }
}
