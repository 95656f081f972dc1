package io.eigenstep.internal.method.gbdf;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.OrderController;
import io.eigenstep.internal.step.StepAttempt;

/**
 * The step, the order and the stiffness index of GBDF. The index starts at 0 and is never lowered. The paper controls
 * the error of one derivative only; here all of the state is output, so all of it is controlled.
 */
final class GbdfController extends OrderController {
    private final StepAttempt attempt;
    /** By index, then by order from 1. */
    private final GbdfFormula[][] formulas;

    private final GbdfScheme scheme;
    private final StiffnessDetector stiffnessDetector;
    private final double[] lifts;
    private final double[] lifted;
    private int index;
    private boolean hasStepped;

    GbdfController(int orderLimit, StepAttempt attempt) {
        int equationOrder = attempt.run().system().equationOrder();
        this.attempt = attempt;
        this.formulas = new GbdfFormula[equationOrder + 1][];
        for (int j = 0; j <= equationOrder; j++) {
            formulas[j] = new GbdfFormula[Math.min(orderLimit, GbdfMethod.highestOrder(j))];
            for (int p = 1; p <= formulas[j].length; p++) {
                formulas[j][p - 1] = new GbdfFormula(equationOrder, j, p);
            }
        }
        this.scheme = new GbdfScheme(formulas[0][0], formulas[0].length, attempt, NEWTON_ROUNDS);
        this.stiffnessDetector = new StiffnessDetector(attempt);
        this.lifts = new double[equationOrder];
        this.lifted = new double[attempt.run().size()];
    }

    GbdfScheme scheme() {
        return scheme;
    }

    private GbdfFormula formula(int q) {
        return formulas[index][q - 1];
    }

    @Override
    public void startFromTangent(double[] slope, double stepSize) {
        scheme.reduceToTangent(slope, stepSize);
        hasStepped = false;
        resume(1, stepSize);
    }

    @Override
    public boolean assess(double end) {
        GbdfFormula formula = formula(order());
        attempt.rate(
                formula.errorConstant * formula.differencePerCorrection(),
                attempt.stages().correction(0));
        if (canRaiseIndex()) {
            stiffnessDetector.observe(formula, end, end - scheme.time());
        }
        return true;
    }

    @Override
    public void accepted(double taken, double error) {
        hasStepped = true;
        super.accepted(taken, error);
        raiseIndexIfStiff();
    }

    @Override
    public void rejected(double tried, double error) {
        stiffnessDetector.noteRejection(formula(order()));
        super.rejected(tried, error);
        raiseIndexIfStiff();
    }

    @Override
    public void failed(double tried) {
        if (index == 0 && attempt.failure() == FailureReason.NEWTON_FAILED) {
            stiffnessDetector.noteDivergence();
        }
        super.failed(tried);
        raiseIndexIfStiff();
    }

    private boolean canRaiseIndex() {
        return index + 1 < formulas.length;
    }

    private void raiseIndexIfStiff() {
        if (canRaiseIndex() && stiffnessDetector.claimVerdict()) {
            index++;
            select(Math.min(order(), highestOrder()));
        }
    }

    @Override
    protected int highestOrder() {
        return formulas[index].length;
    }

    @Override
    protected void useOrder(int q) {
        scheme.select(formula(q));
    }

    @Override
    protected double estimate(int q) {
        GbdfFormula formula = formula(q);
        formula.scaleLifts(scheme.nordsieck().stepSize, lifts);
        Vectors.stack(
                formula.errorConstant * factorial(q + 1),
                lifts,
                scheme.nordsieck().nordsieck(q + 1),
                lifted);
        return attempt.run().norm().of(lifted);
    }

    @Override
    protected boolean hasEstimate() {
        return hasStepped && order() <= scheme.nordsieck().degree;
    }
}
