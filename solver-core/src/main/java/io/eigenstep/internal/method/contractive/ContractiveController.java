package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.formula.contractivity.SandFormula;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.BackValues;
import io.eigenstep.internal.step.BoundedStepController;
import io.eigenstep.internal.step.OrderController;
import io.eigenstep.internal.step.StepAttempt;

/**
 * The step and order of a {@link ContractiveScheme}. Errors are estimated from differences of f. Above order 1 hρ is at
 * most 2, so f magnifies no noise, and a change of order leaves no kink in it.
 */
final class ContractiveController extends BoundedStepController {
    private static final double[] EQUAL_DISTANCES = {1, 2, 3, 4};

    private final ContractiveScheme scheme;
    private final StepAttempt attempt;
    private final double[] difference;
    /** By order: βₖ and the {@link SandFormula#errorShare} at a constant step. */
    private final double[] leading = new double[ContractiveMethod.HIGHEST_ORDER + 1];

    private final double[] shares = new double[ContractiveMethod.HIGHEST_ORDER + 1];

    ContractiveController(int highestOrder, StepAttempt attempt) {
        super(highestOrder, 0);
        this.scheme = new ContractiveScheme(attempt, OrderController.NEWTON_ROUNDS);
        this.attempt = attempt;
        this.difference = new double[attempt.run().size()];
        for (int q = 1; q <= highestOrder; q++) {
            SandFormula formula = ContractiveMethod.formula(q);
            leading[q] = formula.onEqualSteps().beta()[formula.steps()];
            shares[q] = formula.errorShare(EQUAL_DISTANCES);
        }
    }

    ContractiveScheme scheme() {
        return scheme;
    }

    @Override
    public void startFromTangent(double[] slope, double firstStep) {
        scheme.reduceToTangent(slope);
        begin(firstStep);
    }

    /** After a deep cut the share tends to 0. That is right for a smooth f, but the cut was made because f is not. */
    @Override
    public boolean assess(double end) {
        attempt.rate(
                Math.max(shares[order()], scheme.errorShare(end)),
                attempt.stages().correction(0));
        return true;
    }

    @Override
    protected int highestEstimate() {
        return scheme.slopes().count() - 1;
    }

    @Override
    protected double estimate(int q) {
        BackValues slopes = scheme.slopes();
        slopes.difference(q, difference);
        Vectors.scale(slopes.time(0) - slopes.time(1), difference, difference);
        return shares[q] * leading[q] * attempt.run().norm().of(difference);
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
