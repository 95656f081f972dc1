package io.eigenstep.internal.step;

import io.eigenstep.internal.contractivity.CertificateCounters;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;

/**
 * Runs the variable-step loop of any method: attempts a step, applies the error test, and retries with a smaller step
 * size until a step is accepted.
 *
 * <p>The {@link Scheme} supplies the formula, and the {@link StepController} the local error estimate and the next step
 * size. This class adjusts steps so that they end exactly on the next breakpoint or target time (the limit). It also
 * restarts from the derivative after repeated rejections. The {@link StallDetector} decides when no step can be taken,
 * and when a step that fails the error test must be accepted to cross a discontinuity of f. The
 * {@link GrowingModeMonitor} may shorten or reject a step that would pass the error test.
 */
public final class AdaptiveStepper implements Stepper {
    /**
     * The number of consecutive step rejections after which the history is considered unreliable, and the method
     * restarts from the current state and its derivative.
     */
    private static final int FAILURES_BEFORE_RESTART = 3;

    /**
     * When the next breakpoint or target time is at most this many steps away, the remaining interval is divided into
     * equal steps, so that no very short last step is left over.
     */
    private static final double LANDING_STEPS = 10;

    /**
     * The largest factor by which the planned step size may be increased so that equal steps end exactly on the next
     * breakpoint or target time.
     */
    private static final double MAX_STRETCH = 1.05;

    private final RunContext run;
    private final Scheme scheme;
    private final StepController controller;
    private final double maxStep;
    private final StepAttempt attempt;
    private final double[] derivative;
    private final StallDetector stallDetector;
    private final GrowingModeMonitor growingModes;
    /** An additional upper bound on the step size, set by {@link #capAt}. */
    private double cap = Double.POSITIVE_INFINITY;

    private CertificateCounters.Limit decidedBy = CertificateCounters.Limit.ACCURACY;
    /** Whether the initial derivative and step size have been computed since the last restart. */
    private boolean started;
    /**
     * Whether the last step was forced across a discontinuity of f despite failing the error test. If so, the history
     * must be discarded before the next step.
     */
    private boolean crossedSwitch;

    /** Creates a stepper whose step size never exceeds {@code maxStep}. */
    public AdaptiveStepper(Scheme scheme, StepController controller, double maxStep, StepAttempt attempt) {
        this.run = attempt.run();
        this.scheme = scheme;
        this.controller = controller;
        this.maxStep = maxStep;
        this.attempt = attempt;
        this.stallDetector = attempt.stallDetector();
        this.growingModes = new GrowingModeMonitor(run, attempt.newton());
        this.derivative = new double[run.size()];
    }

    @Override
    public void restart(double[] y) {
        restart(0, y);
    }

    /** Discards the history and the Jacobian, and restarts from the state y at the given elapsed time. */
    void restart(double time, double[] y) {
        scheme.restart(time, y);
        controller.reset();
        growingModes.restart(y);
        attempt.iterationMatrix().discard();
        started = false;
        crossedSwitch = false;
    }

    /**
     * Sets an upper bound on the size of all following steps, replacing any earlier one set by this method. It applies
     * in addition to {@link StepController#bound}.
     */
    public void capAt(double longest) {
        cap = longest;
    }

    @Override
    public void stepToward(double limit) {
        double start = scheme.time();
        run.norm().updateWeights(scheme.state());
        attempt.newton().slowMotion().tightenTolerances();
        if (!started) {
            attempt.restart(start, scheme.state());
            double firstStep = attempt.initialStep().firstStep(start, scheme.state(), limit, derivative);
            controller.startFromDerivative(derivative, firstStep);
            started = true;
        } else if (attempt.takeKink() || crossedSwitch) {
            crossedSwitch = false;
            restartFromDerivative(limit);
        }
        for (int failures = 1; ; failures++) {
            double end = plannedEnd(start, limit);
            controller.preferOrder(growingModes.lowestOrder());
            controller.prepare(start, end);
            growingModes.prepare(end - start, limit - start);
            if (attempt(start, end, limit)) {
                return;
            }
            run.counters().rejectedSteps++;
            if (stallDetector.isExhausted(start, controller.stepSize(limit), failures)) {
                throw StepFailureException.stalled(attempt.failure(), attempt.failedComponent());
            }
            if (failures == FAILURES_BEFORE_RESTART) {
                restartFromDerivative(limit);
            }
        }
    }

