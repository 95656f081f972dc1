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
 * <p>At that scale f is piecewise constant in t, and bounded even at a pole, so error control cannot see a singularity
 * and short enough steps would cross it. This class evaluates f at consecutive doubles of t with y fixed. One dominant
 * increment of f is a jump, which the run can pass as a breakpoint. Several increments with growing ‖f‖, all far larger
 * than the increments at some distance, are a pole, and end the run.
 */
public final class DiscontinuityDetector {
    /** A step shorter than this many ulps of the time triggers a scan for discontinuities. */
    private static final int SHORT_STEP_ULPS = 64;

    /** The length of one scan, in ulps of the time. The scan computes one increment of f per ulp. */
    private static final int WINDOW_ULPS = 2 * SHORT_STEP_ULPS;

    /**
     * The distance, in ulps of the time, at which the reference increment of f is measured. A smaller distance is used
     * if the last restart or the next breakpoint or target time is nearer, but not less than a hundredth of this one.
     */
    private static final double REFERENCE_DISTANCE_ULPS = 1e9;

    /**
     * An increment of f over one ulp of time is large if it exceeds this multiple of the reference increment, which is
     * taken over a whole scan window.
     */
    private static final double LARGE_INCREMENT_FACTOR = 100;

    /** The number of large increments with growing ‖f‖ in one scan that identifies a pole. */
    private static final int LARGE_INCREMENTS_FOR_POLE = 3;

    private final RunContext run;
    private final TimeFrame timeFrame;
    private final double[] point;
    private final double[] lower;
    private final double[] upper;
    /** The elapsed time up to which the last scan is considered valid, so that no new scan is due. */
    private double scannedUpTo;

    public DiscontinuityDetector(RunContext run, TimeFrame timeFrame) {
        this.run = run;
        this.timeFrame = timeFrame;
        this.point = new double[run.size()];
        this.lower = new double[run.size()];
        this.upper = new double[run.size()];
    }

    /** Discards the record of previous scans. Must be called when elapsed time is reset to zero. */
    public void restart() {
        scannedUpTo = 0;
    }

    /**
     * Returns true if a scan is due after a step of the given size that ended at the user's time {@code time}: the step
     * was only a few ulps long, and the previous scan does not cover that time.
     */
    public boolean isDue(double time, double stepSize) {
        return stepSize < SHORT_STEP_ULPS * timeUlp(time) && timeFrame.elapsedAt(time) >= scannedUpTo;
    }

    /**
     * Scans f for a jump or a pole on the doubles that follow {@code time}, with the state held fixed.
     *
     * @param time the start of the scan, in the user's time
     * @param limit the elapsed time beyond which f is not evaluated
     * @return the first double of the user's time after a jump, or empty if no single increment makes up more than half
     *     of the total variation of f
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
     * Returns the resolution of time at the user's time t: the larger of ulp(t) and the ulp of the corresponding
     * elapsed time.
     */
    private double timeUlp(double time) {
        return Math.max(Math.ulp(time), Math.ulp(timeFrame.elapsedAt(time)));
    }

    /**
     * Returns the change of f over one scan window far behind or far ahead of {@code from}, whichever change is larger.
     * Returns infinity, which disables pole detection, if there is too little room on both sides.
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
