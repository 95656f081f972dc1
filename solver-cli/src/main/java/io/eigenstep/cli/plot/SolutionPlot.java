package io.eigenstep.cli.plot;

import io.eigenstep.cli.console.Console;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;

/** Plots the solution curves collected by {@link PlotSamples} against time. */
public final class SolutionPlot {
    private static final int MAX_LABEL_LENGTH = 44;

    /**
     * A point of a curve is not drawn if it is closer than this to the previous drawn point, unless it is the curve's
     * last point. Each coordinate is measured as a fraction of the curve's extent along that axis. Closer points are
     * indistinguishable and would only enlarge an SVG file.
     */
    private static final double MIN_POINT_DISTANCE = 0.002;

    private SolutionPlot() {}

    /**
     * Writes the plot as PNG or SVG, according to the file's extension.
     *
     * @param resolution the absolute tolerance, near which a logarithmic value axis is cut off, or 0 for none
     */
    public static void write(String title, PlotSamples samples, double resolution, Path file) throws IOException {
        double[] times = samples.times();
        double[][] lines = samples.lines();
        Axes axes = Axes.choose(times, lines, resolution);
        String thinned = lines.length == samples.requestedColumns()
                ? ""
                : " (" + lines.length + " of " + samples.requestedColumns() + " columns; choose with --columns)";
        XYChart chart =
                Charts.titled(Console.printable(title) + thinned + (axes.cutAt() > 0 ? " (spikes cut off)" : ""));
        chart.setXAxisTitle("time");
        chart.getStyler().setXAxisLogarithmic(axes.logTime());
        chart.getStyler().setYAxisLogarithmic(axes.logValues());

        Set<String> labels = new HashSet<>();
        for (int line = 0; line < lines.length; line++) {
            double[] values = Arrays.stream(lines[line]).map(axes::plottedValue).toArray();
            int[] shown = visibleSamples(times, values, axes);
            String label = shortened(Console.printable(samples.names().get(line)))
                    + (Arrays.stream(values).allMatch(Double::isNaN) ? " (below the axis)" : "");
            while (!labels.add(label)) {
                label += " ";
            }
            Charts.addLine(chart, label, pick(times, shown), pick(values, shown), line);
        }
        Charts.write(chart, file);
    }

    /**
     * Returns the indices of the samples to draw. Samples before the start of a logarithmic time axis are omitted, as
     * are samples too close to the previous drawn point.
     */
    private static int[] visibleSamples(double[] times, double[] values, Axes axes) {
        int[] onAxis = IntStream.range(0, times.length)
                .filter(k -> !axes.logTime() || times[k] >= axes.firstTime())
                .toArray();
        double[] x = positions(pick(times, onAxis), axes.logTime());
        double[] y = positions(pick(values, onAxis), axes.logValues());
        IntStream.Builder visible = IntStream.builder().add(onAxis[0]);
        for (int k = 1, last = 0; k < onAxis.length; k++) {
            boolean inGap = Double.isNaN(y[k]) && Double.isNaN(y[last]);
            boolean near = Math.hypot(x[k] - x[last], y[k] - y[last]) < MIN_POINT_DISTANCE;
            if (!(inGap || near) || k == onAxis.length - 1) {
                visible.add(onAxis[k]);
                last = k;
            }
        }
        return visible.build().toArray();
    }

    /**
     * Returns the positions of the values along a linear or logarithmic axis, scaled so that their range has length 1.
     */
    private static double[] positions(double[] values, boolean logarithmic) {
        double[] places = logarithmic ? Arrays.stream(values).map(Math::log).toArray() : values;
        DoubleSummaryStatistics range =
                Arrays.stream(places).filter(Double::isFinite).summaryStatistics();
        double length = range.getMax() > range.getMin() ? range.getMax() - range.getMin() : 1;
        return Arrays.stream(places).map(place -> place / length).toArray();
    }

    private static double[] pick(double[] values, int[] indices) {
        return Arrays.stream(indices).mapToDouble(k -> values[k]).toArray();
    }

    /** Shortens a long name by removing its middle, because species names may differ at either end. */
    private static String shortened(String name) {
        int half = MAX_LABEL_LENGTH / 2;
        return name.length() <= MAX_LABEL_LENGTH
                ? name
                : name.substring(0, half) + "..." + name.substring(name.length() - half);
    }
}