    /**
     * Attempts one step from {@code start} to {@code end}. Returns true if the step was accepted and committed, and
     * false if it was rejected and the controller has chosen a smaller step size.
     */
    private boolean attempt(double start, double end, double limit) {
        if (scheme.attempt(end) && controller.estimateError(end)) {
            if (!(attempt.error() <= 1)) {
                attempt.failErrorTest(end);
                crossedSwitch = force(start, end, limit);
                if (!crossedSwitch) {
                    controller.rejected(end - start, attempt.error());
                }
                return crossedSwitch;
            }
            if (attempt.preservesSigns(scheme.state(), start, end)
                    && growingModes.permits(end - start, limit - start, attempt.state())) {
                attempt.watchSmallAmounts(scheme.state(), start, end, limit);
                if (scheme.commit(end)) {
                    growingModes.accepted(end, end - start, scheme.state());
                    controller.accepted(end - start, attempt.error());
                    return true;
                }
            }
        }
        judgeFailure(start, limit);
        controller.failed(end - start);
        return false;
    }

    private StallDetector.Verdict judgeFailure(double start, double limit) {
        return stallDetector.afterFailure(start, limit, scheme.state(), attempt.failure(), attempt.failedComponent());
    }

    /**
     * Commits a step that failed the error test if the {@link StallDetector} calls for that, and returns whether it
     * did. A step is never forced if it has no error estimate, violates a declared sign, or leaves the domain of f.
     */
    private boolean force(double start, double end, double limit) {
        double error = attempt.error();
        if (judgeFailure(start, limit) != StallDetector.Verdict.FORCE_STEP || Double.isNaN(error)) {
            return false;
        }
        if (attempt.preservesSigns(scheme.state(), start, end) && scheme.commit(end)) {
            stallDetector.stepForced(start, error);
            return true;
        }
        judgeFailure(start, limit);
        return false;
    }

    private void restartFromDerivative(double limit) {
        attempt.initialStep().derivative(scheme.time(), scheme.state(), controller.stepSize(limit), derivative);
        controller.startFromDerivative(derivative, controller.stepSize(limit));
    }

    /**
     * Returns the end time of the next attempt, and records which constraint determined the step size. The controller's
     * step size is first reduced to satisfy all upper bounds. Near {@code limit}, it is then adjusted so that equal
     * steps end exactly there.
     */
    private double plannedEnd(double start, double limit) {
        double wanted = growingModes.limit(controller.stepSize(limit), limit - start);
        double bound = Math.min(controller.bound(), cap);
        double longest = Math.min(bound, maxStep);
        double stepSize = Math.max(Math.min(wanted, longest), StallDetector.minStep(start));
        double remaining = limit - start;
        decidedBy = Math.min(maxStep, remaining) < Math.min(wanted, bound)
                ? CertificateCounters.Limit.OTHER
                : bound <= wanted ? CertificateCounters.Limit.CONTRACTIVITY : CertificateCounters.Limit.ACCURACY;
        if (remaining > LANDING_STEPS * stepSize) {
            return start + stepSize;
        }
        // After many steps of maximum size, roundoff error can leave the breakpoint or target time just out of reach.
        // Exceed the maximum step size very slightly instead of taking an extra step.
        double steps = Math.ceil(remaining / Math.min(MAX_STRETCH * stepSize, longest * (1 + 1e-12)));
        return steps <= 1 ? limit : start + remaining / steps;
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
    public Interpolant saveInterpolant() {
        return scheme.saveInterpolant();
    }
}
