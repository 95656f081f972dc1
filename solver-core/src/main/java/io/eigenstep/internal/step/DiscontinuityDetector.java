package io.eigenstep.internal.step;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import java.util.OptionalDouble;

/**
 * Finds the discontinuity of f that stalls a run, on behalf of the {@link StallDetector}.
 *
 * <p>Jumps and poles in t are sought when the step size has fallen to a few ulp(t). At that scale f is piecewise
 * constant in t, and bounded even at a pole, so error control cannot see a singularity. A scan evaluates f at
 * consecutive doubles of t with y fixed. One dominant increment of f is a jump, which the run can pass as a breakpoint.
 * A pole shows as several increments with growing ‖f‖, all far larger than the change of f at some distance.
 *
 * <p>Jumps in y are sought by bisection along a series of accepted steps. If one component of f jumps up and down
 * every few steps, the solution is chattering about a threshold.
 */
final class DiscontinuityDetector {
    /**
     * An accepted step shorter than this many ulps of the time triggers a scan of f for a discontinuity in t. After a
     * scan, short steps trigger no other until the time has advanced by this many ulps.
     */
    private static final int SHORT_STEP_ULPS = 64;

    /**
     * The length of one scan for discontinuities, in ulps of the time. A scan computes the change of f over each ulp
     * with y fixed, and ends early at the next breakpoint or target time.
     */
    private static final int WINDOW_ULPS = 2 * SHORT_STEP_ULPS;

    /**
     * A pole of f in t is recognized by comparing the change of f near the current time with its normal change far
     * away. This is the distance, in ulps of the time, at which the normal change is measured, both behind and ahead.
     *
     * <p>On each side, the distance is shortened so as not to pass the last restart, or the next breakpoint or target
     * time. A side with less than a hundredth of the distance available is skipped.
     */
    private static final double REFERENCE_DISTANCE_ULPS = 1e9;

    /**
     * A change of f over one ulp of time counts as evidence of a pole if ‖f‖ grows and the change exceeds this multiple
     * of the normal change. The normal change is measured far from the suspected pole, over {@link #WINDOW_ULPS} ulps.
     */
    private static final double LARGE_INCREMENT_FACTOR = 100;

    /**
     * A scan for a pole examines f over successive intervals of one ulp of time. It reports a pole once this many
     * intervals, not necessarily adjacent, show both a growing ‖f‖ and an abnormally large change of f. See
     * {@link #LARGE_INCREMENT_FACTOR} for the threshold.
     */
    private static final int LARGE_INCREMENTS_FOR_POLE = 3;

    /** The number of consecutive accepted steps that one check for chattering examines. */
    private static final int WATCHED_STEPS = 32;

    /** A component of f chatters if its jumps reverse their sign this often within {@link #WATCHED_STEPS} steps. */
    private static final int REVERSALS_FOR_CHATTER = 3;

    /** The number of bisections of a step after which a change of f that has not shrunk counts as a jump. */
    private static final int BISECTIONS = 12;

    /**
     * A jump of f is sought by bisecting a step. The search continues only while one half of the interval holds at
     * least this fraction of the change of f. For a smooth f, each half holds about 0.5.
     */
    private static final double JUMP_FRACTION = 0.75;

    /**
     * A step is searched for a jump of f only if it moves some component by this fraction of its tolerance. Over a
     * smaller distance, roundoff error in f can look like a jump.
     */
    private static final double MIN_MOVEMENT = 1e-3;

    /**
     * The search for a jump of f in y extends each step at both ends by this multiple of its length. A Newton iteration
     * that crosses the threshold and returns can leave all accepted states on one side of it.
     */
    private static final double EXTENSION = 1.3;

    /**
     * A jump of f in y is ignored if its effect over one step is less than this fraction of the tolerance, because it
     * cannot then be what limits the step size.
     */
    private static final double MIN_JUMP_EFFECT = 1e-3;

    /**
     * Two opposite jumps of f count as chattering only if the jump, acting for the time between them, would move the
     * component by at most this many tolerances. A wider swing is an oscillation that the steps resolve.
     */
    private static final double MAX_SWING = 10;

    private final RunContext run;
    private final TimeFrame timeFrame;
    private final double[] point;
    private final double[] lower;
    private final double[] upper;
    /**
     * The time, measured from the last restart, before which short steps trigger no new scan for discontinuities. It
     * lies {@link #SHORT_STEP_ULPS} ulps after the start of the last scan.
     */
    private double scannedUpTo;

    /** The state at the start of the step that the check for chattering examines next. */
    private final double[] previous;
    /** The elapsed time of the state {@link #previous}, or NaN if that state is not set. */
    private double previousTime = Double.NaN;

