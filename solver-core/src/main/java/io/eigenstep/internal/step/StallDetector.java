package io.eigenstep.internal.step;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;

/**
 * Detects that a run has stalled, and decides what to do about it. Progress is measured as the time that the run gains
 * for its step attempts. Where that is too little, the {@link DiscontinuityDetector} looks for the cause in f.
 *
 * <p>The gain of a single step is compared with the resolution of time. The methods measure time from an origin, which
 * is the last restart, so shifting that origin makes shorter steps possible. A jump of f in t becomes a breakpoint.
 *
 * <p>The gain of a window of several hundred attempts is compared with the span of the run. This reveals a run that is
 * stuck at a threshold in y, where a step is forced across, and a run that chatters about such a threshold.
 *
 * <p>If nothing helps, the methods of this class throw a {@link StepFailureException} that names the cause.
 */
public final class StallDetector {
    /** What a run must do in order to make progress. */
    public enum Verdict {
        GO_ON,
        /** Restart the method at the current time, which becomes the origin of elapsed time. */
        SHIFT_ORIGIN,
        /** Restart the method, with a breakpoint at {@link StallDetector#jumpTime}. */
        ADD_BREAKPOINT,
        /** Accept the attempted step although it failed the error test. */
        FORCE_STEP
    }

    /** The minimum step size, in ulps of the time elapsed since the last restart. */
    private static final double MIN_STEP_ULPS = 4;

    /**
     * The number of consecutive step rejections that count as a stall, if the step size is below ulp(t) or t is 0. The
     * limit is needed directly after a restart, where the minimum step size is practically zero. At a factor of four
     * each, that many rejections reduce the step size by sixty orders of magnitude.
     */
    private static final int MAX_CONSECUTIVE_FAILURES = 100;

    /**
     * An interval of at most this many ulps of t counts as short. If the run stalls within a short interval after a
     * restart, another restart would not help.
     */
    private static final double SHORT_INTERVAL_ULPS = 1e6;

    /**
     * When a run approaches t = 0, the time elapsed since the last restart has a larger roundoff error than t itself.
     * This is the largest such error, relative to |t| and as a fraction of the relative tolerance.
     */
    private static final double TIME_ERROR_FRACTION = 1e-3;

    /**
     * The time elapsed since the last restart may always reach this multiple of |t|, however tight the tolerance. This
     * keeps the restarts for the precision of time more than two decades of t apart.
     */
    private static final double MIN_ELAPSED_RATIO = 256;

    /** However loose the tolerance, the method restarts when the elapsed time exceeds this multiple of |t|. */
    private static final double MAX_ELAPSED_RATIO = 1e6;

    /**
     * Progress is judged over windows of step attempts. A window ends after this many rejected steps. A normal approach
     * to a discontinuity of f, or to the edge of its domain, takes about a hundred.
     */
    private static final int WINDOW_FAILURES = 500;

    /** Progress is judged over windows of step attempts. A window ends after at most this many accepted steps. */
    private static final int WINDOW_STEPS = 5000;

    /** The largest number of accepted steps in a window of step attempts, if the last window showed chattering. */
    private static final int CHATTERING_WINDOW_STEPS = 1000;

    /** The run is checked for chattering if a window of step attempts gains less than this fraction of the span. */
    private static final double SLOW_FRACTION = 1e-2;

    /**
     * The gain of a window of step attempts is negligible if it is less than this fraction of the distance to the next
     * breakpoint or target time.
     */
    private static final double NEGLIGIBLE_FRACTION = 1e-6;

    /** The run fails once this many windows of step attempts have stalled without progress between them. */
    private static final int MAX_STALLED_WINDOWS = 6;

    private static final int NONE = StepFailureException.NO_COMPONENT;

    private final RunContext run;
    private final TimeFrame timeFrame;
    private final DiscontinuityDetector diagnosis;

    /** The distance from the start of the run to its target time, or 0 if the step size is fixed. */
    private double span;

    private double jumpTime = Double.NaN;
    /** Whether the last restart was the remedy for a step that failed at the minimum step size. */
    private boolean followsStall;

    /** Whether the next restart is the remedy for a step that failed at the minimum step size. */
    private boolean isRecovering;

    /** The number of accepted steps after which the current window of step attempts ends. */
    private int stepsLeft = WINDOW_STEPS;

    private int windowFailures;
    /** The total size of the accepted steps in the current window of step attempts. */
    private double gain;

