package io.eigenstep.internal.method.gbdf;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.mrk.StabilityLimitDetector;
import io.eigenstep.internal.step.StepAndOrderController;
import io.eigenstep.internal.step.StepAttempt;
import java.util.Arrays;

/**
 * Local error estimation, step size selection and order selection for the generalized backward differentiation formulas
 * (GBDF), and switching from non-stiff to stiff formulas.
 *
 * <p>The rules for step size and order are inherited from {@link StepAndOrderController}. The family of formulas is
 * chosen by the stiffness index {@link GbdfFormula#index}, which starts at 0 (Adams formulas). It is raised when the
 * {@link StiffnessDetector} finds stiffness, and is never lowered. For equations of order 1 or 2, a
 * {@link StabilityLimitDetector} keeps the stiff formulas from sustaining a lightly damped oscillation.
 */
final class GbdfController extends StepAndOrderController {
    /** The highest order of the differential equations for which stability limits are detected. */
    private static final int MAX_ORDER_FOR_STABILITY_LIMIT = 2;

    private final StepAttempt attempt;
    /**
     * The formulas, indexed first by family and then by order − 1. The family is the stiffness index
     * {@link GbdfFormula#index}: 0 for Adams formulas, and higher for stiff ones.
     */
    private final GbdfFormula[][] formulas;

    /**
     * The stability regions of the stiff formulas, indexed by {@link GbdfFormula#index} − 1 and then by order − 1. The
     * array is empty if stability limits are not detected.
     */
    private final GbdfStabilityRegion[][] regions;

    private final GbdfScheme scheme;
    private final StiffnessDetector stiffnessDetector;
    private final StabilityLimitDetector stabilityDetector;
    /** The highest derivative of y that the error test of the stiff formulas covers; 0 stands for y itself. */
    private final int highestControlled;
    /**
     * Workspace for the factors that convert an error in the highest derivative in the state into errors in y and each
     * of its derivatives; see {@link GbdfFormula#computeKappas}.
     */
    private final double[] kappas;
    /** Workspace for an error estimate or a difference of the whole state, with all its derivatives. */
    private final double[] stateError;

    /**
     * The stiffness index {@link GbdfFormula#index} of the formulas in use: 0 for the Adams formulas, and higher for
     * stiff ones. It is raised when stiffness is detected, and never lowered.
     */
    private int index;
    /** Whether a step has been accepted since the history was last reduced to a single point. */
    private boolean hasStepped;

    GbdfController(int orderLimit, int highestControlled, StepAttempt attempt) {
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
        this.regions = new GbdfStabilityRegion[equationOrder <= MAX_ORDER_FOR_STABILITY_LIMIT ? equationOrder : 0][];
        for (int j = 1; j <= regions.length; j++) {
            regions[j - 1] = new GbdfStabilityRegion[formulas[j].length];
            for (int p = 1; p <= formulas[j].length; p++) {
                regions[j - 1][p - 1] = new GbdfStabilityRegion(equationOrder, j, p);
            }
        }
        this.stabilityDetector = new StabilityLimitDetector(
                equationOrder == 2
                        ? new SecondOrderResolvent(attempt, scheme)
                        : attempt.iterationMatrix()::applyResolvent,
                attempt.run().norm(),
                regions.length > 0 ? attempt.run().size() : 0,
                orderLimit);
        this.highestControlled = Math.min(highestControlled, equationOrder - 1);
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
    public void reset() {
        stabilityDetector.restart();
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
        Vectors.copy(attempt.stages().correction(0), stateError);
        attempt.setError(
                formula.errorConstant * formula.differencePerCorrection() * restrictToControlled(), stateError);
        if (canRaiseIndex()) {
            stiffnessDetector.observe(formula, end, end - scheme.time());
        }
        return true;
    }

    /**
     * Sets to zero the parts of {@link #stateError} that the error test does not cover. Returns the factor that turns
     * the root-mean-square norm of the whole vector into that of the remaining parts.
     *
     * <p>The Adams formulas obtain every derivative by integrating the next higher one, so any error in the state
     * accumulates in y. Their error test therefore covers the whole state.
     */
    private double restrictToControlled() {
        int controlled = index == 0 ? kappas.length : highestControlled + 1;
        Arrays.fill(stateError, controlled * (stateError.length / kappas.length), stateError.length, 0);
        return Math.sqrt((double) kappas.length / controlled);
    }

    @Override
    public void accepted(double taken, double error) {
        hasStepped = true;
        if (hasStabilityRegions()) {
            scheme.nordsieck().highestDifference(stateError);
            stabilityDetector.observe(order(), stateError);
        }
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
        return restrictToControlled() * attempt.run().norm().of(stateError);
    }

    /** Returns true if stability limits are detected for the family of formulas in use. */
    private boolean hasStabilityRegions() {
        return index > 0 && regions.length > 0;
    }

    /**
     * Returns the lowest order that order selection considers. It is 1 while an oscillatory mode is known, because the
     * next lower order may not damp that mode either.
     */
    @Override
    protected int lowestCandidate() {
        return stabilityDetector.hasMode() ? 1 : super.lowestCandidate();
    }

    @Override
    protected double limitByStability(int q, double wanted) {
        return hasStabilityRegions() ? stabilityDetector.limitStepSize(q, regions[index - 1][q - 1], wanted) : wanted;
    }

    @Override
    protected void stepGrew() {
        stabilityDetector.stepGrew();
    }

    @Override
    protected boolean hasEstimate() {
        return hasStepped && order() <= scheme.nordsieck().degree;
    }
}
