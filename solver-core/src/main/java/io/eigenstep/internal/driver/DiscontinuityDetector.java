package io.eigenstep.internal.driver;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import java.util.OptionalDouble;

/**
 * Looks at f on the next few doubles of time, with the state held still, when the steps have come down to their
 * spacing.
 *
 * <p>On that scale f is a staircase in t, and bounded even at a pole, so short enough steps would climb over anything.
 * One high stair is a jump, which the run can pass. Several rising ones, all far higher than stairs some way off, are a
 * pole, which it must not.
 */
public final class DiscontinuityDetector {
    /** Steps shorter than this many spacings call for a look. */
    private static final int SHORT_STEP = 64;

    /** A look covers this many stairs. */
    private static final int WINDOW = 2 * SHORT_STEP;

    /**
     * Ordinary stairs are measured this many spacings away, and not at all if there is only a hundredth of the room.
     */
    private static final double FAR = 1e9;

    /** A stair is high if it is this many times a whole window of ordinary ones. */
    private static final double HIGH = 100;

    private static final int STAIRS_OF_A_POLE = 3;

    private final RunContext run;
    private final TimeFrame timeFrame;
    private final double[] point;
    private final double[] lower;
    private final double[] upper;
    private double seenUpTo;

    public DiscontinuityDetector(RunContext run, TimeFrame timeFrame) {
        this.run = run;
        this.timeFrame = timeFrame;
        this.point = new double[run.size()];
        this.lower = new double[run.size()];
        this.upper = new double[run.size()];
    }

    public void restart() {
        seenUpTo = 0;
    }

    /** Whether a step of this length, which ended at the given time, calls for a look. */
    public boolean isDue(double time, double stepSize) {
        return stepSize < SHORT_STEP * spacing(time) && timeFrame.elapsedAt(time) >= seenUpTo;
    }

    /**
     * Looks from the given point, as far as the elapsed time {@code limit} at most.
     *
     * @return the first time beyond a jump, if there is one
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

    private double spacing(double time) {
        return Math.max(Math.ulp(time), Math.ulp(timeFrame.elapsedAt(time)));
    }

    /** The rise of f over a window far behind or far ahead, whichever is larger; infinite if neither has room. */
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

    /** Leaves f at both ends in {@code lower} and {@code upper}, and their difference in {@code point}. */
    private double rise(double from, double length, double[] state) {
        Vectors.copy(state, point);
        run.evaluate(from, point, lower);
        run.evaluate(from + length, point, upper);
        Vectors.copy(upper, point);
        Vectors.addScaled(-1, lower, point);
        return run.norm().of(point);
    }
}