    /** The number of steps that the current check for chattering has yet to examine. */
    private int stepsToWatch;
    /** The component of f in which the current check for chattering has found a jump, or −1. */
    private int switching = StepFailureException.NO_COMPONENT;
    /** The signed size of the last jump in the component {@link #switching} of f, or 0. */
    private double lastJump;

    private double lastJumpTime;
    private int reversals;

    DiscontinuityDetector(RunContext run, TimeFrame timeFrame) {
        this.run = run;
        this.timeFrame = timeFrame;
        this.point = new double[run.size()];
        this.lower = new double[run.size()];
        this.upper = new double[run.size()];
        this.previous = new double[run.size()];
    }

    /**
     * Discards the record of previous scans for discontinuities. Must be called at each restart, when the
     * {@link TimeFrame} resets elapsed time to zero.
     */
    void restart() {
        scannedUpTo = 0;
        previousTime = Double.NaN;
    }

    /** Discards the result of the last check for chattering, and begins a new check if {@code enabled} is true. */
    void watch(boolean enabled) {
        stepsToWatch = enabled ? WATCHED_STEPS : 0;
        previousTime = Double.NaN;
        switching = StepFailureException.NO_COMPONENT;
        lastJump = 0;
        reversals = 0;
    }

    /** Returns the component of f that has jumped back and forth since the last {@link #watch}, or −1 if none has. */
    int chatteringComponent() {
        return reversals >= REVERSALS_FOR_CHATTER ? switching : StepFailureException.NO_COMPONENT;
    }

    /**
     * Examines the step that ended at the given elapsed time and state, if a check for chattering is in progress.
     *
     * @param suspect the component that last caused a step rejection, or −1
     */
    void follow(double time, double[] state, int suspect) {
        if (stepsToWatch == 0 || reversals >= REVERSALS_FOR_CHATTER) {
            return;
        }
        stepsToWatch--;
        if (time > previousTime && hasMoved(state)) {
            try {
                examineStep(time, state, suspect);
            } catch (StepFailureException failure) {
                // The points are artificial, so f may legitimately throw there.
                if (!failure.isInUserCode()) {
                    throw failure;
                }
            }
        }
        previousTime = time;
        Vectors.copy(state, previous);
    }

    private void examineStep(double time, double[] state, int suspect) {
        evaluateAlong(-EXTENSION, time, state, lower);
        evaluateAlong(1 + EXTENSION, time, state, upper);
        Vectors.blend(1, upper, -1, lower, point, 0, point.length);
        // A stiff component may change its derivative more than the one that jumps, so the suspect is tried too.
        int candidate =
                suspect >= 0 && stepsToWatch % 2 == 0 ? suspect : run.norm().worstComponent(point);
        int i = switching >= 0 ? switching : candidate;
        double effect = effect(i, time - previousTime);
        if (point[i] == 0 || (effect > 0 && effect < MIN_JUMP_EFFECT)) {
            return;
        }
        double swing = effect(i, time - lastJumpTime);
        double jump = findJump(i, time, state);
        if (jump != 0 && Math.signum(jump) * lastJump <= 0) {
            reversals += lastJump != 0 && swing <= MAX_SWING ? 1 : 0;
            switching = i;
            lastJump = jump;
            lastJumpTime = time;
        }
    }

    /**
     * Returns how far the change of f in {@code point} would move component i in the given time, in tolerances. Returns
     * 0 if that is unknown, because the mass matrix has a zero on its diagonal there.
     */
    private double effect(int i, double duration) {
        MassMatrix mass = run.system().mass();
        double inertia = mass == null ? 1 : mass.diagonal(i);
        return inertia == 0
                ? 0
                : Math.abs(duration * point[i] / inertia) / run.norm().tolerance(i);
    }

    private boolean hasMoved(double[] state) {
        Vectors.blend(1, state, -1, previous, point, 0, point.length);
        int furthest = run.norm().worstComponent(point);
        return Math.abs(point[furthest]) >= MIN_MOVEMENT * run.norm().tolerance(furthest);
    }

    /**
     * Returns the signed size of a jump in component i of f on the extended line from {@link #previous} to the given
     * time and state. Returns 0 if there is none, or if the jump depends on t alone. On entry, {@code lower} and
     * {@code upper} must hold f at the two ends of the line.
     */
    private double findJump(int i, double time, double[] state) {
        double from = -EXTENSION;
        double to = 1 + EXTENSION;
        double before = lower[i];
        double after = upper[i];
        for (int k = 0; k < BISECTIONS; k++) {
            double change = Math.abs(after - before);
            double middle = (from + to) / 2;
            evaluateAlong(middle, time, state, lower);
            if (Math.abs(lower[i] - before) > Math.abs(after - lower[i])) {
                to = middle;
                after = lower[i];
            } else {
                from = middle;
                before = lower[i];
            }
            if (!(Math.abs(after - before) > JUMP_FRACTION * change)) {
                return 0;
            }
        }
        evaluateAlong(from, time, previous, lower);
        evaluateAlong(to, time, previous, upper);
        return Math.abs(upper[i] - lower[i]) < Math.abs(after - before) / 2 ? after - before : 0;
    }

