package io.eigenstep.cli.run;

import io.eigenstep.cli.console.Numbers;
import io.eigenstep.models.Span;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * The times of the output rows, in the direction of integration. Regularly spaced times are computed on demand, so
 * memory use does not depend on their number.
 *
 * @param count the number of output times, or 0 for one row after every step
 * @param time maps a row index, from 0, to its time
 */
public record OutputTimes(int count, IntToDoubleFunction time) {
    /**
     * A model file can specify the interval between output rows. That interval is ignored if it would give more than
     * this many rows. XPPAUT's {@code dt} is also a step size, and can be far too small to serve as an output interval.
     */
    private static final int MAX_FILE_ROWS = 1_000_001;

    /**
     * Tolerance for a time span that slightly exceeds a whole number of output intervals, as a fraction of one
     * interval. A smaller excess is attributed to roundoff error, and does not add an output row.
     */
    private static final double ROUNDOFF_FRACTION = 1e-6;

    public static OutputTimes everyStep() {
        return new OutputTimes(0, row -> Double.NaN);
    }

    /**
     * Returns {@code count} equally spaced times including both ends of the span, or a single time if the span has zero
     * length.
     */
    public static OutputTimes even(LoadedProblem loaded, int count) {
        double start = loaded.start();
        double end = loaded.end();
        return new OutputTimes(
                start == end ? 1 : count,
                row -> row == count - 1 ? end : clamp(start + (end - start) * row / (count - 1), start, end));
    }

    /**
     * Returns the output times that a model file specifies, plus the end time. The result is empty if there would be
     * too many rows, or if the first output time is after the end time.
     */
    public static Optional<OutputTimes> ofFile(LoadedProblem loaded, Span span) {
        double first = span.firstOutputTime() > span.startTime()
                ? Math.max(span.firstOutputTime(), loaded.start())
                : loaded.start();
        double end = loaded.end();
        double intervals = Math.ceil((end - first) / span.outputInterval() - ROUNDOFF_FRACTION);
        if (!(end >= first && intervals < MAX_FILE_ROWS)) {
            return Optional.empty();
        }
        // Uses decimal arithmetic, so that three intervals of 0.1 give 0.3 and not 0.30000000000000004.
        BigDecimal origin = BigDecimal.valueOf(first);
        BigDecimal interval = BigDecimal.valueOf(span.outputInterval()).round(new MathContext(15));
        return Optional.of(new OutputTimes(
                (int) intervals + 1,
                row -> row == intervals
                        ? end
                        : Math.min(
                                end,
                                interval.multiply(BigDecimal.valueOf(row))
                                        .add(origin)
                                        .doubleValue())));
    }

    /** Returns {@code count} logarithmically spaced times from {@code first} to the end time, both included. */
    public static OutputTimes logarithmic(LoadedProblem loaded, double first, int count) {
        double end = loaded.end();
        requireInSpan(loaded, first);
        if (first == end || Math.signum(first) != Math.signum(end)) {
            throw new IllegalArgumentException(
                    "logarithmic times need a first time and an end that differ, are not 0 and have the same sign");
        }
        double from = Math.log10(Math.abs(first));
        double to = Math.log10(Math.abs(end));
        return new OutputTimes(count, row -> {
            double magnitude = Math.pow(10, from + (to - from) * row / (count - 1));
            return row == 0 ? first : row == count - 1 ? end : clamp(Math.copySign(magnitude, end), first, end);
        });
    }

    /**
     * Returns the given times without duplicates, sorted in the direction of integration. All must lie within the span.
     */
    public static OutputTimes listed(LoadedProblem loaded, double[] times) {
        Arrays.stream(times).forEach(time -> requireInSpan(loaded, time));
        int direction = loaded.direction();
        double[] keys = Arrays.stream(times)
                .map(time -> direction * time)
                .sorted()
                .distinct()
                .toArray();
        return new OutputTimes(keys.length, row -> direction * keys[row]);
    }

    public boolean isEveryStep() {
        return count == 0;
    }

    /** A callback that receives the time of an output row. */
    public interface RowAction {
        void accept(double time) throws IOException;
    }

    /**
     * Calls the action for each row within a step, in order.
     *
     * @param first the index of the first row that no earlier step has reached
     * @return the index of the first row beyond this step
     */
    public int forEachInStep(int first, double from, double to, RowAction action) throws IOException {
        if (isEveryStep()) {
            action.accept(to);
        }
        int row = first;
        for (; row < count; row++) {
            double rowTime = time.applyAsDouble(row);
            if (rowTime < Math.min(from, to) || rowTime > Math.max(from, to)) {
                break;
            }
            action.accept(rowTime);
        }
        return row;
    }

    private static void requireInSpan(LoadedProblem loaded, double time) {
        if (clamp(time, loaded.start(), loaded.end()) != time) {
            throw new IllegalArgumentException("the output time " + Numbers.brief(time) + " lies outside the span from "
                    + Numbers.brief(loaded.start()) + " to " + Numbers.brief(loaded.end()));
        }
    }

    /** Clamps a time to the interval between a and b, which may be in either order. */
    private static double clamp(double time, double a, double b) {
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), time));
    }
}
