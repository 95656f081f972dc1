package io.eigenstep.internal.method.mrk;

import io.eigenstep.internal.step.OrderController;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * The step and order of a {@link MultistepRkMethod}, from the differences in the {@link DividedDifferences} and a
 * {@link StabilityLimitDetector}.
 */
public final class MultistepRkController extends OrderController {
    private final MultistepRkMethod method;
    private final int highestOrder;
    private final MultistepRkScheme scheme;
    private final DividedDifferences history;
    private final ErrorNorm norm;
    private final StabilityLimitDetector stabilityDetector;

    /** Controls a scheme of its own, up to the given order. */
    public MultistepRkController(MultistepRkMethod method, int highestOrder, StepAttempt attempt) {
        this.method = method;
        this.highestOrder = highestOrder;
        this.scheme = new MultistepRkScheme(method, highestOrder, attempt, NEWTON_ROUNDS);
        this.history = scheme.history();
        this.norm = attempt.run().norm();
        this.stabilityDetector = new StabilityLimitDetector(
                attempt.iterationMatrix(), norm, attempt.run().size(), highestOrder);
    }

    public MultistepRkScheme scheme() {
        return scheme;
    }

    @Override
    public void forget() {
        stabilityDetector.restart();
    }

    @Override
    public void startFromTangent(double[] slope, double firstStep) {
        scheme.reduceToTangent(slope);
        resume(1, firstStep);
    }

    @Override
    public boolean assess(double end) {
        scheme.rate();
        return true;
    }

    @Override
    public void accepted(double taken, double error) {
        stabilityDetector.observe(order(), history.difference(order() + 1));
        super.accepted(taken, error);
    }

    @Override
    protected int highestOrder() {
        return highestOrder;
    }

    @Override
    protected void useOrder(int q) {
        scheme.select(q);
    }

    /** constant · (q + 1)! · ‖Sq₊₁‖. */
    @Override
    protected double estimate(int q) {
        return method.formula(q).errorConstant() * factorial(q + 1) * norm.of(history.difference(q + 1));
    }

    @Override
    protected boolean hasEstimate() {
        return history.highestDifference() > order();
    }

    /** Past a mode's stability boundary the neighbouring order may be no better, while an A-stable one is. */
    @Override
    protected int lowestCandidate() {
        return stabilityDetector.knowsMode() ? 1 : super.lowestCandidate();
    }

    @Override
    protected double admit(int q, double wanted) {
        return stabilityDetector.admit(method.formula(q), wanted);
    }

    @Override
    protected void stepGrew() {
        stabilityDetector.stepGrew();
    }
}
