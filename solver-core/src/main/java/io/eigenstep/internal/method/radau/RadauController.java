package io.eigenstep.internal.method.radau;

import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.step.StepAndOrderController;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.step.StepController;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * Local error estimation and step size selection for Radau IIA, following Hairer and Wanner's RADAU5.
 *
 * <p>RADAU5's error estimate is the defect of the collocation polynomial at the start of the step, filtered by a solve
 * with M − hλJ. Here λ is the real eigenvalue of the Runge-Kutta matrix. In a very stiff component that estimate tends
 * to zero however long the step is, although the dense output between the stages can be very inaccurate. This class
 * therefore also evaluates the filtered defect inside the step, where it measures the error of the dense output, and
 * uses the larger of the two estimates.
 */
final class RadauController implements StepController {
    /**
     * The Jacobian is updated after an accepted step that needed more Newton iterations than this. The extra iterations
     * that are allowed for reusing a factorization from another step size are not counted.
     */
    private static final int JACOBIAN_UPDATE_ITERATIONS = 3;
    /** The order of the error estimates, which are O(h⁴). It determines the exponent in the step size formula. */
    private static final int ORDER = 3;
    /**
     * The fraction of the step at which the defect of the collocation polynomial is evaluated to estimate the error of
     * the dense output. The error of cubic interpolation at the start of the step and the three Radau nodes is largest
     * there.
     */
    private static final double PEAK_ERROR_FRACTION = 0.86;
    /**
     * The error estimate is multiplied by the weight 10·∛rtol, as in RADAU5, because the solution is of order 5 and the
     * estimate only of order 3. The weight is kept between this lower limit and 1. The lower limit keeps the error of
     * the dense output of the order of ten tolerances, and prevents a tight rtol from loosening a large atol.
     */
    private static final double MIN_ERROR_WEIGHT = 0.03;

    /** The safety factor on the new step size, before its reduction for slow Newton convergence. */
    private static final double SAFETY = 0.9;
    /** The maximum ratio of a step size to the previous one. */
    private static final double MAX_GROWTH = 8;
    /** The minimum ratio of a new step size to the size of the last attempt. */
    private static final double MIN_STEP_RATIO = 0.2;
    /**
     * The factor on the step size after a failure other than of the error test, such as a Newton failure. If the failed
     * attempt was already a retry, {@link #MIN_STEP_RATIO} applies instead.
     */
    private static final double STEP_RATIO_AFTER_FAILURE = 0.5;
    /**
     * The smallest factor by which the step size is increased. A smaller increase would not pay for a new
     * factorization, so the step size is kept instead. The limit does not apply when the Jacobian is being updated
     * anyway.
     */
    private static final double MIN_GROWTH = 1.2;
    /**
     * Gustafsson's predictive step size controller extrapolates the trend in the errors of the last two steps. The
     * older error is raised to at least this fraction of the tolerance, because a smaller error carries no information
     * about the trend.
     */
    private static final double MIN_PREVIOUS_ERROR = 0.01;

    private final RadauScheme scheme;
    private final StepAttempt attempt;
    /** The real eigenvalue λ of the Radau IIA stage matrix. */
    private final double lambda;

    private final double[] point;
    /** The error estimate from the defect of the collocation polynomial at the start of the step. */
    private final double[] errorAtStart;
    /** The error estimate from the defect of the collocation polynomial inside the step. */
    private final double[] errorInside;

    private double stepSize;
    private double lastStep;
    /**
     * The error of the last accepted step in units of the tolerance, raised to at least {@link #MIN_PREVIOUS_ERROR}.
     * Step size selection compares the next error with it to find the trend. It is NaN before the first step after a
     * start or restart.
     */
    private double lastError;
    /** Whether an attempt has been rejected or has failed since the last accepted step. */
    private boolean retrying;

