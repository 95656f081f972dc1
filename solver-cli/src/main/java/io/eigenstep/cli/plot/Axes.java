package io.eigenstep.cli.plot;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The automatic choice of linear or logarithmic axes for a solution plot, and of their limits.
 *
 * @param firstTime the left end of a logarithmic time axis, or 0 for a linear time axis
 * @param lowestValue the lower end of a logarithmic value axis, or 0 for a linear value axis
 * @param cutAt the magnitude above which spikes are omitted from a linear value axis, or 0 if nothing is omitted
 */
record Axes(double firstTime, double lowestValue, double cutAt) {
    /** Fraction of a linear axis (time or value) below which a feature is considered too small to see. */
    private static final double VISIBLE_FRACTION = 0.01;

    /**
     * Threshold for choosing a logarithmic time axis. The variation of a curve is the sum of its absolute changes, and
     * each non-constant curve counts equally. The axis is logarithmic if this fraction of all variation has occurred by
     * the time {@link #VISIBLE_FRACTION} · (end time). It is always linear for a backward run or a negative start time.
     */
    private static final double EARLY_VARIATION = 0.35;

    /**
     * Determines where a logarithmic time axis starts. The variation of a curve is the sum of its absolute changes. The
     * first sample time by which this fraction of all variation has occurred is rounded down to a power of ten. The
     * axis starts there, or at the start of the run if that is later.
     */
    private static final double FIRST_VARIATION = 0.002;

    /**
     * A logarithmic value axis extends down to this fraction of the lowest positive peak of any curve, rounded down to
     * a power of ten. The smallest plotted value, the absolute tolerance and the limit {@link #BELOW_HIGHEST_PEAK} can
     * each raise that lower end.
     *
     * <p>The fraction is not used if all values are positive and the largest is 10⁴ to 10¹⁶ times the smallest. The
     * axis then extends down to the smallest value, or to the absolute tolerance if that is larger.
     */
    private static final double BELOW_LOWEST_PEAK = 1e-3;

    /**
     * The lower end of a logarithmic value axis is at least this fraction of the largest plotted value, before it is
     * rounded down to a power of ten. The fraction is the resolution of double precision.
     */
    private static final double BELOW_HIGHEST_PEAK = 1e-16;

    /**
     * Relative magnitude that is attributed to integration error when axes are chosen. Negative values within this
     * fraction of the largest plotted value do not rule out a logarithmic value axis. A curve counts as constant if its
     * absolute changes sum to at most this fraction of its initial magnitude.
     */
    private static final double NOISE = 1e-5;

    /**
     * Chooses the axes for the given curves.
     *
     * @param lines the values of each curve at {@code times}
     * @param resolution the absolute tolerance, or 0. A logarithmic value axis is cut off near it, because smaller
     *     values have no correct digits.
     */
    static Axes choose(double[] times, double[][] lines, double resolution) {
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

    /** Returns the value to plot: the value itself, or NaN (a gap in the curve) if it lies outside the value axis. */
    double plottedValue(double value) {
        if (logValues()) {
            return value < lowestValue ? Double.NaN : value;
        }
        return cutAt > 0 && Math.abs(value) > cutAt ? Double.NaN : value;
    }

    /** Returns the left end of a logarithmic time axis, or 0 if the time axis should be linear. */
    private static double firstTime(double[] times, double[][] lines) {
        double end = times[times.length - 1];
        if (times[0] < 0 || end <= times[0]) {
            return 0;
        }
        // variation[k] is the sum, over the curves, of their absolute changes up to sample k. Each non-constant curve
        // is normalized to a total of 1, so that all have equal weight.
        double[] variation = new double[times.length];
        for (double[] line : lines) {
            double[] path = new double[times.length];
            for (int k = 1; k < times.length; k++) {
                path[k] = path[k - 1] + Math.abs(line[k] - line[k - 1]);
            }
            double length = path[times.length - 1];
            for (int k = 0; length > NOISE * Math.abs(line[0]) && k < times.length; k++) {
                variation[k] += path[k] / length;
            }
        }
        if (timeOf(EARLY_VARIATION, times, variation) > VISIBLE_FRACTION * end || variation[times.length - 1] == 0) {
            return 0;
        }
        return Math.max(times[0], decadeBelow(timeOf(FIRST_VARIATION, times, variation)));
    }

    /**
     * Returns the first sample time at which {@code variation}, the running sum of the curves' absolute changes,
     * reaches the given fraction of its final value.
     */
    private static double timeOf(double fraction, double[] times, double[] variation) {
        int k = 1;
        while (variation[k] < fraction * variation[times.length - 1]) {
            k++;
        }
        return times[k];
    }

    /** Returns the lower end of a logarithmic value axis, or 0 if the value axis should be linear. */
    private static double lowestValue(double[][] lines, double resolution) {
        double[] peaks = Arrays.stream(lines)
                .mapToDouble(line -> Arrays.stream(line).max().orElse(0))
                .filter(peak -> peak > 0)
                .toArray();
        DoubleSummaryStatistics peak = Arrays.stream(peaks).summaryStatistics();
        double minimum =
                Arrays.stream(lines).flatMapToDouble(Arrays::stream).min().orElse(0);
        if (peak.getMax() * VISIBLE_FRACTION <= resolution || minimum < -NOISE * peak.getMax()) {
            return 0;
        }
        // A logarithmic axis is used in two cases. Either one curve's positive peak is too small to see beside
        // another's, or all values are positive and span between 4 and 16 orders of magnitude.
        boolean dwarfed = peak.getMin() < VISIBLE_FRACTION * peak.getMax();
        boolean spansDecades = minimum > BELOW_HIGHEST_PEAK * peak.getMax()
                && minimum < VISIBLE_FRACTION * VISIBLE_FRACTION * peak.getMax();
        if (!dwarfed && !spansDecades) {
            return 0;
        }
        double floor = Math.max(BELOW_LOWEST_PEAK * peak.getMin(), BELOW_HIGHEST_PEAK * peak.getMax());
        return decadeBelow(Math.max(resolution, spansDecades ? minimum : Math.max(floor, minimum)));
    }

    /**
     * Returns the magnitude above which spikes are omitted from a linear value axis, or 0 to omit nothing. The spikes
     * are the largest samples that together last at most {@link #VISIBLE_FRACTION} of the time span. They are omitted
     * only if they would compress the rest of the plot into less than that fraction of its height.
     */
    private static double cutAt(double[] times, double[][] lines) {
        double[] magnitudes = new double[times.length];
        Arrays.setAll(
                magnitudes,
                k -> Arrays.stream(lines)
                        .mapToDouble(line -> Math.abs(line[k]))
                        .max()
                        .orElse(0));
        double timeLeft = VISIBLE_FRACTION * Math.abs(times[times.length - 1] - times[0]);
        List<Integer> largestFirst = IntStream.range(1, times.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -magnitudes[k]))
                .toList();
        for (int k : largestFirst) {
            timeLeft -= Math.abs(times[k] - times[k - 1]);
            if (timeLeft < 0) {
                return magnitudes[k] < VISIBLE_FRACTION * magnitudes[largestFirst.get(0)] ? magnitudes[k] : 0;
            }
        }
        return 0;
    }

    /** Returns the largest power of ten that does not exceed the value. */
    private static double decadeBelow(double value) {
        return Math.pow(10, Math.floor(Math.log10(value)));
    }
}
