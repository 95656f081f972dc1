package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.step.StepAndOrderController;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * Local error estimation, step size selection and order selection for {@code mrk}, {@code mrk3}, BDF and the BDF-like
 * methods.
 *
 * <p>The selection rules are inherited from {@link StepAndOrderController}. This class supplies the error estimate for
 * each order, from the {@link DividedDifferences} of the solution, and the stability limit on the step size, from a
 * {@link StabilityLimitDetector}.
 */
public final class MultistepRkController extends StepAndOrderController {
    private final MultistepRkMethod method;
    private final int highestOrder;
    private final MultistepRkScheme scheme;
    private final DividedDifferences history;
    private final ErrorNorm norm;

    /** For each order q, its error constant times (q + 1)!, which turns a divided difference into a local error. */
    private final double[] differenceFactors;

    private final StabilityLimitDetector stabilityDetector;

    /**
     * Creates a controller for the orders from 1 to {@code highestOrder}, together with the scheme that it controls.
     */
    public MultistepRkController(MultistepRkMethod method, int highestOrder, StepAttempt attempt) {
        this.method = method;
        this.highestOrder = highestOrder;
        this.scheme = new MultistepRkScheme(method, highestOrder, attempt, false);
        this.history = scheme.history();
        this.norm = attempt.run().norm();
        this.differenceFactors = new double[highestOrder + 1];
        for (int q = 1; q <= highestOrder; q++) {
            differenceFactors[q] = method.formula(q).errorConstant() * factorial(q + 1);
        }
        this.stabilityDetector = new StabilityLimitDetector(
                attempt.iterationMatrix()::applyResolvent, norm, attempt.run().size(), highestOrder);
    }

    public MultistepRkScheme scheme() {
        return scheme;
    }

    @Override
    public void reset() {
        stabilityDetector.restart();
    }

    @Override
    public void startFromDerivative(double[] derivative, double firstStep) {
        scheme.restartFromDerivative(derivative);
        resume(1, firstStep);
    }

    @Override
    public boolean estimateError(double end) {
        // The scheme has set the estimate together with the new state.
        return true;
    }

    @Override
    public void accepted(double taken, double error) {
        stabilityDetector.observe(order(), history.difference(order() + 1));
        super.accepted(taken, error);
    }

    /** Derives the estimate from the norm of the step's correction, of which the highest difference is a multiple. */
    @Override
    protected double estimateOfAcceptedStep() {
        return differenceFactors[order()] * history.differencePerCorrection() * scheme.correctionNorm();
    }

    @Override
    protected int highestOrder() {
        return highestOrder;
    }

    @Override
    protected void useOrder(int q) {
        scheme.select(q);
    }

    /**
     * Estimates the local error of order q at the last step size h as C (q + 1)! ‖S‖. Here C is the error constant of
     * order q, and S is the solution's divided difference of order q + 1, multiplied by h to that power.
     */
    @Override
    protected double estimate(int q) {
        return differenceFactors[q] * norm.of(history.difference(q + 1));
    }

    @Override
    protected boolean hasEstimate() {
        return history.highestDifference() > order();
    }

    /**
     * Returns the lowest order that order selection considers. It is 1 while the {@link StabilityLimitDetector} has
     * found an oscillatory mode of the Jacobian. If the step size is beyond the stability boundary for such a mode, the
     * next lower order may be unstable too, whereas the A-stable orders 1 and 2 are not.
     */
    @Override
    protected int lowestCandidate() {
        return stabilityDetector.hasMode() ? 1 : super.lowestCandidate();
    }

    @Override
    protected double limitByStability(int q, double wanted) {
        return stabilityDetector.limitStepSize(q, method.formula(q).region(), wanted);
    }

    @Override
    protected void stepGrew() {
        stabilityDetector.stepGrew();
    }
}