    RadauController(StageMatrix matrix, StepAttempt attempt) {
        int size = attempt.run().size();
        this.scheme = new RadauScheme(matrix, attempt, false);
        this.attempt = attempt;
        this.lambda = matrix.eigenvalue(0);
        this.point = new double[size];
        this.errorAtStart = new double[size];
        this.errorInside = new double[size];
        attempt.iterationMatrix().preferFreshFactorization();
    }

    RadauScheme scheme() {
        return scheme;
    }

    @Override
    public void startFromDerivative(double[] derivative, double firstStep) {
        scheme.restartFromDerivative(derivative, firstStep);
        stepSize = firstStep;
        lastStep = firstStep;
        lastError = Double.NaN;
    }

    /**
     * Returns the size of the next step, limited to {@link #MAX_GROWTH} times the last step. The predictor
     * extrapolates the last collocation polynomial, and is unreliable far beyond that step. This matters after a step
     * that was shortened to end at a breakpoint.
     */
    @Override
    public double stepSize(double limit) {
        return Math.min(stepSize, MAX_GROWTH * lastStep);
    }

    @Override
    public boolean estimateError(double end) {
        ErrorNorm norm = attempt.run().norm();
        double start = scheme.time();
        scheme.derivativeJump(lambda, errorAtStart);
        attempt.stages().applyMass(errorAtStart);
        scheme.evaluateAttempt(PEAK_ERROR_FRACTION, point, errorInside);
        if (!attempt.filter(errorAtStart)
                || !attempt.measureDefect(
                        start + PEAK_ERROR_FRACTION * (end - start), point, end - start, lambda, errorInside)) {
            return false;
        }
        double weight = Math.min(1, Math.max(MIN_ERROR_WEIGHT, 10 * Math.cbrt(norm.relative())));
        attempt.setError(weight, norm.of(errorAtStart) > norm.of(errorInside) ? errorAtStart : errorInside);
        return true;
    }

    /**
     * Selects the next step size after an accepted step, with Gustafsson's predictive controller: if the error constant
     * has grown since the previous step, it is assumed to go on growing. Also requests a new Jacobian if the Newton
     * iteration was slow.
     */
    @Override
    public void accepted(double taken, double error) {
        double ratio = standardRatio(error);
        double trend = taken / lastStep * StepAndOrderController.ratio(ORDER, error / lastError);
        if (trend < 1 && StepAndOrderController.areEqual(Math.max(taken, stepSize), taken)) {
            ratio *= trend;
        }
        ratio = Math.max(MIN_STEP_RATIO, Math.min(ratio, retrying ? 1 : MAX_GROWTH));
        boolean updatingJacobian = attempt.newton().iterationsLessAllowance() > JACOBIAN_UPDATE_ITERATIONS;
        if (updatingJacobian) {
            attempt.iterationMatrix().discard();
        }
        stepSize = !updatingJacobian && ratio >= 1 && ratio < MIN_GROWTH ? taken : ratio * taken;
        lastStep = taken;
        lastError = Math.max(error, MIN_PREVIOUS_ERROR);
        retrying = false;
    }

    /**
     * Returns the step size ratio of the standard, non-predictive controller. As in RADAU5, the safety factor decreases
     * with the number of Newton iterations that the step needed.
     */
    private double standardRatio(double error) {
        double newtonFactor = (2.0 * RadauScheme.MAX_NEWTON_ITERATIONS + 1)
                / (2 * RadauScheme.MAX_NEWTON_ITERATIONS
                        + Math.max(1, attempt.newton().iterationsLessAllowance()));
        return SAFETY * newtonFactor * StepAndOrderController.ratio(ORDER, error);
    }

    @Override
    public void rejected(double tried, double error) {
        double stepRatio = standardRatio(error);
        stepSize = tried * (stepRatio > MIN_STEP_RATIO ? stepRatio : MIN_STEP_RATIO);
        retrying = true;
    }

    @Override
    public void failed(double tried) {
        stepSize = tried * (retrying ? MIN_STEP_RATIO : STEP_RATIO_AFTER_FAILURE);
        retrying = true;
    }
}
