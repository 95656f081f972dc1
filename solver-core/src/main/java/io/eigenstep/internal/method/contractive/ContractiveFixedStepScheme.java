package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.BoundedStepController;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.StepAttempt;
import java.util.Arrays;

/** Contractive steps of a given length, each at the highest order whose bound it keeps. */
final class ContractiveFixedStepScheme extends ContractiveScheme implements FixedStepScheme {
    private final int highestOrder;
    private final StepAttempt attempt;
    private final double[] thresholds;
    private final double[] point;
    private final double[] slope;

    ContractiveFixedStepScheme(int highestOrder, StepAttempt attempt) {
        super(attempt, FixedStepper.NEWTON_ROUNDS);
        this.highestOrder = highestOrder;
        this.attempt = attempt;
        this.thresholds = new double[highestOrder + 1];
        this.point = new double[attempt.run().size()];
        this.slope = new double[attempt.run().size()];
        for (int q = 1; q <= highestOrder; q++) {
            thresholds[q] = ContractiveMethod.threshold(q);
        }
    }

    @Override
    public int startingValues() {
        return ContractiveMethod.formula(highestOrder).steps() - 1;
    }

    /** Whether any are needed depends on ρ; see {@link #canStep}. */
    @Override
    public int startingSteps() {
        return 0;
    }

    /** Starting values are worth computing only for an order that will be allowed to use them. */
    @Override
    public boolean canStep(double end, double limit, boolean whole) {
        takeFirstSlope();
        int order = highestOrder;
        while (order > 1 && !BoundedStepController.keeps(time(), end, thresholds[order] / radius(1))) {
            order--;
        }
        return slopes().count() >= ContractiveMethod.formula(order).steps();
    }

    @Override
    public boolean attempt(double end) {
        int order = highestOrder;
        while (!BoundedStepController.keeps(time(), end, longestStep(order))) {
            order--;
        }
        select(order);
        return super.attempt(end);
    }

    /** Starts from the explicit part alone, which keeps the bounds that a prediction may be far beyond. */
    @Override
    boolean insist() {
        Arrays.fill(attempt.stages().predictedIncrement(0), 0);
        predict();
        return attempt.newton().insistSingle();
    }

    @Override
    public void seed(double time, double[] y) {
        takeFirstSlope();
        add(time, y, slopeAt(time, y));
    }

    private void takeFirstSlope() {
        if (slopes().count() == 0) {
            reduceToTangent(slopeAt(time(), state()));
        }
    }

    private double[] slopeAt(double time, double[] y) {
        Vectors.copy(y, point);
        attempt.run().evaluateFinite(time, point, slope);
        return slope;
    }
}
