package io.eigenstep;

import io.eigenstep.internal.problem.Arguments;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A table of values over time, such as measured rainfall or a dosing schedule, for use as an input (forcing) of f. The
 * table knows its breakpoints: the times at which its value or its slope changes. {@link Problem#withInputs} passes
 * them to the solver, so that a long step cannot skip a short pulse.
 *
 * <pre>{@code
 * TimeTable rain = TimeTable.linear(days, millimetresPerDay);
 * Problem soil = Problem.of((t, y, dydt) -> dydt[0] = rain.at(t) - y[0], new double[] {10}).withInputs(rain);
 * }</pre>
 *
 * <p>Before its first time a table has its first value, and after its last time its last value. It is the same function
 * of t in either direction of integration. Instances are immutable and thread-safe.
 */
public final class TimeTable {
    /**
     * A row of a linear table is not a breakpoint if its distance from the line through its neighbours is at most this
     * many times the roundoff error of their times and values.
     */
    private static final double COLLINEAR_ULPS = 2;

    private final double[] times;
    private final double[] values;
    private final boolean linear;
    private final double[] breakpoints;

    private TimeTable(double[] givenTimes, double[] givenValues, boolean linear) {
        // Adding 0.0 turns −0.0 into +0.0, which a binary search would otherwise treat as different.
        this.times = Arrays.stream(givenTimes).map(time -> time + 0.0).toArray();
        this.values = givenValues.clone();
        this.linear = linear;
        requireValidRows();
        this.breakpoints = IntStream.range(0, times.length)
                .filter(row -> linear ? slopeChangesAt(row) : row > 0 && values[row] != values[row - 1])
                .mapToDouble(row -> times[row])
                .toArray();
    }

    /**
     * Creates a piecewise constant table (a zero-order hold). Each value applies from its own time, inclusive, to the
     * next time, exclusive.
     *
     * @param times at least one time, finite and strictly increasing; the array is copied
     * @param values a finite value for each time; the array is copied
     * @throws IllegalArgumentException if the arrays break these rules; the message gives the index
     */
    public static TimeTable held(double[] times, double[] values) {
        return new TimeTable(times, values, false);
    }

    /**
     * Creates a table that interpolates linearly between its rows. At the time of a row, it has exactly that row's
     * value.
     *
     * @param times at least one time, finite and strictly increasing; the array is copied
     * @param values a finite value for each time; the array is copied
     * @throws IllegalArgumentException if the arrays break these rules, or the difference of two consecutive times or
     *     values overflows; the message gives the index
     */
    public static TimeTable linear(double[] times, double[] values) {
        return new TimeTable(times, values, true);
    }

    /**
     * Returns the value at time t, or NaN if t is NaN. The lookup is a binary search, and allocates no memory.
     *
     * @param t any time; outside the table, the result is the nearer of the first and the last value
     */
    public double at(double t) {
        int found = Arrays.binarySearch(times, t + 0.0);
        if (found >= 0) {
            return values[found];
        }
        int row = -found - 2;
        if (row < 0 || row == times.length - 1 || !linear) {
            return Double.isNaN(t) ? t : values[Math.max(row, 0)];
        }
        return interpolate(row, row + 1, t);
    }

    /**
     * Returns the times at which the value of a held table, or the slope of a linear table, changes. A row that repeats
     * a held value, or that lies on the line through its neighbours to within roundoff error, is not a breakpoint.
     *
     * @return a new array, in increasing order
     */
    public double[] breakpoints() {
        return breakpoints.clone();
    }

    /** Returns a one-line description: the kind of table, its number of rows and its range of times. */
    @Override
    public String toString() {
        return (linear ? "linear" : "held") + " table of " + times.length + (times.length == 1 ? " row" : " rows")
                + " from t = " + times[0] + " to " + times[times.length - 1];
    }

    /** Returns a rule that stops at the breakpoints of all the given tables. */
    static StopRule stopRule(TimeTable... tables) {
        double[] all = Arrays.stream(tables)
                .flatMapToDouble(table -> Arrays.stream(table.breakpoints))
                .sorted()
                .distinct()
                .toArray();
        return (t, y, target) -> {
            int found = Arrays.binarySearch(all, t + 0.0);
            int next = target > t ? (found >= 0 ? found + 1 : -found - 1) : (found >= 0 ? found - 1 : -found - 2);
            return next >= 0 && next < all.length ? all[next] : Double.NaN;
        };
    }

    private double interpolate(int from, int to, double t) {
        return values[from] + (t - times[from]) / (times[to] - times[from]) * (values[to] - values[from]);
    }

    /** Returns true if the linear interpolant has a corner at the given row. Its slope is 0 outside the table. */
    private boolean slopeChangesAt(int row) {
        int before = Math.max(row - 1, 0);
        int after = Math.min(row + 1, times.length - 1);
        if (before == row || after == row) {
            return values[before] != values[after];
        }
        double slope = Math.abs(values[after] - values[before]) / (times[after] - times[before]);
        double roundoff = Math.ulp(Math.max(Math.abs(values[before]), Math.abs(values[after])))
                + slope * Math.ulp(Math.max(Math.abs(times[before]), Math.abs(times[after])));
        // A ramp that is only a few ulps of t wide is a jump. The roundoff error of its times would hide its corners.
        double allowed = Math.min(COLLINEAR_ULPS * roundoff, Math.abs(values[after] - values[before]) / 1000);
        return !(Math.abs(values[row] - interpolate(before, after, times[row])) <= allowed);
    }

    private void requireValidRows() {
        Arguments.require(
                times.length == values.length, "the table has %d times but %d values", times.length, values.length);
        Arguments.require(times.length > 0, "the table has no rows");
        for (int k = 0; k < times.length; k++) {
            if (!Double.isFinite(times[k]) || !Double.isFinite(values[k])) {
                throw Arguments.illegalArgument(
                        "a table must be finite, but times[%d] is %s and values[%d] is %s", k, times[k], k, values[k]);
            }
            if (k == 0) {
                continue;
            }
            if (times[k] == times[k - 1]) {
                throw Arguments.illegalArgument(
                        "times[%d] repeats the time %s; give each time once, and use a held table for jumps",
                        k, times[k]);
            }
            if (times[k] < times[k - 1]) {
                throw Arguments.illegalArgument(
                        "the times of a table must increase, but times[%d] is %s after %s", k, times[k], times[k - 1]);
            }
            if (linear
                    && (Double.isInfinite(times[k] - times[k - 1]) || Double.isInfinite(values[k] - values[k - 1]))) {
                throw Arguments.illegalArgument("the rows %d and %d are too far apart to interpolate", k - 1, k);
            }
        }
    }
}
