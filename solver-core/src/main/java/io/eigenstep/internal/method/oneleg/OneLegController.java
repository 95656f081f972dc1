package io.eigenstep.internal.method.oneleg;

import io.eigenstep.internal.formula.contractivity.OneLegRule;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.BoundedStepController;
import io.eigenstep.internal.step.StepAndOrderController;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.tolerance.ErrorNorm;
import java.util.Arrays;

/**
 * Local error estimation, step size selection and order selection for the one-leg methods. The selection rules are
 * inherited from {@link BoundedStepController}, and the step size bounds come from {@link StepRatioLimit}.
 *
 * <p>A one-leg formula Σ αⱼyⱼ = h f(Σ βⱼyⱼ) of order k has two error terms. The left-hand side approximates hy′, with
 * an error that is a multiple of the backward difference ∇ᵏ⁺¹y. The error in the argument of f contributes a multiple
 * of hJ ∇ᵏy, which in a stiff component reduces the order by one.
 */
final class OneLegController extends BoundedStepController {
    /**
     * The local error of a one-leg formula of order k includes a multiple of the backward difference ∇ᵏ⁺¹y. This is the
     * lower limit on that multiple in {@link #derivativeConstants}. It is approximately the error constant of quadratic
     * interpolation.
     */
    private static final double MIN_ERROR_CONSTANT = 0.065;

    private final OneLegMethod method;
    private final OneLegScheme scheme;
    private final StepRatioLimit ratios;
    private final StepAttempt attempt;
    private final ErrorNorm norm;
    /**
     * For each order k, the coefficient of the backward difference ∇ᵏ⁺¹y in the local error, at a constant step size.
     * This term is the error with which the one-leg formula approximates hy′.
     */
    private final double[] derivativeConstants;

    /**
     * For each order k, the error constant of the combination of solution values at which the one-leg formula evaluates
     * f. At a constant step size, the error of that combination is this multiple of the backward difference ∇ᵏy.
     */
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
        this.derivativeConstants = new double[highestOrder + 1];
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
        argumentConstants[k] = Math.abs(rule.fill(times, alpha, beta)) / StepAndOrderController.factorial(k);
        double residual = 0;
        for (int j = 0; j <= k; j++) {
            residual += alpha[j] * Math.pow(times[j] - rule.theta(), k + 1);
        }
        derivativeConstants[k] =
                Math.max(Math.abs(residual) / StepAndOrderController.factorial(k + 1), MIN_ERROR_CONSTANT);
    }

    OneLegScheme scheme() {
        return scheme;
    }

    @Override
    public void startFromDerivative(double[] derivative, double firstStep) {
        scheme.restartFromDerivative(derivative);
        begin(firstStep);
    }

    @Override
    public double stepSize(double limit) {
        scheme.setLimit(limit);
        return super.stepSize(limit);
    }

    /**
     * Estimates the local error of the attempted step as a multiple of the difference between the new value and its
     * prediction.
     *
     * <p>If the formula evaluates f before the end of the step, a second estimate is computed, and the larger of the
     * two is used. The second is the defect hf − hy′ at the end of the step, scaled and filtered by a solve with the
     * iteration matrix. It detects an error in the argument of f, and any change in f after the evaluation point.
     *
     * @return false if the second estimate was needed and could not be computed
     */
    @Override
    public boolean estimateError(double end) {
        attempt.setError(derivativeConstants[order()], scheme.correction());
        if (method.rule(order()).theta() >= 1) {
            return true;
        }
        scheme.derivativeAtEnd(end, defect);
        Vectors.copy(attempt.state(), point);
        if (!attempt.measureDefectAhead(end, point, end - scheme.time(), scheme.lambda(), defect)) {
            return false;
        }
        if (!(norm.of(defect) <= attempt.error())) {
            attempt.setError(1, defect);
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
        double estimate = derivativeConstants[q] * norm.of(point);
        if (argumentConstants[q] > 0) {
            // Estimate the error caused by the argument of f, a multiple of hJ times the backward difference of order
            // q. To do so, apply I − (I − γJ)⁻¹ to that difference, where I − γJ is the iteration matrix. This operator
            // acts as −γJ on a non-stiff component, and as I on a stiff one. If the linear solve fails, the difference
            // is used unchanged.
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
