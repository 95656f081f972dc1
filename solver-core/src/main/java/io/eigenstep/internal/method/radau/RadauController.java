package io.eigenstep.internal.method.radau;

import io.eigenstep.internal.newton.StageMatrix;
import io.eigenstep.internal.step.OrderController;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.step.StepController;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * The error and the step of Radau IIA, after Hairer and Wanner's RADAU5.
 *
 * <p>Its estimate is the defect of the step's cubic at the start, filtered by the real block. In a very stiff component
 * that tends to zero however long the step, and the cubic between the stages can then be far off. So the defect is also
 * taken within the step, where it measures the error of the cubic itself.
 */
final class RadauController implements StepController {
    /** After a step with more rounds than this, the Jacobian is renewed. */
    private static final int BRISK_ROUNDS = 3;
    /** The estimates are of this order. */
    private static final int ORDER = 3;
    /** The error of a cubic through 0, c₁, c₂ and 1 peaks here. */
    private static final double WORST_SHARE = 0.86;
    /**
     * The result is of order 5, so RADAU5 counts only 10·∛rtol of the estimate. It goes no lower than this here, which
     * keeps the cubic within ten tolerances, and a tight rtol from loosening a wide atol.
     */
    private static final double LEAST_WEIGHT = 0.03;

    private static final double SAFETY = 0.9;
    private static final double LARGEST_GROWTH = 8;
    private static final double DEEPEST_CUT = 0.2;
    private static final double CUT_AFTER_FAILURE = 0.5;
    /** Less growth than this does not pay for the factorization that it brings. */
    private static final double LEAST_GROWTH = 1.2;
    /** A smaller error than this says nothing of the trend. */
    private static final double LEAST_TELLING_ERROR = 0.01;

    private final RadauScheme scheme;
    private final StepAttempt attempt;
    private final double lambda;
    private final double[] point;
    private final double[] atStart;
    private final double[] within;
    private double stepSize;
    private double lastStep;
    private double lastError;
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

    /** The last cubic is no guide far beyond its own step, as after one that was cut short to land on a limit. */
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

    /** Gustafsson's rule: an error that has risen since the last step is expected to go on rising. */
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

    /** The safety factor falls as Newton needs more rounds. */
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
