package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.BoundedStepController;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.StepAttempt;
import java.util.Arrays;

/**
 * The contractive method at a fixed step size. Each step uses the highest order that is contractive for that step size.
 */
final class ContractiveFixedStepScheme extends ContractiveScheme implements FixedStepScheme {
    private final int highestOrder;
    private final StepAttempt attempt;
    /**
     * By order, the threshold factor S at a constant step size. A step is contractive if hρ ≤ S, where ρ is the radius
     * of the circle condition ‖J + ρI‖ ≤ ρ.
     */
    private final double[] thresholds;

    private final double[] point;
    private final double[] derivative;

    ContractiveFixedStepScheme(int highestOrder, StepAttempt attempt) {
        super(attempt, FixedStepper.MAX_NEWTON_ITERATIONS);
        this.highestOrder = highestOrder;
        this.attempt = attempt;
        this.thresholds = new double[highestOrder + 1];
        this.point = new double[attempt.run().size()];
        this.derivative = new double[attempt.run().size()];
        for (int q = 1; q <= highestOrder; q++) {
            thresholds[q] = ContractiveMethod.threshold(q);
        }
    }

    @Override
    public int startingValues() {
        return ContractiveMethod.formula(highestOrder).steps() - 1;
    }

    /**
     * Returns 0, because the number of starting values depends on which order is contractive, and that depends on the
     * problem. {@link #canStep} requests them where they are needed.
     */
    @Override
    public int startingSteps() {
        return 0;
    }

    /**
     * Returns true if there are enough back values for the highest order that is contractive at this step size, and
     * false if another starting value must be computed. No starting values are thus computed for an order that could
     * not be used.
     */
    @Override
    public boolean canStep(double end, double limit, boolean whole) {
        ensureInitialDerivative();
        int order = highestOrder;
        while (order > 1 && !BoundedStepController.isWithinBound(time(), end, thresholds[order] / radius(1))) {
            order--;
        }
        return derivatives().count() >= ContractiveMethod.formula(order).steps();
    }

    @Override
    public boolean attempt(double end) {
        int order = highestOrder;
        while (!BoundedStepController.isWithinBound(time(), end, longestStep(order))) {
            order--;
        }
        select(order);
        return super.attempt(end);
    }

    /**
     * Retries a failed step by damped Newton iteration, and returns true if that converges. The iteration starts from
     * the explicit part of the formula, which satisfies the method's contractivity or positivity guarantee. The usual
     * predictor may violate that guarantee by far.
     */
    @Override
    boolean retryWithDamping() {
        Arrays.fill(attempt.stages().predictedIncrement(0), 0);
        predict();
        return attempt.newton().solveSingleDamped();
    }

    @Override
    public void seed(double time, double[] y) {
        ensureInitialDerivative();
        add(time, y, derivativeAt(time, y));
    }

    private void ensureInitialDerivative() {
        if (derivatives().count() == 0) {
            restartFromDerivative(derivativeAt(time(), state()));
        }
    }

    private double[] derivativeAt(double time, double[] y) {
        Vectors.copy(y, point);
        attempt.run().evaluateFinite(time, point, derivative);
        return derivative;
    }
}
