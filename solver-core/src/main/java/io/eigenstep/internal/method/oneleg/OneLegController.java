package io.eigenstep.internal.method.oneleg;

import io.eigenstep.internal.formula.contractivity.OneLegRule;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.BoundedStepController;
import io.eigenstep.internal.step.OrderController;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.tolerance.ErrorNorm;
import java.util.Arrays;

/**
 * The step and order of a {@link OneLegScheme}. Its error has two terms: that of the slope, a multiple of ∇^(k+1) y,
 * and that of the argument of f, a multiple of hJ ∇^k y. In a stiff component the second costs an order.
 */
final class OneLegController extends BoundedStepController {
    /** That of the interpolant of degree 2. It stands in where the formula's own constant is smaller. */
    private static final double LEAST_CONSTANT = 0.065;

    private final OneLegMethod method;
    private final OneLegScheme scheme;
    private final StepRatioLimit ratios;
    private final StepAttempt attempt;
    private final ErrorNorm norm;
    /** By order, at a constant step: the factors of the two terms. */
    private final double[] slopeConstants;

    private final double[] argumentConstants;
    private final double[] point;
    private final double[] defect;

    OneLegController(OneLegMethod method, int highestOrder, StepAttempt attempt) {
        super(highestOrder, highestOrder + 1);
        this.method = method;
        this.scheme = new OneLegScheme(method, highestOrder, attempt, false);
        this.ratios = new StepRatioLimit(method);
        this.attempt = attempt;
        this.norm = attempt.run().norm();
        this.slopeConstants = new double[highestOrder + 1];
        this.argumentConstants = new double[highestOrder + 1];
        this.point = new double[attempt.run().size()];
        this.defect = new double[point.length];
        for (int q = 1; q <= highestOrder; q++) {
            findConstants(method.rule(q));
        }
    }

    private void findConstants(OneLegRule rule) {
        int k = rule.order();
        double[] times = new double[k + 1];
        double[] alpha = new double[k + 1];
        double[] beta = new double[k + 1];
        Arrays.setAll(times, j -> j + 1.0 - k);
        argumentConstants[k] = Math.abs(rule.fill(times, alpha, beta)) / OrderController.factorial(k);
        double miss = 0;
        for (int j = 0; j <= k; j++) {
            miss += alpha[j] * Math.pow(times[j] - rule.theta(), k + 1);
        }
        slopeConstants[k] = Math.max(Math.abs(miss) / OrderController.factorial(k + 1), LEAST_CONSTANT);
    }

    OneLegScheme scheme() {
        return scheme;
    }

    @Override
    public void startFromTangent(double[] slope, double firstStep) {
        scheme.reduceToTangent(slope);
        begin(firstStep);
    }

    @Override
    public double stepSize(double limit) {
        scheme.confine(limit);
        return super.stepSize(limit);
    }

    /** The defect at the end of the step sees the second term, and whatever f has done since the stage. */
    @Override
    public boolean assess(double end) {
        attempt.rate(slopeConstants[order()], scheme.correction());
        if (method.rule(order()).theta() >= 1) {
            return true;
        }
        scheme.slopeAtEnd(end, defect);
        Vectors.copy(attempt.state(), point);
        if (!attempt.measureDefectAhead(end, point, end - scheme.time(), scheme.lambda(), defect)) {
            return false;
        }
        if (!(norm.of(defect) <= attempt.error())) {
            attempt.rate(1, defect);
        }
        return true;
    }

    @Override
    protected int highestEstimate() {
        return Math.max(1, scheme.points().count() - 2);
    }

    @Override
    protected double estimate(int q) {
        if (scheme.points().count() < q + 2) {
            return 0;
        }
        scheme.points().difference(q + 1, point);
        double estimate = slopeConstants[q] * norm.of(point);
        if (argumentConstants[q] > 0) {
            // I − (I − γJ)⁻¹ is −γJ on a slow component, and I on a stiff one.
            scheme.points().difference(q, point);
            Vectors.copy(point, defect);
            if (!Double.isNaN(attempt.iterationMatrix().applyResolvent(defect))) {
                Vectors.addScaled(-1, defect, point);
            }
            estimate = Math.max(estimate, argumentConstants[q] * norm.of(point));
        }
        return estimate;
    }

    @Override
    protected double longestStep(int q) {
        return ratios.longestStep(q, scheme.points());
    }

    @Override
    protected void useOrder(int q) {
        scheme.select(q);
    }
}
