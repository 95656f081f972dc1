package io.eigenstep.cli.sweep;

import io.eigenstep.cli.console.Console;
import io.eigenstep.cli.plot.Charts;
import io.eigenstep.cli.run.Run;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Draws a scatter plot of the last output row of each successful run of a sweep against the first column of the
 * parameter table. The results are read back from the sweep's CSV output.
 */
final class SweepPlot {
    /** Number of CSV columns that precede the solution values: run, status and time. */
    private static final int LEADING_COLUMNS = 3;

    private static final int MAX_COLUMNS = 10;
    private static final int MAX_RUNS = 2000;
    private static final int MARKER_SIZE = 5;

    /**
     * An axis is logarithmic if all its values are positive and the ratio of the largest to the smallest is at least
     * this.
     */
    private static final double LOG_AXIS_RATIO = 100;

    private final List<String> names;
    private final int shown;

    /**
     * The data of the scatter plot, with one array per plotted run. Each array holds the run's value in the first
     * column of the parameter table, followed by the plotted values of the run's last output row.
     */
    private final List<double[]> points = new ArrayList<>();

    SweepPlot(List<String> names) {
        this.names = names;
        this.shown = Math.min(names.size(), MAX_COLUMNS);
    }

    /**
     * Reads the points to plot from the sweep's CSV output. If the sweep has more than {@link #MAX_RUNS} runs, an
     * evenly spaced subset of them is kept.
     *
     * @param table the rows of the parameter table, one per run
     * @param runs the total number of runs
     */
    void read(Path output, Iterator<double[]> table, long runs) throws IOException {
        long stride = (runs + MAX_RUNS - 1) / MAX_RUNS;
        long current = 0;
        double[] point = {};
        try (CSVParser parser = CSVParser.parse(output, StandardCharsets.UTF_8, CSVFormat.RFC4180)) {
            for (CSVRecord row : parser) {
                if (row.getRecordNumber() == 1) {
                    continue;
                }
                long run = Long.parseLong(row.get(0));
                boolean kept = (run - 1) % stride == 0 && row.get(1).equals(Run.SUCCESS);
                if (run != current) {
                    current = run;
                    point = new double[1 + shown];
                    point[0] = table.next()[0];
                    if (kept) {
                        points.add(point);
                    }
                }
                for (int k = 0; kept && k < shown; k++) {
                    point[1 + k] = Double.parseDouble(row.get(LEADING_COLUMNS + k));
                }
            }
        }
    }

    boolean isEmpty() {
        return points.isEmpty();
    }

    void write(String title, String parameter, Path file) throws IOException {
        String thinned = shown < names.size() ? " (the first " + shown + " columns; choose with --columns)" : "";
        XYChart chart = Charts.titled(Console.printable(title) + thinned);
        chart.setXAxisTitle(Console.printable(parameter));
        chart.getStyler().setMarkerSize(MARKER_SIZE);
        chart.getStyler().setXAxisLogarithmic(needsLogAxis(0, 1));
        chart.getStyler().setYAxisLogarithmic(needsLogAxis(1, 1 + shown));
        for (int k = 0; k < shown; k++) {
            XYSeries series =
                    Charts.addLine(chart, Console.printable(names.get(k)) + " ".repeat(k), column(0), column(1 + k), k);
            series.setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.Scatter);
            series.setMarker(SeriesMarkers.CIRCLE);
        }
        Charts.write(chart, file);
    }

    private double[] column(int k) {
        return points.stream()
                .mapToDouble(point -> Double.isFinite(point[k]) ? point[k] : Double.NaN)
                .toArray();
    }

    /**
     * Returns whether an axis should be logarithmic, which requires positive values that span a ratio of at least
     * {@link #LOG_AXIS_RATIO}. The axis shows entries {@code from} (inclusive) to {@code to} (exclusive) of each array
     * in {@link #points}.
     */
    private boolean needsLogAxis(int from, int to) {
        DoubleSummaryStatistics range = points.stream()
                .flatMapToDouble(point -> Arrays.stream(point, from, to))
                .summaryStatistics();
        return range.getMin() > 0 && range.getMax() >= LOG_AXIS_RATIO * range.getMin();
    }
}
