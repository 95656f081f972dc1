package io.eigenstep.internal.driver;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import java.util.OptionalDouble;

/**
 * Detects jumps and poles of f in t when the step size has fallen to a few ulp(t).
 *
 * <p>At that scale f is piecewise constant in t, and bounded even at a pole. Error control therefore cannot see a
 * singularity, and short enough steps would cross it.
 *
 * <p>This class evaluates f at consecutive doubles of t with y fixed, and compares the increments of f from one double
 * to the next. One dominant increment is a jump, which the run can pass as a breakpoint. A pole shows as several
 * increments with growing ‖f‖, all far larger than the change of f at some distance. A pole ends the run.
 */
public final class DiscontinuityDetector {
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

    public DiscontinuityDetector(RunContext run, TimeFrame timeFrame) {
        this.run = run;
        this.timeFrame = timeFrame;
        this.point = new double[run.size()];
        this.lower = new double[run.size()];
        this.upper = new double[run.size()];
    }

    /**
     * Discards the record of previous scans for discontinuities. Must be called at each restart, when the
     * {@link TimeFrame} resets elapsed time to zero.
     */
    public void restart() {
        scannedUpTo = 0;
    }

    /**
     * Returns true if f should be scanned for a discontinuity after a step of the given size that ended at
     * {@code time}. That is the case if the step was only a few ulps long, and the previous scan does not cover that
     * time.
     */
    public boolean isDue(double time, double stepSize) {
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
    public OptionalDouble scan(double time, double[] state, double limit) {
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
