package io.eigenstep.internal.method.oneleg;

import io.eigenstep.internal.formula.contractivity.OneLegRule;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.step.BackValues;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.StepAndOrderController;
import io.eigenstep.internal.step.StepAttempt;
import java.util.Arrays;

/**
 * Computes the steps of a {@link OneLegMethod}, whose k-step formulas have the form Σ αⱼyⱼ = h f(Σ βⱼyⱼ).
 *
 * <p>The Newton solver treats the argument of f, Y = Σ βⱼyⱼ, as the single stage. A correction δ of the predicted new
 * value yₖ changes Y by E = βₖδ, and the left-hand side by αₖδ. The stage equation is therefore E = (βₖ/αₖ)(h f(Y) − Σ
 * αⱼyⱼ), where the sum uses the prediction of yₖ.
 */
final class OneLegScheme implements FixedStepScheme {
    /**
     * Sand's first-order one-leg formula evaluates f beyond the end of the step. If that evaluation would pass a
     * breakpoint or target time, the step uses backward Euler instead. Both formulas are contractive in the same norm.
     */
    private static final OneLegRule BACKWARD_EULER = OneLegRule.backwardDifferentiation(1);

    /**
     * The factor by which the Newton tolerance is divided, as far as double precision allows. The local error is
     * estimated from differences of the solution values, which amplify the errors of the Newton iteration. The formulas
     * hardly damp those errors in stiff components.
     */
    private static final double NEWTON_TIGHTENING = 10;

    private final OneLegMethod method;
    private final StepAttempt attempt;
    /** Whether the step size is fixed, so that a step cannot be shortened after a Newton failure. */
    private final boolean fixedStep;

    private final BackValues points;
    private final double[] grid;
    private final double[] alpha;
    private final double[] beta;
    /** The derivative y′ for the predictor while the history has only one point. */
    private final double[] initialDerivative;
    /** The change of the solution over the attempted step. */
    private final double[] stateChange;

    private final double[] correction;
    private int order;
    /** The degree of the dense output polynomial of the last step. */
    private int degree;

    /** The elapsed time beyond which f must not be evaluated: the next breakpoint or target time. */
    private double limit;

    /**
     * Creates a scheme for the orders from 1 to {@code highestOrder}, with the highest order selected.
     *
     * @param fixedStep whether the step size is fixed
     */
    OneLegScheme(OneLegMethod method, int highestOrder, StepAttempt attempt, boolean fixedStep) {
        int size = attempt.run().size();
        this.method = method;
        this.attempt = attempt;
        this.fixedStep = fixedStep;
        this.points = new BackValues(size, highestOrder + 2, attempt.run()::sweep);
        this.grid = new double[highestOrder + 1];
        this.alpha = new double[highestOrder + 1];
        this.beta = new double[highestOrder + 1];
        this.initialDerivative = new double[size];
        this.stateChange = new double[size];
        this.correction = new double[size];
        this.order = highestOrder;
        attempt.newton().prepareSingle(attempt.run().norm().attainableTightening(NEWTON_TIGHTENING));
    }

    BackValues points() {
        return points;
    }

    /** Selects the order of the following steps. */
    void select(int newOrder) {
        order = newOrder;
    }

    @Override
    public void restart(double time, double[] y) {
        points.truncate(0);
        points.add(time, y);
        Arrays.fill(initialDerivative, 0);
    }

    /** Discards all history except the newest point, and takes {@code derivative} as y′ there. */
    void restartFromDerivative(double[] derivative) {
        points.truncate(1);
        Vectors.copy(derivative, initialDerivative);
    }

    @Override
    public int startingValues() {
        return order - 1;
    }

    @Override
    public boolean canStep(double end, double newLimit, boolean whole) {
        setLimit(newLimit);
        return true;
    }

    /** Sets the elapsed time beyond which f must not be evaluated. */
    void setLimit(double newLimit) {
        limit = newLimit;
    }

    @Override
    public void seed(double time, double[] y) {
        points.add(time, y);
    }

    @Override
    public boolean attempt(double end) {
        double stepSize = end - time();
        OneLegRule rule = method.rule(order);
        rule = rule.theta() > 1 && time() + rule.theta() * stepSize > limit ? BACKWARD_EULER : rule;
        points.grid(order, stepSize, grid);
        rule.fill(grid, alpha, beta);
        if (points.count() == 1) {
            Vectors.scale(stepSize, initialDerivative, stateChange);
        } else {
            points.deltaAt(stepSize, order, stateChange);
        }
        Stages stages = attempt.stages();
        combine(beta, stages.prediction(0));
        Vectors.addScaled(1, state(), stages.prediction(0));
        combine(alpha, stages.predictedIncrement(0));
        Vectors.scale(lambda(), stages.predictedIncrement(0), stages.predictedIncrement(0));
        double time = rule.theta() == 1 ? end : time() + rule.theta() * stepSize;
        int maxIterations =
                fixedStep ? FixedStepper.MAX_NEWTON_ITERATIONS : StepAndOrderController.MAX_NEWTON_ITERATIONS;
        boolean solved = attempt.converged(attempt.newton().solveSingle(time, stepSize * lambda(), maxIterations));
        if (!solved && !(fixedStep && attempt.newton().solveSingleDamped())) {
            return false;
        }
        Vectors.scale(1 / beta[order], stages.correction(0), correction);
        Vectors.addScaled(1, correction, stateChange);
        Vectors.add(state(), stateChange, attempt.state());
        return attempt.isFinite(attempt.state());
    }

    /** Computes Σ factors[j] (yⱼ − yₖ₋₁) over the back values and the predicted new value yₖ. */
    private void combine(double[] factors, double[] sum) {
        points.combine(factors, order, sum);
        Vectors.addScaled(factors[order], stateChange, sum);
    }

    /**
     * Returns the factor λ in the iteration matrix I − hλJ of the attempted step. It is βₖ/αₖ, the ratio of the
     * coefficients of the new value yₖ in the formula Σ αⱼyⱼ = h f(Σ βⱼyⱼ).
     */
    double lambda() {
        return beta[order] / alpha[order];
    }

    /** Returns the correction of the attempted step: the new solution value minus its prediction. */
    double[] correction() {
        return correction;
    }

    /**
     * Computes hQ′ at the end of the attempted step, where Q is the polynomial of degree order + 1 through the new
     * solution value and the most recent step points.
     */
    void derivativeAtEnd(double end, double[] increment) {
        points.scaledDerivativeAfter(end - time(), stateChange, order + 1, increment);
    }

    @Override
    public boolean commit(double end) {
        if (!attempt.projectAndCheck(time(), end, correction)) {
            return false;
        }
        points.add(end, attempt.state());
        degree = order;
        return true;
    }

    @Override
    public double time() {
        return points.time(0);
    }

    @Override
    public double[] state() {
        return points.state(0);
    }

    @Override
    public void interpolate(double time, double[] y) {
        points.interpolate(time, degree, y);
    }

    @Override
    public Interpolant saveInterpolant() {
        return points.saveInterpolant(degree);
    }
}
