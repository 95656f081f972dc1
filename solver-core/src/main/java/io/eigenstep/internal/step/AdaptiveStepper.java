package io.eigenstep.internal.step;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.contractivity.CertificateCounters;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;

/**
 * Runs the variable-step loop of any method: attempts a step, applies the error test, and retries with a smaller step
 * size until a step is accepted.
 *
 * <p>The {@link Scheme} supplies the formula, and the {@link StepController} the local error estimate and the next step
 * size. This class adjusts steps so that they end exactly on the next breakpoint or target time (the limit). It also
 * restarts from the derivative after repeated rejections, and reports when no step can be taken. A step that fails the
 * error test is accepted only when the {@link StallDetector} finds the run stuck at a discontinuity of f. The
 * {@link GrowingModeMonitor} may shorten or reject a step that would pass the error test.
 */
public final class AdaptiveStepper implements Stepper {
    /**
     * The number of consecutive step rejections after which the history is considered unreliable, and the method
     * restarts from the current state and its derivative.
     */
    private static final int FAILURES_BEFORE_RESTART = 3;

    /**
     * The number of consecutive step rejections at which the stepper reports that it cannot advance. At a factor of
     * four each, that many rejections reduce the step size by sixty orders of magnitude. The limit is needed directly
     * after a restart, where the minimum step size is practically zero.
     */
    private static final int MAX_FAILURES = 100;

    /**
     * The minimum step size, in ulps of the time elapsed since the last restart. If a rejection calls for a smaller
     * step, the stepper reports that it cannot advance.
     */
    private static final double MIN_STEP_ULPS = 4;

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
        this.stallDetector = new StallDetector(run.norm());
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
        stallDetector.restart();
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
            double firstStep = attempt.initialStep().firstStep(start, scheme.state(), limit, derivative);
            controller.startFromDerivative(derivative, firstStep);
            started = true;
        } else if (crossedSwitch) {
            crossedSwitch = false;
            stallDetector.restart();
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
            if (failures == MAX_FAILURES || controller.stepSize(limit) < minStep(start)) {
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
                attempt.failErrorTest();
                // After a long series of failures at nearly the same time and state, the run is taken to be at a
                // discontinuity of f that roundoff error prevents locating more closely. Accept the step across it,
                // even though it fails the error test.
                crossedSwitch = isStuck(start, limit) && scheme.commit(end);
                if (!crossedSwitch) {
                    controller.rejected(end - start, attempt.error());
                }
                return crossedSwitch;
            }
            if (attempt.satisfiesNonNegativity()
                    && growingModes.permits(end - start, limit - start, attempt.state())
                    && scheme.commit(end)) {
                growingModes.accepted(end, end - start, scheme.state());
                controller.accepted(end - start, attempt.error());
                return true;
            }
        }
        if (attempt.failure() == FailureReason.NON_FINITE && isStuck(start, limit)) {
            throw StepFailureException.of(FailureReason.NON_FINITE, attempt.failedComponent());
        }
        controller.failed(end - start);
        return false;
    }

    private boolean isStuck(double start, double limit) {
        return stallDetector.isStuck(start, limit, scheme.state(), attempt.failedComponent());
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
        double stepSize = Math.max(Math.min(wanted, longest), minStep(start));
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

    private static double minStep(double start) {
        return MIN_STEP_ULPS * Math.ulp(start);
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
