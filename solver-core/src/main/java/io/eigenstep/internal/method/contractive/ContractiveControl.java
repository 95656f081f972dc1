package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.analysis.contractivity.SandFormula;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.BoundedControl;
import io.eigenstep.internal.method.OrderControl;
import io.eigenstep.internal.method.Points;
import io.eigenstep.internal.method.Trial;

/**
 * The step and order of a {@link ContractiveScheme}. Errors are estimated from differences of f. Above order 1 hρ is at
 * most 2, so f magnifies no noise, and a change of order leaves no kink in it.
 */
final class ContractiveControl extends BoundedControl {
    private static final double[] EQUAL_DISTANCES = {1, 2, 3, 4};

    private final ContractiveScheme scheme;
    private final Trial trial;
    private final double[] difference;
    /** By order: βₖ and the {@link SandFormula#errorShare} at a constant step. */
    private final double[] leading = new double[Contractive.HIGHEST_ORDER + 1];

    private final double[] shares = new double[Contractive.HIGHEST_ORDER + 1];

    ContractiveControl(int highestOrder, Trial trial) {
        super(highestOrder, 0);
        this.scheme = new ContractiveScheme(trial, OrderControl.NEWTON_ROUNDS);
        this.trial = trial;
        this.difference = new double[trial.run().size()];
        for (int q = 1; q <= highestOrder; q++) {
            SandFormula formula = Contractive.formula(q);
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
        trial.rate(
                Math.max(shares[order()], scheme.errorShare(end)),
                trial.stages().correction(0));
        return true;
    }

    @Override
    protected int highestEstimate() {
        return scheme.slopes().count() - 1;
    }

    @Override
    protected double estimate(int q) {
        Points slopes = scheme.slopes();
        slopes.difference(q, difference);
        Vectors.scale(slopes.time(0) - slopes.time(1), difference, difference);
        return shares[q] * leading[q] * trial.run().norm().of(difference);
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