    /** The component that last failed the error test or was not finite, or −1 if none has. */
    private int blocking = NONE;
    /**
     * The value of the component {@link #blocking} at the first of the failures that {@link #blockedFailures} counts.
     */
    private double blockingValue;
    /** The number of successive failures that {@link #blocking} has caused without moving by its tolerance. */
    private int blockedFailures;

    /** Whether the last window of attempts was spent at a threshold in y that no step has crossed since. */
    private boolean isStuck;

    private int stalledWindows;

    /** The reason for the last step rejection, which is reported if the run stalls for good. */
    private FailureReason cause = FailureReason.STEP_TOO_SMALL;
    /** The component that caused the last step rejection, or −1. */
    private int culprit = NONE;

    /** Creates the detector of one run, which the driver and all steppers share. */
    public StallDetector(RunContext run, TimeFrame timeFrame) {
        this.run = run;
        this.timeFrame = timeFrame;
        this.diagnosis = new DiscontinuityDetector(run, timeFrame);
    }

    /** Notes a restart, at which elapsed time is reset to zero. The current window of step attempts continues. */
    public void restart() {
        diagnosis.restart();
        followsStall = isRecovering;
        isRecovering = false;
        isStuck = false;
    }

    /** Sets the distance from the start of the run to its target time, against which progress is judged. */
    public void setSpan(double span) {
        this.span = span;
    }

    /** Returns true if an interval is so short that the spacing of doubles at the given time t matters within it. */
    public static boolean isShort(double interval, double time) {
        return interval <= SHORT_INTERVAL_ULPS * Math.ulp(time);
    }

    /** Returns the smallest usable size of a step that starts at the given elapsed time. */
    static double minStep(double start) {
        return MIN_STEP_ULPS * Math.ulp(start);
    }

    /**
     * Returns the furthest time t, up to {@code bound}, that a step may reach before the origin must be shifted. The
     * result differs from the bound if that is so near to 0, compared with the origin, that elapsed time cannot resolve
     * it. A bound of exactly 0 is always resolved.
     */
    public double horizon(double bound) {
        double ratio = maxElapsedRatio();
        if (bound == 0 || timeFrame.elapsedAt(bound) <= 2 * ratio * Math.abs(bound)) {
            return bound;
        }
        return timeFrame.timeReached(timeFrame.elapsedAt(timeFrame.origin() / ratio));
    }

    /**
     * Decides whether to shift the origin before the next step, because elapsed time has too few digits left.
     *
     * @param time the current time t
     * @param lastStep the size of the step that reached this time
     * @param bound the next breakpoint or target time, as a value of t
     */
    public Verdict checkResolution(double time, double lastStep, double bound) {
        boolean atHorizon = timeFrame.direction() * (horizon(bound) - time) <= 0;
        double needed = Math.max(Math.abs(time), Math.min(lastStep, Math.abs(bound - time)));
        return atHorizon || timeFrame.elapsedAt(time) > 2 * maxElapsedRatio() * needed
                ? Verdict.SHIFT_ORIGIN
                : Verdict.GO_ON;
    }

    /** Returns the multiple of |t| up to which elapsed time represents t accurately enough for the tolerance. */
    private double maxElapsedRatio() {
        double ratio = TIME_ERROR_FRACTION * run.norm().relative() / Math.ulp(1.0);
        return Math.max(MIN_ELAPSED_RATIO, Math.min(MAX_ELAPSED_RATIO, ratio));
    }

    /**
     * Records an accepted step before the next one is attempted.
     *
     * @param time the time t that the step reached
     * @param state the state at that time
     * @param limit the elapsed time beyond which f must not be evaluated
     * @throws StepFailureException if f has a pole ahead, or the run has stalled for good
     */
    public void afterStep(double time, double stepSize, double[] state, double limit) {
        if (diagnosis.isScanDue(time, stepSize)) {
            diagnosis.scan(time, state, limit);
        }
        double elapsed = timeFrame.elapsedAt(time);
        diagnosis.follow(elapsed, state, blocking);
        gain += stepSize;
        if (--stepsLeft == 0) {
            closeWindow(elapsed, limit);
        }
    }