    /** Evaluates f at the given fraction of the way from {@link #previous} to the given elapsed time and state. */
    private void evaluateAlong(double fraction, double time, double[] state, double[] rhs) {
        for (int i = 0; i < point.length; i++) {
            point[i] = previous[i] + fraction * (state[i] - previous[i]);
        }
        run.evaluate(previousTime + fraction * (time - previousTime), point, rhs);
    }

    /**
     * Returns true if f should be scanned for a discontinuity after a step of the given size that ended at
     * {@code time}. That is the case if the step was only a few ulps long, and the previous scan does not cover that
     * time.
     */
    boolean isScanDue(double time, double stepSize) {
        return stepSize < SHORT_STEP_ULPS * timeUlp(time) && timeFrame.elapsedAt(time) >= scannedUpTo;
    }

    /**
     * Scans f for a jump or a pole on the doubles that follow {@code time}, with the state held fixed. A jump is a
     * change of f over one ulp that makes up more than half of its total variation in the scan.
     *
     * @param time the start of the scan, as a value of the user's t
     * @param limit the time, measured from the last restart, beyond which f is not evaluated
     * @return the first double of t after the jump, or empty if there is no jump
     * @throws StepFailureException if there is a pole ahead
     */
    OptionalDouble scan(double time, double[] state, double limit) {
        double from = timeFrame.elapsedAt(time);
        double ulp = timeUlp(time);
        double reference = referenceIncrement(from, limit, ulp, state);
        double largest = 0;
        double afterLargest = 0;
        double total = 0;
        int largeIncrements = 0;
        for (int k = 0; k < WINDOW_ULPS && from + (k + 1) * ulp <= limit; k++) {
            double increment = increment(from + k * ulp, ulp, state);
            boolean grows = run.norm().of(upper) > run.norm().of(lower);
            if (grows
                    && increment > LARGE_INCREMENT_FACTOR * reference
                    && ++largeIncrements == LARGE_INCREMENTS_FOR_POLE) {
                throw StepFailureException.of(
                        FailureReason.STEP_TOO_SMALL, run.norm().worstComponent(point));
            }
            total += increment;
            if (increment > largest) {
                largest = increment;
                afterLargest = timeFrame.evaluationTime(from + (k + 1) * ulp);
            }
        }
        scannedUpTo = from + SHORT_STEP_ULPS * ulp;
        return largest > total / 2 ? OptionalDouble.of(afterLargest) : OptionalDouble.empty();
    }

    /**
     * Returns the resolution of time at t: the larger of ulp(t) and the ulp of the time elapsed from the last restart
     * to t.
     */
    private double timeUlp(double time) {
        return Math.max(Math.ulp(time), Math.ulp(timeFrame.elapsedAt(time)));
    }

    /**
     * Returns the normal change of f over {@link #WINDOW_ULPS} ulps of time, against which a suspected pole at
     * {@code from} is judged. The change is measured far behind and far ahead of {@code from}, and the larger value is
     * returned. Returns infinity, which disables pole detection, if neither side has enough room.
     */
    private double referenceIncrement(double from, double limit, double ulp, double[] state) {
        double window = WINDOW_ULPS * ulp;
        double behind = Math.min(from, REFERENCE_DISTANCE_ULPS * ulp);
        double ahead = Math.min(limit - from, REFERENCE_DISTANCE_ULPS * ulp);
        double minDistance = REFERENCE_DISTANCE_ULPS / 100 * ulp;
        if (behind < minDistance && ahead < minDistance) {
            return Double.POSITIVE_INFINITY;
        }
        return Math.max(
                behind < minDistance ? 0 : increment(from - behind, window, state),
                ahead < minDistance ? 0 : increment(from + ahead - window, window, state));
    }

    /**
     * Returns the error norm of f(from + length) − f(from) at a fixed state. Leaves the two values of f in
     * {@code lower} and {@code upper}, and their difference in {@code point}.
     */
    private double increment(double from, double length, double[] state) {
        Vectors.copy(state, point);
        run.evaluate(from, point, lower);
        run.evaluate(from + length, point, upper);
        Vectors.copy(upper, point);
        Vectors.addScaled(-1, lower, point);
        return run.norm().of(point);
    }
}
