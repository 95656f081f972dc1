package io.eigenstep.internal.method.gbdf;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.StepAndOrderController;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Local error estimation, step size selection and order selection for the generalized backward differentiation formulas
 * (GBDF), and switching from non-stiff to stiff formulas.
 *
 * <p>The rules for step size and order are inherited from {@link StepAndOrderController}. The family of formulas is
 * chosen by the stiffness index {@link GbdfFormula#index}, which starts at 0 (Adams formulas). It is raised when the
 * {@link StiffnessDetector} finds stiffness, and is never lowered. Suleiman (1993) controls the error of only one
 * derivative of y. Here all derivatives in the state are output, so the error test covers them all.
 */
final class GbdfController extends StepAndOrderController {
    private final StepAttempt attempt;
    /**
     * The formulas, indexed first by family and then by order − 1. The family is the stiffness index
     * {@link GbdfFormula#index}: 0 for Adams formulas, and higher for stiff ones.
     */
    private final GbdfFormula[][] formulas;

    private final GbdfScheme scheme;
    private final StiffnessDetector stiffnessDetector;
    /**
     * Workspace for the factors that convert an error in the highest derivative in the state into errors in y and each
     * of its derivatives; see {@link GbdfFormula#computeKappas}.
     */
    private final double[] kappas;
    /** Workspace for the error estimate of the whole state, with all its derivatives. */
    private final double[] stateError;

    /**
     * The stiffness index {@link GbdfFormula#index} of the formulas in use: 0 for the Adams formulas, and higher for
     * stiff ones. It is raised when stiffness is detected, and never lowered.
     */
    private int index;
    /** Whether a step has been accepted since the history was last reduced to a single point. */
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
        this.scheme = new GbdfScheme(formulas[0][0], formulas[0].length, attempt, MAX_NEWTON_ITERATIONS);
        this.stiffnessDetector = new StiffnessDetector(attempt);
        this.kappas = new double[equationOrder];
        this.stateError = new double[attempt.run().size()];
    }

    GbdfScheme scheme() {
        return scheme;
    }

    private GbdfFormula formula(int q) {
        return formulas[index][q - 1];
    }

    @Override
    public void startFromDerivative(double[] derivative, double stepSize) {
        scheme.restartFromDerivative(derivative, stepSize);
        hasStepped = false;
        resume(1, stepSize);
    }

    @Override
    public boolean estimateError(double end) {
        GbdfFormula formula = formula(order());
        attempt.setError(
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
        if (canRaiseIndex() && stiffnessDetector.pollStiffness()) {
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
        formula.computeKappas(scheme.nordsieck().stepSize, kappas);
        Vectors.stack(
                formula.errorConstant * factorial(q + 1),
                kappas,
                scheme.nordsieck().coefficient(q + 1),
                stateError);
        return attempt.run().norm().of(stateError);
    }

    @Override
    protected boolean hasEstimate() {
        return hasStepped && order() <= scheme.nordsieck().degree;
    }
}
