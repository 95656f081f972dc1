package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.formula.contractivity.SandFormula;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.BackValues;
import io.eigenstep.internal.step.BoundedStepController;
import io.eigenstep.internal.step.StepAndOrderController;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Local error estimation, step size selection and order selection for the contractive method. The selection rules are
 * inherited from {@link BoundedStepController}, and the step size bounds come from {@link ContractiveScheme}.
 *
 * <p>The errors at the different orders are estimated from differences of f, not of y. Above order 1, hρ ≤ 2 holds for
 * the radius ρ of the circle condition ‖J + ρI‖ ≤ ρ, so hf does not amplify noise in y. Also, a change of order leaves
 * no kink in the values of f.
 */
final class ContractiveController extends BoundedStepController {
    /**
     * The distances from the new point to the previous step points at a constant step size, in units of the step size.
     */
    private static final double[] EQUAL_DISTANCES = {1, 2, 3, 4};

    private final ContractiveScheme scheme;
    private final StepAttempt attempt;
    private final double[] difference;
    /**
     * For each order, the coefficient of hf at the new point in the formula for a constant step size. The formula is
     * normalized so that the new solution value has the coefficient 1.
     */
    private final double[] leading = new double[ContractiveMethod.HIGHEST_ORDER + 1];

    /**
     * By order, the ratio of the local error of a step to its correction (new value minus prediction), at a constant
     * step size.
     */
    private final double[] errorRatios = new double[ContractiveMethod.HIGHEST_ORDER + 1];

    ContractiveController(int highestOrder, StepAttempt attempt) {
        super(highestOrder, 0);
        this.scheme = new ContractiveScheme(attempt, StepAndOrderController.MAX_NEWTON_ITERATIONS);
        this.attempt = attempt;
        this.difference = new double[attempt.run().size()];
        for (int q = 1; q <= highestOrder; q++) {
            SandFormula formula = ContractiveMethod.formula(q);
            leading[q] = formula.onEqualSteps().beta()[formula.steps()];
            errorRatios[q] = formula.errorRatio(EQUAL_DISTANCES);
        }
    }

    ContractiveScheme scheme() {
        return scheme;
    }

    @Override
    public void startFromDerivative(double[] derivative, double firstStep) {
        scheme.restartFromDerivative(derivative);
        begin(firstStep);
    }

    /**
     * Estimates the local error of the attempted step as a multiple of its correction, and returns true. The multiple
     * for the actual grid tends to 0 after a sharp step size reduction. That is correct for a smooth f, but such a
     * reduction indicates that f is not smooth, so the multiple for equal steps is used as a lower limit.
     */
    @Override
    public boolean estimateError(double end) {
        attempt.setError(
                Math.max(errorRatios[order()], scheme.errorRatio(end)),
                attempt.stages().correction(0));
        return true;
    }

    @Override
    protected int highestEstimate() {
        return scheme.derivatives().count() - 1;
    }

    @Override
    protected double estimate(int q) {
        BackValues derivatives = scheme.derivatives();
        derivatives.difference(q, difference);
        Vectors.scale(derivatives.time(0) - derivatives.time(1), difference, difference);
        return errorRatios[q] * leading[q] * attempt.run().norm().of(difference);
    }

    @Override
    protected double longestStep(int q) {
        return scheme.longestStep(q);
    }

    @Override
    protected void useOrder(int q) {
        scheme.select(q);
    }
}