    /**
     * Records a failed step attempt, and decides whether to accept it nevertheless.
     *
     * @param start the elapsed time at the start of the attempt
     * @param state the state at the start of the attempt
     * @throws StepFailureException if the run is stuck at the edge of the domain of f, or has stalled for good
     */
    Verdict afterFailure(double start, double limit, double[] state, FailureReason reason, int component) {
        boolean blocks =
                component >= 0 && (reason == FailureReason.STEP_TOO_SMALL || reason == FailureReason.NON_FINITE);
        if (blocks) {
            if (component != blocking
                    || Math.abs(state[component] - blockingValue) > run.norm().tolerance(component)) {
                blocking = component;
                blockingValue = state[component];
                blockedFailures = 0;
                isStuck = false;
            }
            blockedFailures++;
        }
        if (++windowFailures == WINDOW_FAILURES) {
            closeWindow(start, limit);
        }
        cause = reason;
        culprit = component;
        if (blocks && isStuck && reason == FailureReason.NON_FINITE) {
            throw StepFailureException.of(reason, component);
        }
        return blocks && isStuck ? Verdict.FORCE_STEP : Verdict.GO_ON;
    }

    /** Judges the progress of the window of step attempts that has just ended, and begins the next one. */
    private void closeWindow(double elapsed, double limit) {
        double time = timeFrame.timeReached(elapsed);
        boolean isSlow = gain < SLOW_FRACTION * span;
        boolean isNegligible = gain < NEGLIGIBLE_FRACTION * (limit - elapsed);
        int chattering = isSlow ? diagnosis.chatteringComponent() : NONE;
        isStuck = isNegligible && blockedFailures >= WINDOW_FAILURES;
        if (chattering >= 0 || isStuck || (isNegligible && followsStall && isShort(elapsed, time))) {
            if (++stalledWindows == MAX_STALLED_WINDOWS) {
                throw chattering >= 0
                        ? StepFailureException.of(FailureReason.CHATTERING, chattering)
                        : StepFailureException.of(cause, culprit);
            }
        } else if (!isNegligible) {
            stalledWindows = 0;
        }
        blockedFailures = isNegligible ? blockedFailures : 0;
        diagnosis.watch(isSlow);
        stepsLeft = chattering >= 0 ? CHATTERING_WINDOW_STEPS : WINDOW_STEPS;
        windowFailures = 0;
        gain = 0;
    }

    /**
     * Records that a step which failed the error test was accepted, and warns the user of it.
     *
     * @param error the step's local error estimate, relative to the tolerance
     */
    void stepForced(double start, double error) {
        run.warnings()
                .add(
                        "forced step",
                        start,
                        blocking,
                        String.format(
                                Locale.ROOT,
                                "a step was accepted with %.2g times the allowed error in {name}, because no step"
                                        + " across a discontinuity of f could meet the tolerance",
                                error),
                        "Raise the absolute tolerance of that component, or declare the switch as an event.");
        isStuck = false;
        blockedFailures = 0;
    }

    /**
     * Returns true if a rejected step cannot be retried with the current origin of time.
     *
     * @param start the elapsed time at the start of the step
     * @param stepSize the size that the retry would have
     * @param failures the number of consecutive rejections of this step
     */
    boolean isExhausted(double start, double stepSize, int failures) {
        double time = timeFrame.timeReached(start);
        return stepSize < minStep(start)
                || (failures >= MAX_CONSECUTIVE_FAILURES && (time == 0 || !(stepSize >= Math.ulp(time))));
    }

    /**
     * Chooses the remedy for a step that failed at the smallest usable step size. A jump of f in t calls for a
     * breakpoint. Otherwise a new origin of time may resolve a fast transient, such as an ignition. A solution that
     * blows up stalls again immediately, and the run then fails.
     *
     * @param time the current time t
     * @param isBreakpoint tells whether a time t is a breakpoint already
     * @throws StepFailureException the given failure if there is no remedy, or another if f has a pole ahead
     */
    public Verdict remedy(
            StepFailureException failure, double time, double[] state, double limit, DoublePredicate isBreakpoint) {
        OptionalDouble jump = diagnosis.scan(time, state, limit);
        isRecovering = true;
        if (jump.isPresent() && !isBreakpoint.test(jump.getAsDouble())) {
            jumpTime = jump.getAsDouble();
            return Verdict.ADD_BREAKPOINT;
        }
        if (isShort(timeFrame.elapsedAt(time), time)) {
            throw failure;
        }
        return Verdict.SHIFT_ORIGIN;
    }

    /** Returns the first double of t after the jump of f that led to the last {@link Verdict#ADD_BREAKPOINT}. */
    public double jumpTime() {
        return jumpTime;
    }
}
