package io.eigenstep.cli.run;

import io.eigenstep.cli.console.Numbers;
import io.eigenstep.models.Span;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * The times of the output rows, in the order of integration. They are computed as needed, so their number costs no
 * memory.
 *
 * @param count 0 stands for a row at every step
 */
public record OutputTimes(int count, IntToDoubleFunction time) {
    /** XPPAUT's dt is a step size too, and can be so small that nobody wants a row for each. */
    private static final int MOST_OWN_ROWS = 1_000_001;

    /** A last interval shorter than this share of the others is rounding. */
    private static final double SLACK = 1e-6;

    public static OutputTimes everyStep() {
        return new OutputTimes(0, row -> Double.NaN);
    }

    public static OutputTimes even(LoadedProblem loaded, int count) {
        double start = loaded.start();
        double end = loaded.end();
        return new OutputTimes(
                start == end ? 1 : count,
                row -> row == count - 1 ? end : within(start + (end - start) * row / (count - 1), start, end));
    }

    /** The rows that a file asks for, and one at the end. Empty if they are too many, or none lies within the run. */
    public static Optional<OutputTimes> ofFile(LoadedProblem loaded, Span span) {
        double first = span.firstOutputTime() > span.startTime()
                ? Math.max(span.firstOutputTime(), loaded.start())
                : loaded.start();
        double end = loaded.end();
        double intervals = Math.ceil((end - first) / span.outputInterval() - SLACK);
        if (!(end >= first && intervals < MOST_OWN_ROWS)) {
            return Optional.empty();
        }
        // In decimal, so that three intervals of 0.1 end at 0.3.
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
            double size = Math.pow(10, from + (to - from) * row / (count - 1));
            return row == 0 ? first : row == count - 1 ? end : within(Math.copySign(size, end), first, end);
        });
    }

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

    private static void requireInSpan(LoadedProblem loaded, double time) {
        if (within(time, loaded.start(), loaded.end()) != time) {
            throw new IllegalArgumentException("the output time " + Numbers.brief(time) + " lies outside the span from "
                    + Numbers.brief(loaded.start()) + " to " + Numbers.brief(loaded.end()));
        }
    }

    private static double within(double time, double a, double b) {
        return Math.max(Math.min(a, b), Math.min(Math.max(a, b), time));
    }
}
