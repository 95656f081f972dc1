package io.eigenstep.internal.method.li;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.StepAndOrderController;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Local error estimation and step size selection for Li's methods and other tableaux that a {@link TableauScheme} runs.
 *
 * <p>The error estimate is the larger of two terms. The first is the defect, at the new point, of the polynomial
 * through the step points, filtered by a solve with the iteration matrix. It measures the local error at the true order
 * of the method, on stiff and non-stiff problems alike. The second is the interpolation error of that polynomial within
 * the step. It is needed because a stiffly accurate formula gives a very stiff component accurately at the step points
 * however long the step is.
 */
final class TableauController {
    /**
     * The safety factor on the error estimate. A new step size aims at the tolerance divided by this factor, so that it
     * can stay constant for several steps.
     */
    private static final double SAFETY = 6;
    /**
     * The smallest factor by which the step size is increased. A smaller increase would not pay for the new
     * factorization, or for the error of interpolating the back values at the new spacing.
     */
    private static final double MIN_GROWTH = 1.3;

    /**
     * One estimate of the local error is the defect of the polynomial through the step points. In a non-stiff component
     * it is only about λ times the true error, where λ is the smallest eigenvalue of the stage matrix. If λ is below
     * this constant, the estimate is scaled up so that it is about this fraction of the true error.
     */
    private static final double MIN_ERROR_FRACTION = 0.7;

    /** The maximum ratio of a step size to the previous one. */
    private static final double MAX_GROWTH = 2;
    /**
     * The step size counts as far too small if the error estimate would allow it to grow by more than this factor. The
     * test applies only to a step that was itself more than {@link #MIN_GROWTH} times as long as the one before.
     * {@link TableauWithStarter} then switches to {@code mrk}, whose step size can grow faster.
     */
    private static final double FAR_TOO_SHORT_RATIO = 8;
    /**
     * If the error of an accepted step exceeds this fraction of the tolerance, the next step is shortened to avoid a
     * rejection.
     */
    private static final double STEP_REDUCTION_THRESHOLD = 0.7;

    /** The minimum ratio of the new step size to the rejected one after an error test failure. */
    private static final double MIN_STEP_RATIO = 0.2;
    /** The factor on the step size after a failure other than of the error test, such as a Newton failure. */
    private static final double STEP_RATIO_AFTER_FAILURE = 0.5;
    /**
     * The tableau's equally spaced back values must lie within the range of the stored step points, which bounds the
     * step size; see {@link TableauScheme#longestStep}. The planned step size is at most this fraction of that bound.
     * The margin is needed because a step may be lengthened slightly to end exactly at a breakpoint or target time.
     */
    private static final double STRETCH_MARGIN = 0.94;

    private final LiMethod method;
    private final TableauScheme scheme;
    private final StepAttempt attempt;
    private final double[] point;
    private final double[] defect;
    private double stepSize;
    private double lastStep;
    /** The number of consecutive accepted steps of nearly equal size. */
    private int equalSteps;

    private boolean farTooShort;

    TableauController(LiMethod method, TableauScheme scheme, StepAttempt attempt) {
        this.method = method;
        this.scheme = scheme;
        this.attempt = attempt;
        this.point = new double[attempt.run().size()];
        this.defect = new double[point.length];
    }

    /** Restarts step size selection with the given step size. */
    void resume(double nextStep) {
        stepSize = nextStep;
        lastStep = nextStep;
        equalSteps = 0;
    }

    /** Returns the size of the next step to attempt. */
    double stepSize() {
        return Math.min(Math.min(stepSize, MAX_GROWTH * lastStep), STRETCH_MARGIN * scheme.longestStep());
    }

    /**
     * Estimates the local error of the attempted step, and passes it to the {@link StepAttempt}. Returns false if the
     * estimate could not be computed; the failure has then been recorded.
     */
    boolean estimateError(double end) {
        scheme.derivativeAtEnd(end, defect);
        Vectors.copy(attempt.state(), point);
        if (!attempt.measureDefectAhead(end, point, end - scheme.time(), method.matrix.eigenvalue(0), defect)) {
            return false;
        }
        double defectFactor = Math.max(1, MIN_ERROR_FRACTION / method.matrix.eigenvalue(0));
        scheme.interpolationError(end, point);
        attempt.setError(defectFactor, defect);
        if (attempt.run().norm().of(point) > attempt.error()) {
            attempt.setError(1, point);
        }
        return true;
    }

    /**
     * Selects the next step size after an accepted step. The step size grows only after more consecutive equal steps
     * than {@link LiMethod#historySteps}, the number of previous steps that a step depends on.
     */
    void accepted(double taken, double error) {
        equalSteps = StepAndOrderController.areEqual(taken, lastStep) ? equalSteps + 1 : 1;
        farTooShort = taken > MIN_GROWTH * lastStep && ratio(error) > FAR_TOO_SHORT_RATIO;
        lastStep = taken;
        double ratio = Math.min(ratio(error), MAX_GROWTH);
        boolean enoughEqualSteps = equalSteps > method.historySteps();
        if (error > STEP_REDUCTION_THRESHOLD || (enoughEqualSteps && ratio >= MIN_GROWTH)) {
            stepSize = ratio * taken;
        } else {
            // Repeat the step size exactly as it was taken, including roundoff. The back values then coincide with
            // stored step points and need no interpolation.
            stepSize = taken;
        }
    }

    /**
     * Returns true if the last step was an increase, and its error estimate would allow a step size more than
     * {@link #FAR_TOO_SHORT_RATIO} times as large.
     */
    boolean isFarTooShort() {
        return farTooShort;
    }

    /** Reduces the step size after an error test failure. */
    void rejected(double tried, double error) {
        double stepRatio = ratio(error);
        resume(tried * (stepRatio > MIN_STEP_RATIO ? stepRatio : MIN_STEP_RATIO));
    }

    /** Reduces the step size after a failure other than of the error test. */
    void failed(double tried) {
        resume(STEP_RATIO_AFTER_FAILURE * tried);
    }

    private double ratio(double error) {
        return StepAndOrderController.ratio(method.order, SAFETY * error);
    }
}
