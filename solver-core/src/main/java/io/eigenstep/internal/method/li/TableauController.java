package io.eigenstep.internal.method.li;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.step.OrderController;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * The error and the step of a {@link TableauScheme}. The error is the defect at the new point of the polynomial through
 * the points, which sees the method's own error at its true order, whether the problem is stiff or not. But
 * a stiffly accurate formula puts a very stiff component on the solution however long the step, so the error of the
 * polynomial between the points counts too.
 */
final class TableauController {
    /** A new step aims at an error of 1/6, so that it can stay as it is for a while. */
    private static final double SAFETY = 6;
    /** Less growth than this does not pay for the factorization and the disturbance that it brings. */
    private static final double LEAST_GROWTH = 1.3;

    /** The filter leaves λ of the local error in a component that is not stiff. At least this much must count. */
    private static final double LEAST_SHARE = 0.7;

    private static final double LARGEST_GROWTH = 2;
    private static final double FAR = 8;
    /** An accepted step with this error is shortened, to forestall a rejection. */
    private static final double ALARMING_ERROR = 0.7;

    private static final double DEEPEST_CUT = 0.2;
    private static final double CUT_AFTER_FAILURE = 0.5;
    /** The step stays this far below the longest that the points allow, since landing may stretch it. */
    private static final double ROOM_TO_STRETCH = 0.94;

    private final LiMethod method;
    private final TableauScheme scheme;
    private final StepAttempt attempt;
    private final double[] point;
    private final double[] defect;
    private double stepSize;
    private double lastStep;
    private int equalSteps;
    private boolean farTooShort;

    TableauController(LiMethod method, TableauScheme scheme, StepAttempt attempt) {
        this.method = method;
        this.scheme = scheme;
        this.attempt = attempt;
        this.point = new double[attempt.run().size()];
        this.defect = new double[point.length];
    }

    void resume(double nextStep) {
        stepSize = nextStep;
        lastStep = nextStep;
        equalSteps = 0;
    }

    double stepSize() {
        return Math.min(Math.min(stepSize, LARGEST_GROWTH * lastStep), ROOM_TO_STRETCH * scheme.longestStep());
    }

    boolean assess(double end) {
        scheme.slopeAtEnd(end, defect);
        Vectors.copy(attempt.state(), point);
        if (!attempt.measureDefectAhead(end, point, end - scheme.time(), method.matrix.eigenvalue(0), defect)) {
            return false;
        }
        Vectors.scale(Math.max(1, LEAST_SHARE / method.matrix.eigenvalue(0)), defect, defect);
        scheme.errorWithin(end, point);
        ErrorNorm norm = attempt.run().norm();
        attempt.rate(1, norm.of(point) > norm.of(defect) ? point : defect);
        return true;
    }

    void accepted(double taken, double error) {
        equalSteps = OrderController.areEqual(taken, lastStep) ? equalSteps + 1 : 1;
        farTooShort = taken > LEAST_GROWTH * lastStep && ratio(error) > FAR;
        lastStep = taken;
        double ratio = Math.min(ratio(error), LARGEST_GROWTH);
        boolean settled = equalSteps > method.reach();
        if (error > ALARMING_ERROR || (settled && ratio >= LEAST_GROWTH)) {
            stepSize = ratio * taken;
        } else {
            // A step that rounding has not changed finds its back values among the points themselves.
            stepSize = taken;
        }
    }

    /** Whether the last step has grown, and could still be many times as long. */
    boolean isFarTooShort() {
        return farTooShort;
    }

    void rejected(double tried, double error) {
        double cut = ratio(error);
        resume(tried * (cut > DEEPEST_CUT ? cut : DEEPEST_CUT));
    }

    void failed(double tried) {
        resume(CUT_AFTER_FAILURE * tried);
    }

    private double ratio(double error) {
        return OrderController.ratio(method.order, SAFETY * error);
    }
}
