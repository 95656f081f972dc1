package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.StepAttempt;
import java.util.Arrays;

/**
 * Computes the steps of the generalized backward differentiation formulas (GBDF) for equations y⁽ᵈ⁾ = f. A step
 * predicts the state from the {@link NordsieckArray}, and solves for the correction of y⁽ᵈ⁻¹⁾. It then adds that
 * multiple of the formula's corrector polynomial to the array.
 *
 * <p>A change of step size rescales the array, which amounts to interpolating the back values. A switch to a stiffer
 * {@link GbdfFormula} affects only the corrector polynomial.
 */
final class GbdfScheme implements FixedStepScheme {
    private final StepAttempt attempt;
    private final int maxNewtonIterations;
    private final NordsieckArray nordsieck;
    private final double[] state;
    /**
     * Workspace for the factors that convert a correction of the highest derivative in the state into corrections of y
     * and each of its derivatives; see {@link GbdfFormula#computeKappas}.
     */
    private final double[] kappas;

    private final double[] weights;
    /** Workspace for a single derivative of y, of length n for n equations. */
    private final double[] part;
    /**
     * The offset of the highest derivative in the state vector, which holds y, y′, …, y⁽ᵈ⁻¹⁾ for equations of order d.
     */
    private final int highestDerivativeOffset;

    private GbdfFormula formula;

    GbdfScheme(GbdfFormula formula, int highestOrder, StepAttempt attempt, int maxNewtonIterations) {
        int equationOrder = formula.unitKappas.length;
        int size = attempt.run().size();
        this.formula = formula;
        this.attempt = attempt;
        this.maxNewtonIterations = maxNewtonIterations;
        this.state = new double[size];
        this.kappas = new double[equationOrder];
        this.weights = new double[equationOrder + highestOrder + 2];
        this.part = new double[size / equationOrder];
        this.highestDerivativeOffset = size - part.length;
        this.nordsieck = new NordsieckArray(equationOrder, new double[weights.length][part.length]);
        attempt.newton().prepareReduced();
    }

    NordsieckArray nordsieck() {
        return nordsieck;
    }

    GbdfFormula formula() {
        return formula;
    }

    /** Selects the formula, and with it the order, of the following steps. */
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

    /**
     * Discards the history, and replaces the polynomial for the highest derivative in the state by its tangent line at
     * the current time.
     *
     * @param derivative the time derivative of the whole state
     */
    void restartFromDerivative(double[] derivative, double stepSize) {
        restart(time(), state);
        System.arraycopy(derivative, highestDerivativeOffset, part, 0, part.length);
        Vectors.scale(stepSize, part, nordsieck.coefficient(1));
        nordsieck.stepSize = stepSize;
        nordsieck.degree = 1;
    }

    @Override
    public int startingValues() {
        return formula.order;
    }

    /**
     * Adds a starting value. The polynomial for the highest derivative in the state is raised by one degree, so that it
     * also interpolates the new value. The Nordsieck array is updated as in a BDF step for that derivative.
     */
    @Override
    public void seed(double time, double[] y) {
        int degree = nordsieck.degree + 1;
        if (degree == 1) {
            nordsieck.stepSize = time - time();
        }
        nordsieck.evaluate(kappas.length - 1, time - time(), degree - 1, weights, part);
        for (int i = 0; i < part.length; i++) {
            part[i] = y[highestDerivativeOffset + i] - part[i];
        }
        Arrays.fill(nordsieck.coefficient(degree), 0);
        advance(time, new GbdfFormula(kappas.length, 1, degree), y);
    }

    @Override
    public boolean attempt(double end) {
        Stages stages = attempt.stages();
        double stepSize = end - time();
        nordsieck.evaluate(stepSize, formula.order, weights, part, stages.prediction(0));
        nordsieck.increment(stepSize, formula.order, weights, part);
        System.arraycopy(part, 0, stages.predictedIncrement(0), highestDerivativeOffset, part.length);
        formula.computeKappas(nordsieck.direction * stepSize, kappas);
        attempt.run().counters().stiffnessIndex = formula.index;
        NewtonSolver.Outcome outcome = attempt.newton()
                .solveReduced(
                        1 / formula.correction.coefficient(1),
                        kappas,
                        time(),
                        stepSize,
                        formula.index > 0,
                        maxNewtonIterations);
        if (!attempt.converged(outcome)) {
            return false;
        }
        Vectors.add(stages.prediction(0), stages.correction(0), attempt.state());
        return attempt.isFinite(attempt.state());
    }

    @Override
    public boolean commit(double end) {
        double[] correction = attempt.stages().correction(0);
        if (!attempt.projectAndCheck(time(), end, correction)) {
            return false;
        }
        System.arraycopy(correction, highestDerivativeOffset, part, 0, part.length);
        advance(end, formula, attempt.state());
        return true;
    }

    /**
     * Advances the Nordsieck array to the new point (end, y) with the given formula. On entry, {@link #part} must hold
     * the correction of the highest derivative in the state, that is, its new value minus its prediction.
     */
    private void advance(double end, GbdfFormula used, double[] y) {
        int order = used.order;
        for (int m = 1; m <= order; m++) {
            weights[m] = used.correction.coefficient(m);
        }
        weights[order + 1] = weights[order] / (order + 1);
        double power = 1 / weights[order + 1];
        for (int r = kappas.length - 1; r >= 0; r--) {
            nordsieck.jumps[r] = used.jumps[r] * power;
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
    public Interpolant saveInterpolant() {
        return nordsieck.copy();
    }
}
