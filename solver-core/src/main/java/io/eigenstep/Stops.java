package io.eigenstep;

import java.util.Arrays;

/** The times at which f jumps: those that the problem declares, and the last one that the run has found by itself. */
final class Stops {
    private final double[] declared;
    private double discovered = Double.NaN;

    /** The times ascend, and none is −0. */
    Stops(double[] declared) {
        this.declared = declared;
    }

    boolean contains(double time) {
        return time == discovered || search(time) >= 0;
    }

    /** The target, or the first stop on the way there. */
    double nextBound(double time, double target) {
        int found = search(time);
        int next = target > time ? (found >= 0 ? found + 1 : -found - 1) : (found >= 0 ? found - 1 : -found - 2);
        double bound = next >= 0 && next < declared.length && isBetween(time, declared[next], target)
                ? declared[next]
                : target;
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
