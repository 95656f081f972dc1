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
    private static final int SHORT_STEP = 64;

    /** The length of one scan, in ulps of the time. The scan computes one increment of f per ulp. */
    private static final int WINDOW = 2 * SHORT_STEP;

    /**
     * The distance, in ulps of the time, at which the reference increment of f is measured. A smaller distance is used
     * if the last restart or the next breakpoint or target time is nearer, but not less than a hundredth of this one.
     */
    private static final double FAR = 1e9;

    /**
     * An increment of f over one ulp of time is large if it exceeds this multiple of the reference increment, which is
     * taken over a whole scan window.
     */
    private static final double HIGH = 100;

    /** The number of large increments with growing ‖f‖ in one scan that identifies a pole. */
    private static final int STAIRS_OF_A_POLE = 3;

    private final RunContext run;
    private final TimeFrame timeFrame;
    private final double[] point;
    private final double[] lower;
    private final double[] upper;
    /** The elapsed time up to which the last scan is considered valid, so that no new scan is due. */
    private double seenUpTo;

    public DiscontinuityDetector(RunContext run, TimeFrame timeFrame) {
        this.run = run;
        this.timeFrame = timeFrame;
        this.point = new double[run.size()];
        this.lower = new double[run.size()];
        this.upper = new double[run.size()];
    }

    /** Discards the record of previous scans. Must be called when elapsed time is reset to zero. */
    public void restart() {
        seenUpTo = 0;
    }

    /**
     * Returns true if a scan is due after a step of the given size that ended at the user's time {@code time}: the step
     * was only a few ulps long, and the previous scan does not cover that time.
     */
    public boolean isDue(double time, double stepSize) {
        return stepSize < SHORT_STEP * spacing(time) && timeFrame.elapsedAt(time) >= seenUpTo;
    }

    /**
     * Scans f for a jump or a pole on the doubles that follow {@code time}, with the state held fixed.
     *
     * @param time the start of the scan, in the user's time
     * @param limit the elapsed time beyond which f is not evaluated
     * @return the first user's time after a jump, or empty if no single increment makes up more than half of the total
     *     variation of f
     * @throws StepFailureException if there is a pole ahead
     */
    public OptionalDouble look(double time, double[] state, double limit) {
        double from = timeFrame.elapsedAt(time);
        double spacing = spacing(time);
        double ordinary = ordinaryRise(from, limit, spacing, state);
        double highest = 0;
        double beyondHighest = 0;
        double total = 0;
        int highStairs = 0;
        for (int k = 0; k < WINDOW && from + (k + 1) * spacing <= limit; k++) {
            double rise = rise(from + k * spacing, spacing, state);
            boolean grows = run.norm().of(upper) > run.norm().of(lower);
            if (grows && rise > HIGH * ordinary && ++highStairs == STAIRS_OF_A_POLE) {
                throw StepFailureException.of(
                        FailureReason.STEP_TOO_SMALL, run.norm().worstComponent(point));
            }
            total += rise;
            if (rise > highest) {
                highest = rise;
                beyondHighest = timeFrame.evaluationTime(from + (k + 1) * spacing);
            }
        }
        seenUpTo = from + SHORT_STEP * spacing;
        return highest > total / 2 ? OptionalDouble.of(beyondHighest) : OptionalDouble.empty();
    }

    /**
     * Returns the resolution of time at the given user's time: the larger of its ulp and the ulp of the elapsed time.
     */
    private double spacing(double time) {
        return Math.max(Math.ulp(time), Math.ulp(timeFrame.elapsedAt(time)));
    }

    /**
     * Returns the change of f over one scan window far behind or far ahead of {@code from}, whichever change is larger.
     * Returns infinity, which disables pole detection, if there is too little room on both sides.
     */
    private double ordinaryRise(double from, double limit, double spacing, double[] state) {
        double window = WINDOW * spacing;
        double behind = Math.min(from, FAR * spacing);
        double ahead = Math.min(limit - from, FAR * spacing);
        double least = FAR / 100 * spacing;
        if (behind < least && ahead < least) {
            return Double.POSITIVE_INFINITY;
        }
        return Math.max(
                behind < least ? 0 : rise(from - behind, window, state),
                ahead < least ? 0 : rise(from + ahead - window, window, state));
    }

    /**
     * Returns the error norm of f(from + length) − f(from) at a fixed state. Leaves the two values of f in
     * {@code lower} and {@code upper}, and their difference in {@code point}.
     */
    private double rise(double from, double length, double[] state) {
        Vectors.copy(state, point);
        run.evaluate(from, point, lower);
        run.evaluate(from + length, point, upper);
        Vectors.copy(upper, point);
        Vectors.addScaled(-1, lower, point);
        return run.norm().of(point);
    }
}
