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

/** Draws the last row of each successful run against the table's first column. It reads them back from the output. */
final class SweepPlot {
    private static final int LEADING_COLUMNS = 3;
    private static final int MOST_COLUMNS = 10;
    private static final int MOST_RUNS = 2000;
    private static final int MARKER_SIZE = 5;

    /** Positive values that span this ratio get a logarithmic axis. */
    private static final double WIDE = 100;

    private final List<String> names;
    private final int shown;

    /** The table's value, and then those of the shown columns. */
    private final List<double[]> points = new ArrayList<>();

    SweepPlot(List<String> names) {
        this.names = names;
        this.shown = Math.min(names.size(), MOST_COLUMNS);
    }

    /** Of a long sweep, it keeps evenly spread runs. */
    void read(Path output, Iterator<double[]> table, long runs) throws IOException {
        long stride = (runs + MOST_RUNS - 1) / MOST_RUNS;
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
        chart.getStyler().setXAxisLogarithmic(isWide(0, 1));
        chart.getStyler().setYAxisLogarithmic(isWide(1, 1 + shown));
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

    private boolean isWide(int from, int to) {
        DoubleSummaryStatistics range = points.stream()
                .flatMapToDouble(point -> Arrays.stream(point, from, to))
                .summaryStatistics();
        return range.getMin() > 0 && range.getMax() >= WIDE * range.getMin();
    }
}
