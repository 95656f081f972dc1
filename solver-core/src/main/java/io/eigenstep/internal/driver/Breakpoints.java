package io.eigenstep.internal.driver;

import io.eigenstep.StopRule;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The breakpoints (tstops) of a run: the times at which f may be discontinuous, so that a step must end there and the
 * method must restart.
 *
 * <p>There are three sources: the times that the problem lists, the next time returned by the problem's
 * {@link StopRule}, and the latest discontinuity found by the {@code StallDetector}. All times are values of
 * the user's t, not times elapsed since a restart.
 */
public final class Breakpoints {
    private final double[] declared;
    private final @Nullable StopRule rule;
    /** The time of the latest jump of f that the {@code StallDetector} found, or NaN if it found none. */
    private double detected = Double.NaN;
    /** The time that the {@link StopRule} last returned, or NaN if there is none. */
    private double ruleBreakpoint = Double.NaN;
    /**
     * The target time that was passed to the {@link StopRule} in its last call. The rule's result is reused while the
     * target is unchanged. NaN forces a new call.
     */
    private double ruleTarget = Double.NaN;

    /**
     * Creates the breakpoints of one run.
     *
     * @param declared the times that the problem lists, in ascending order and with any −0.0 replaced by 0.0
     * @param rule the problem's rule for further breakpoints, or null
     */
    Breakpoints(double[] declared, @Nullable StopRule rule) {
        this.declared = declared;
        this.rule = rule;
    }

    /**
     * Returns a rule that combines the breakpoints of two rules, by choosing the earlier result in the direction of
     * integration.
     */
    public static StopRule union(StopRule first, StopRule second) {
        return (t, y, target) -> {
            double one = first.next(t, y, target);
            double other = second.next(t, y, target);
            return Double.isNaN(one) || (target > t ? other < one : other > one) ? other : one;
        };
    }

    boolean contains(double time) {
        return time == detected || time == ruleBreakpoint || search(time) >= 0;
    }

    /**
     * Returns true if f may be discontinuous at the given restart time. With a {@link StopRule} this must always be
     * assumed, because the rule reports only breakpoints strictly beyond the current time.
     */
    boolean mayJumpAt(double origin) {
        return rule != null || contains(origin);
    }

    /** Invalidates the cached result of the {@link StopRule}, because the state may have changed at a restart. */
    void restart() {
        ruleTarget = Double.NaN;
    }

    /**
     * Calls the {@link StopRule}, if any, for the next breakpoint. The result is cached until the target changes or the
     * method restarts.
     *
     * @throws StepFailureException if the rule throws, or returns a time that is not beyond {@code time}
     */
    void queryRule(double time, double[] state, double target) {
        if (rule == null || target == ruleTarget) {
            return;
        }
        try {
            ruleBreakpoint = rule.next(time, state, target);
            if (target > time ? ruleBreakpoint <= time : ruleBreakpoint >= time) {
                throw new IllegalStateException(
                        "the stop rule gave " + ruleBreakpoint + ", which is not beyond " + time);
            }
        } catch (Exception e) {
            throw StepFailureException.inUserCode(e);
        }
        ruleTarget = target;
    }

    /**
     * Returns the first breakpoint strictly between {@code time} and {@code target}, or {@code target} if there is
     * none.
     */
    double nextBound(double time, double target) {
        int found = search(time);
        int next = target > time ? (found >= 0 ? found + 1 : -found - 1) : (found >= 0 ? found - 1 : -found - 2);
        double bound = next >= 0 && next < declared.length && isBetween(time, declared[next], target)
                ? declared[next]
                : target;
        bound = isBetween(time, ruleBreakpoint, bound) ? ruleBreakpoint : bound;
        return isBetween(time, detected, bound) ? detected : bound;
    }

    /** Records a detected discontinuity as a breakpoint, replacing the previously detected one. */
    void addDetected(double time) {
        detected = time;
    }

    private static boolean isBetween(double from, double time, double to) {
        return (from < time && time < to) || (from > time && time > to);
    }

    /**
     * Finds a time among the declared breakpoints by binary search. Adding 0.0 turns −0 into 0, which
     * {@code Arrays.binarySearch} would treat as different values.
     */
    private int search(double time) {
        return Arrays.binarySearch(declared, time + 0.0);
    }
}
