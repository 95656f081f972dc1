package io.eigenstep.internal.method.oneleg;

import io.eigenstep.internal.formula.contractivity.OneLegRule;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.step.BackValues;
import io.eigenstep.internal.step.FixedStepScheme;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.OrderController;
import io.eigenstep.internal.step.StepAttempt;
import java.util.Arrays;

/**
 * The steps of a {@link OneLegMethod} family. The stage is the argument of f, Y = Σ βⱼyⱼ. If the new point lies δ from
 * its prediction, Y moves by E = βₖδ and the left side by αₖδ, so E = (βₖ/αₖ)(hF − Σ αⱼyⱼ) with the prediction for yₖ.
 */
final class OneLegScheme implements FixedStepScheme {
    /** Stands in where Sand's first formula would look beyond the limit. It is contractive in his norm too. */
    private static final OneLegRule BACKWARD_EULER = OneLegRule.backwardDifferentiation(1);

    /** The differences magnify what Newton leaves in the points, and stiff components hardly damp it. */
    private static final double STRICTNESS = 10;

    private final OneLegMethod method;
    private final StepAttempt attempt;
    private final boolean onGrid;
    private final BackValues points;
    private final double[] grid;
    private final double[] alpha;
    private final double[] beta;
    private final double[] tangent;
    private final double[] rise;
    private final double[] correction;
    private int order;
    private int degree;
    private double limit;

    /** Starts with the highest order. */
    OneLegScheme(OneLegMethod method, int highestOrder, StepAttempt attempt, boolean onGrid) {
        int size = attempt.run().size();
        this.method = method;
        this.attempt = attempt;
        this.onGrid = onGrid;
        this.points = new BackValues(size, highestOrder + 2);
        this.grid = new double[highestOrder + 1];
        this.alpha = new double[highestOrder + 1];
        this.beta = new double[highestOrder + 1];
        this.tangent = new double[size];
        this.rise = new double[size];
        this.correction = new double[size];
        this.order = highestOrder;
        attempt.newton().expectSingle(attempt.run().norm().attainable(STRICTNESS));
    }

    BackValues points() {
        return points;
    }

    void select(int newOrder) {
        order = newOrder;
    }

    @Override
    public void restart(double time, double[] y) {
        points.truncate(0);
        points.add(time, y);
        Arrays.fill(tangent, 0);
    }

    void reduceToTangent(double[] slope) {
        points.truncate(1);
        Vectors.copy(slope, tangent);
    }

    @Override
    public int startingValues() {
        return order - 1;
    }

    @Override
    public boolean canStep(double end, double newLimit, boolean whole) {
        confine(newLimit);
        return true;
    }

    /** Learns the time beyond which f may not be evaluated. */
    void confine(double newLimit) {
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
            Vectors.scale(stepSize, tangent, rise);
        } else {
            points.departureAt(stepSize, order, rise);
        }
        Stages stages = attempt.stages();
        combine(beta, stages.prediction(0));
        Vectors.addScaled(1, state(), stages.prediction(0));
        combine(alpha, stages.predictedIncrement(0));
        Vectors.scale(lambda(), stages.predictedIncrement(0), stages.predictedIncrement(0));
        double time = rule.theta() == 1 ? end : time() + rule.theta() * stepSize;
        int rounds = onGrid ? FixedStepper.NEWTON_ROUNDS : OrderController.NEWTON_ROUNDS;
        boolean solved = attempt.converged(attempt.newton().solveSingle(time, stepSize * lambda(), rounds));
        if (!solved && !(onGrid && attempt.newton().insistSingle())) {
            return false;
        }
        Vectors.scale(1 / beta[order], stages.correction(0), correction);
        Vectors.addScaled(1, correction, rise);
        Vectors.add(state(), rise, attempt.state());
        return attempt.isFinite(attempt.state());
    }

    private void combine(double[] factors, double[] departure) {
        points.combine(factors, order, departure);
        Vectors.addScaled(factors[order], rise, departure);
    }

    /** βₖ/αₖ of the attempted step. */
    double lambda() {
        return beta[order] / alpha[order];
    }

    /** δ. */
    double[] correction() {
        return correction;
    }

    /** Writes h P′ at the end of the attempted step, for the polynomial of one degree more than its order. */
    void slopeAtEnd(double end, double[] increment) {
        points.slopeAfter(end - time(), rise, order + 1, increment);
    }

    @Override
    public boolean commit(double end) {
        if (!attempt.settle(time(), end, correction)) {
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
    public Interpolant keep() {
        return points.keep(degree);
    }
}
