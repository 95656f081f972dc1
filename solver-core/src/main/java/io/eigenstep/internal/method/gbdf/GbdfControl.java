package io.eigenstep.internal.method.gbdf;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.OrderControl;
import io.eigenstep.internal.method.Trial;

/**
 * The step, the order and the stiffness index of GBDF. The index starts at 0 and is never lowered. The paper controls
 * the error of one derivative only; here all of the state is output, so all of it is controlled.
 */
final class GbdfControl extends OrderControl {
    private final Trial trial;
    /** By index, then by order from 1. */
    private final GbdfFormula[][] formulas;

    private final GbdfScheme scheme;
    private final StiffnessWatch watch;
    private final double[] lifts;
    private final double[] lifted;
    private int index;
    private boolean hasStepped;

    GbdfControl(int orderLimit, Trial trial) {
        int equationOrder = trial.run().system().equationOrder();
        this.trial = trial;
        this.formulas = new GbdfFormula[equationOrder + 1][];
        for (int j = 0; j <= equationOrder; j++) {
            formulas[j] = new GbdfFormula[Math.min(orderLimit, Gbdf.highestOrder(j))];
            for (int p = 1; p <= formulas[j].length; p++) {
                formulas[j][p - 1] = new GbdfFormula(equationOrder, j, p);
            }
        }
        this.scheme = new GbdfScheme(formulas[0][0], formulas[0].length, trial, NEWTON_ROUNDS);
        this.watch = new StiffnessWatch(trial);
        this.lifts = new double[equationOrder];
        this.lifted = new double[trial.run().size()];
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
        trial.rate(
                formula.errorConstant * formula.differencePerCorrection(),
                trial.stages().correction(0));
        if (canRaiseIndex()) {
            watch.observe(formula, end, end - scheme.time());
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
        watch.noteRejection(formula(order()));
        super.rejected(tried, error);
        raiseIndexIfStiff();
    }

    @Override
    public void failed(double tried) {
        if (index == 0 && trial.failure() == FailureReason.NEWTON_FAILED) {
            watch.noteDivergence();
        }
        super.failed(tried);
        raiseIndexIfStiff();
    }

    private boolean canRaiseIndex() {
        return index + 1 < formulas.length;
    }

    private void raiseIndexIfStiff() {
        if (canRaiseIndex() && watch.claimVerdict()) {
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
        formula.scaleLifts(scheme.expansion().stepSize, lifts);
        Vectors.stack(
                formula.errorConstant * factorial(q + 1),
                lifts,
                scheme.expansion().nordsieck(q + 1),
                lifted);
        return trial.run().norm().of(lifted);
    }

    @Override
    protected boolean hasEstimate() {
        return hasStepped && order() <= scheme.expansion().degree;
    }
}
