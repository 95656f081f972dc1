package io.eigenstep.cli.plot;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Which axes of a plot are logarithmic, and where they begin.
 *
 * @param firstTime the left end of a logarithmic time axis, or 0 for a linear one
 * @param lowestValue the lower end of a logarithmic value axis, or 0 for a linear one
 * @param cutAt the size beyond which a linear value axis cuts spikes off, or 0 if it shows everything
 */
record Axes(double firstTime, double lowestValue, double cutAt) {
    /** On a linear axis, this share of the span or of the height is hard to see. */
    private static final double SLIVER = 0.01;

    /** Time is logarithmic if this much of all movement happens within the first sliver. */
    private static final double EARLY_MOVEMENT = 0.35;

    /** A logarithmic time axis starts where this much of all movement has happened. */
    private static final double FIRST_MOVEMENT = 0.002;

    /**
     * A logarithmic value axis reaches this far below the lowest peak, but no further below the highest than doubles
     * do.
     */
    private static final double BELOW_LOWEST_PEAK = 1e-3;

    private static final double BELOW_HIGHEST_PEAK = 1e-16;

    /** A line that dips below zero by less than this share of the highest peak does so by error. */
    private static final double NOISE = 1e-5;

    /**
     * A logarithmic axis ends at {@code resolution}, the absolute tolerance, since smaller values have no correct
     * digits.
     */
    static Axes suiting(double[] times, double[][] lines, double resolution) {
        double firstTime = firstTime(times, lines);
        double lowestValue = lowestValue(lines, resolution);
        return new Axes(firstTime, lowestValue, firstTime > 0 || lowestValue > 0 ? 0 : cutAt(times, lines));
    }

    boolean logTime() {
        return firstTime > 0;
    }

    boolean logValues() {
        return lowestValue > 0;
    }

    /** The value as it is drawn. NaN leaves a gap. */
    double place(double value) {
        if (logValues()) {
            return value < lowestValue ? Double.NaN : value;
        }
        return cutAt > 0 && Math.abs(value) > cutAt ? Double.NaN : value;
    }

    private static double firstTime(double[] times, double[][] lines) {
        double end = times[times.length - 1];
        if (times[0] < 0 || end <= times[0]) {
            return 0;
        }
        // Each line that moves at all has the same say.
        double[] moved = new double[times.length];
        for (double[] line : lines) {
            double[] path = new double[times.length];
            for (int k = 1; k < times.length; k++) {
                path[k] = path[k - 1] + Math.abs(line[k] - line[k - 1]);
            }
            double length = path[times.length - 1];
            for (int k = 0; length > NOISE * Math.abs(line[0]) && k < times.length; k++) {
                moved[k] += path[k] / length;
            }
        }
        if (timeOf(EARLY_MOVEMENT, times, moved) > SLIVER * end || moved[times.length - 1] == 0) {
            return 0;
        }
        return Math.max(times[0], decadeBelow(timeOf(FIRST_MOVEMENT, times, moved)));
    }

    private static double timeOf(double share, double[] times, double[] moved) {
        int k = 1;
        while (moved[k] < share * moved[times.length - 1]) {
            k++;
        }
        return times[k];
    }

    private static double lowestValue(double[][] lines, double resolution) {
        double[] peaks = Arrays.stream(lines)
                .mapToDouble(line -> Arrays.stream(line).max().orElse(0))
                .filter(peak -> peak > 0)
                .toArray();
        DoubleSummaryStatistics peak = Arrays.stream(peaks).summaryStatistics();
        double least =
                Arrays.stream(lines).flatMapToDouble(Arrays::stream).min().orElse(0);
        if (peak.getMax() * SLIVER <= resolution || least < -NOISE * peak.getMax()) {
            return 0;
        }
        // Either one line is dwarfed by another, or a line that is never zero is dwarfed by its own peak.
        boolean dwarfed = peak.getMin() < SLIVER * peak.getMax();
        boolean spansDecades = least > BELOW_HIGHEST_PEAK * peak.getMax() && least < SLIVER * SLIVER * peak.getMax();
        if (!dwarfed && !spansDecades) {
            return 0;
        }
        double floor = Math.max(BELOW_LOWEST_PEAK * peak.getMin(), BELOW_HIGHEST_PEAK * peak.getMax());
        return decadeBelow(Math.max(resolution, spansDecades ? least : Math.max(floor, least)));
    }

    /**
     * Spikes are cut where they last a sliver of the time, and would flatten all the rest into a sliver of the height.
     */
    private static double cutAt(double[] times, double[][] lines) {
        double[] sizes = new double[times.length];
        Arrays.setAll(
                sizes,
                k -> Arrays.stream(lines)
                        .mapToDouble(line -> Math.abs(line[k]))
                        .max()
                        .orElse(0));
        double timeLeft = SLIVER * Math.abs(times[times.length - 1] - times[0]);
        List<Integer> largestFirst = IntStream.range(1, times.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -sizes[k]))
                .toList();
        for (int k : largestFirst) {
            timeLeft -= Math.abs(times[k] - times[k - 1]);
            if (timeLeft < 0) {
                return sizes[k] < SLIVER * sizes[largestFirst.get(0)] ? sizes[k] : 0;
            }
        }
        return 0;
    }

    private static double decadeBelow(double value) {
        return Math.pow(10, Math.floor(Math.log10(value)));
    }
}
