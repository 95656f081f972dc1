package io.eigenstep.internal.method.radau;

import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.step.OrderController;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.step.StepController;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * Local error estimation and step size selection for Radau IIA, following Hairer and Wanner's RADAU5.
 *
 * <p>RADAU5's error estimate is the defect of the collocation polynomial at the start of the step, filtered by a solve
 * with the real iteration matrix M − hλJ. In a very stiff component that estimate tends to zero however long the step
 * is, although the dense output between the stages can be very inaccurate. This class therefore also evaluates the
 * filtered defect inside the step, where it measures the error of the dense output, and uses the larger of the two
 * estimates.
 */
final class RadauController implements StepController {
    /** The Jacobian is updated after an accepted step that needed more Newton iterations than this. */
    private static final int BRISK_ROUNDS = 3;
    /** The order of the error estimates, which are O(h⁴). It determines the exponent in the step size formula. */
    private static final int ORDER = 3;
    /**
     * The fraction of the step at which the interpolation error of a cubic with the nodes 0, c₁, c₂ and 1 is largest.
     * The second defect is evaluated there.
     */
    private static final double WORST_SHARE = 0.86;
    /**
     * The lower limit on the weight 10·∛rtol by which the error estimate is multiplied. RADAU5 applies that weight
     * because the solution is of order 5 and the estimate only of order 3. The lower limit keeps the error of the dense
     * output of the order of ten tolerances, and prevents a tight rtol from loosening a large atol.
     */
    private static final double LEAST_WEIGHT = 0.03;

    /** The safety factor on the new step size, before its reduction for slow Newton convergence. */
    private static final double SAFETY = 0.9;
    /** The maximum ratio of a step size to the previous one. */
    private static final double LARGEST_GROWTH = 8;
    /** The minimum ratio of a new step size to the size of the last attempt. */
    private static final double DEEPEST_CUT = 0.2;
    /**
     * The factor on the step size after a failure other than of the error test, such as a Newton failure. If the failed
     * attempt was already a retry, {@link #DEEPEST_CUT} applies instead.
     */
    private static final double CUT_AFTER_FAILURE = 0.5;
    /**
     * The step size is not increased by a factor below this, because the gain would not pay for a new factorization.
     * The limit does not apply when the Jacobian is being updated anyway.
     */
    private static final double LEAST_GROWTH = 1.2;
    /**
     * The lower limit on the previous step's error, in units of the tolerance, in Gustafsson's predictive controller. A
     * smaller error carries no information about the trend.
     */
    private static final double LEAST_TELLING_ERROR = 0.01;

    private final RadauScheme scheme;
    private final StepAttempt attempt;
    /** The real eigenvalue λ of the Radau IIA stage matrix. */
    private final double lambda;
    private final double[] point;
    /** The error estimate from the defect at the start of the step. */
    private final double[] atStart;
    /** The error estimate from the defect inside the step. */
    private final double[] within;
    private double stepSize;
    private double lastStep;
    /** The error of the last accepted step, for the predictive controller, or NaN before the first step. */
    private double lastError;
    /** Whether an attempt has been rejected or has failed since the last accepted step. */
    private boolean retrying;

    RadauController(StageMatrix matrix, StepAttempt attempt) {
        int size = attempt.run().size();
        this.scheme = new RadauScheme(matrix, attempt, false);
        this.attempt = attempt;
        this.lambda = matrix.eigenvalue(0);
        this.point = new double[size];
        this.atStart = new double[size];
        this.within = new double[size];
        attempt.iterationMatrix().preferFresh();
    }

    RadauScheme scheme() {
        return scheme;
    }

    @Override
    public void startFromTangent(double[] slope, double firstStep) {
        scheme.reduceToTangent(slope, firstStep);
        stepSize = firstStep;
        lastStep = firstStep;
        lastError = Double.NaN;
    }

    /**
     * Returns the size of the next step, limited to {@link #LARGEST_GROWTH} times the last step. The predictor
     * extrapolates the last collocation polynomial, and is unreliable far beyond that step. This matters after a step
     * that was shortened to end at a breakpoint.
     */
    @Override
    public double stepSize(double limit) {
        return Math.min(stepSize, LARGEST_GROWTH * lastStep);
    }

    @Override
    public boolean assess(double end) {
        ErrorNorm norm = attempt.run().norm();
        double start = scheme.time();
        scheme.slopeJump(lambda, atStart);
        attempt.stages().applyMass(atStart);
        scheme.evaluateAttempt(WORST_SHARE, point, within);
        if (!attempt.filter(atStart)
                || !attempt.measureDefect(start + WORST_SHARE * (end - start), point, end - start, lambda, within)) {
            return false;
        }
        double weight = Math.min(1, Math.max(LEAST_WEIGHT, 10 * Math.cbrt(norm.relative())));
        attempt.rate(weight, norm.of(atStart) > norm.of(within) ? atStart : within);
        return true;
    }

    /**
     * Selects the next step size after an accepted step, with Gustafsson's predictive controller: if the error constant
     * has grown since the previous step, it is assumed to go on growing. Also requests a new Jacobian if the Newton
     * iteration was slow.
     */
    @Override
    public void accepted(double taken, double error) {
        double ratio = plainRatio(error);
        double trend = taken / lastStep * OrderController.ratio(ORDER, error / lastError);
        if (trend < 1 && OrderController.areEqual(Math.max(taken, stepSize), taken)) {
            ratio *= trend;
        }
        ratio = Math.max(DEEPEST_CUT, Math.min(ratio, retrying ? 1 : LARGEST_GROWTH));
        boolean renewing = attempt.newton().rounds() > BRISK_ROUNDS;
        if (renewing) {
            attempt.iterationMatrix().discard();
        }
        stepSize = !renewing && ratio >= 1 && ratio < LEAST_GROWTH ? taken : ratio * taken;
        lastStep = taken;
        lastError = Math.max(error, LEAST_TELLING_ERROR);
        retrying = false;
    }

    /**
     * Returns the step size ratio of the standard, non-predictive controller. As in RADAU5, the safety factor decreases
     * with the number of Newton iterations that the step needed.
     */
    private double plainRatio(double error) {
        double ease = (2.0 * RadauScheme.NEWTON_ROUNDS + 1)
                / (2 * RadauScheme.NEWTON_ROUNDS + Math.max(1, attempt.newton().rounds()));
        return SAFETY * ease * OrderController.ratio(ORDER, error);
    }

    @Override
    public void rejected(double tried, double error) {
        double cut = plainRatio(error);
        stepSize = tried * (cut > DEEPEST_CUT ? cut : DEEPEST_CUT);
        retrying = true;
    }

    @Override
    public void failed(double tried) {
        stepSize = tried * (retrying ? DEEPEST_CUT : CUT_AFTER_FAILURE);
        retrying = true;
    }
}
