package io.eigenstep.internal.step;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.contractivity.CertificateCounters;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;

/** Any method with a variable step: tries steps until one passes the error test. */
public final class AdaptiveStepper implements Stepper {
    /** After this many failures in a row the history is no guide, and the method starts again from the tangent. */
    private static final int FAILURES_BEFORE_RESTART = 3;

    /**
     * Enough to shrink a step by sixty decades. It ends the search at time zero, where no step is too short to count.
     */
    private static final int MOST_FAILURES = 100;

    /** The shortest step, in spacings of the elapsed time. */
    private static final double SHORTEST_STEP = 4;

    /** Within this many steps of a limit, the way is divided evenly, so that no short step is left over. */
    private static final double LANDING_STEPS = 10;

    /** A landing step may be this much longer than planned. */
    private static final double STRETCH = 1.05;

    private final RunContext run;
    private final Scheme scheme;
    private final StepController controller;
    private final double maxStep;
    private final StepAttempt attempt;
    private final double[] slope;
    private final StallDetector stallDetector;
    private double cap = Double.POSITIVE_INFINITY;
    private CertificateCounters.Limit decidedBy = CertificateCounters.Limit.ACCURACY;
    private boolean hasTangent;
    private boolean crossedSwitch;

    /** A stepper whose steps are at most {@code maxStep}. */
    public AdaptiveStepper(Scheme scheme, StepController controller, double maxStep, StepAttempt attempt) {
        this.run = attempt.run();
        this.scheme = scheme;
        this.controller = controller;
        this.maxStep = maxStep;
        this.attempt = attempt;
        this.stallDetector = new StallDetector(run.norm());
        this.slope = new double[run.size()];
    }

    @Override
    public void restart(double[] y) {
        restart(0, y);
    }

    void restart(double time, double[] y) {
        scheme.restart(time, y);
        controller.forget();
        attempt.iterationMatrix().discard();
        stallDetector.restart();
        hasTangent = false;
        crossedSwitch = false;
    }

    /** Adds to the {@link StepController#bound} of the steps from now on, in place of any cap before. */
    public void capAt(double longest) {
        cap = longest;
    }

    @Override
    public void stepToward(double limit) {
        double start = scheme.time();
        run.norm().weighBy(scheme.state());
        if (!hasTangent) {
            double firstStep = attempt.initialStep().firstStep(start, scheme.state(), limit, slope);
            controller.startFromTangent(slope, firstStep);
            hasTangent = true;
        } else if (crossedSwitch) {
            crossedSwitch = false;
            stallDetector.restart();
            restartFromTangent(limit);
        }
        for (int failures = 1; ; failures++) {
            double end = plannedEnd(start, limit);
            controller.prepare(start, end);
            if (attempt(start, end, limit)) {
                return;
            }
            run.counters().rejectedSteps++;
            if (failures == MOST_FAILURES || controller.stepSize(limit) < shortestStep(start)) {
                throw StepFailureException.stalled(attempt.failure(), attempt.culprit());
            }
            if (failures == FAILURES_BEFORE_RESTART) {
                restartFromTangent(limit);
            }
        }
    }

    private boolean attempt(double start, double end, double limit) {
        if (scheme.attempt(end) && controller.assess(end)) {
            if (!(attempt.error() <= 1)) {
                attempt.blameError();
                // A switch that rounding cannot locate more closely has to be crossed as it is.
                crossedSwitch = isHeld(start, limit) && scheme.commit(end);
                if (!crossedSwitch) {
                    controller.rejected(end - start, attempt.error());
                }
                return crossedSwitch;
            }
            if (attempt.respectsSigns() && scheme.commit(end)) {
                controller.accepted(end - start, attempt.error());
                return true;
            }
        }
        if (attempt.failure() == FailureReason.NON_FINITE && isHeld(start, limit)) {
            throw StepFailureException.of(FailureReason.NON_FINITE, attempt.culprit());
        }
        controller.failed(end - start);
        return false;
    }

    private boolean isHeld(double start, double limit) {
        return stallDetector.isHeld(start, limit, scheme.state(), attempt.culprit());
    }

    private void restartFromTangent(double limit) {
        attempt.initialStep().slope(scheme.time(), scheme.state(), controller.stepSize(limit), slope);
        controller.startFromTangent(slope, controller.stepSize(limit));
    }

    private double plannedEnd(double start, double limit) {
        double wanted = controller.stepSize(limit);
        double bound = Math.min(controller.bound(), cap);
        double longest = Math.min(bound, maxStep);
        double stepSize = Math.max(Math.min(wanted, longest), shortestStep(start));
        double way = limit - start;
        decidedBy = Math.min(maxStep, way) < Math.min(wanted, bound)
                ? CertificateCounters.Limit.OTHER
                : bound <= wanted ? CertificateCounters.Limit.CONTRACTIVITY : CertificateCounters.Limit.ACCURACY;
        if (way > LANDING_STEPS * stepSize) {
            return start + stepSize;
        }
        // The sum of many steps of the greatest length misses the limit by rounding, which is not worth another step.
        double steps = Math.ceil(way / Math.min(STRETCH * stepSize, longest * (1 + 1e-12)));
        return steps <= 1 ? limit : start + way / steps;
    }

    private static double shortestStep(double start) {
        return SHORTEST_STEP * Math.ulp(start);
    }

    @Override
    public CertificateCounters.Limit decidedBy() {
        return decidedBy;
    }

    @Override
    public double elapsed() {
        return scheme.time();
    }

    @Override
    public double[] state() {
        return scheme.state();
    }

    @Override
    public void interpolate(double elapsed, double[] y) {
        scheme.interpolate(elapsed, y);
    }

    @Override
    public Interpolant keep() {
        return scheme.keep();
    }
}
