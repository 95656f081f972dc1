package io.eigenstep.internal.driver;

import io.eigenstep.StopRule;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The times at which f jumps: those that the problem lists, the next one by its rule, and the last that the run found.
 */
public final class Breakpoints {
    private final double[] declared;
    private final @Nullable StopRule rule;
    private double discovered = Double.NaN;
    private double ruled = Double.NaN;
    private double ruledTarget = Double.NaN;

    /** The times ascend, and none is −0. */
    Breakpoints(double[] declared, @Nullable StopRule rule) {
        this.declared = declared;
        this.rule = rule;
    }

    /** The rule that has the stops of two. */
    public static StopRule both(StopRule first, StopRule second) {
        return (t, y, target) -> {
            double one = first.next(t, y, target);
            double other = second.next(t, y, target);
            return Double.isNaN(one) || (target > t ? other < one : other > one) ? other : one;
        };
    }

    boolean contains(double time) {
        return time == discovered || time == ruled || search(time) >= 0;
    }

    /** Whether f may jump where a method starts afresh. A rule is never asked about that time itself. */
    boolean mayJumpAt(double origin) {
        return rule != null || contains(origin);
    }

    /** The state may have changed, so the rule must be asked again. */
    void restart() {
        ruledTarget = Double.NaN;
    }

    /** Asks the rule, unless its last answer still stands. */
    void consultRule(double time, double[] state, double target) {
        if (rule == null || target == ruledTarget) {
            return;
        }
        try {
            ruled = rule.next(time, state, target);
            if (target > time ? ruled <= time : ruled >= time) {
                throw new IllegalStateException("the stop rule gave " + ruled + ", which is not beyond " + time);
            }
        } catch (Exception e) {
            throw StepFailureException.inUserCode(e);
        }
        ruledTarget = target;
    }

    /** The target, or the first stop on the way there. */
    double nextBound(double time, double target) {
        int found = search(time);
        int next = target > time ? (found >= 0 ? found + 1 : -found - 1) : (found >= 0 ? found - 1 : -found - 2);
        double bound = next >= 0 && next < declared.length && isBetween(time, declared[next], target)
                ? declared[next]
                : target;
        bound = isBetween(time, ruled, bound) ? ruled : bound;
        return isBetween(time, discovered, bound) ? discovered : bound;
    }

    /** Adds a stop, and tells whether it is new. */
    boolean discover(double time) {
        boolean isNew = !contains(time);
        discovered = time;
        return isNew;
    }

    private static boolean isBetween(double from, double time, double to) {
        return (from < time && time < to) || (from > time && time > to);
    }

    /** Adding zero turns −0 into 0, which the search would tell apart. */
    private int search(double time) {
        return Arrays.binarySearch(declared, time + 0.0);
    }
}
