package io.eigenstep.cli.compare;

import io.eigenstep.Statistics;
import io.eigenstep.cli.console.Numbers;
import io.eigenstep.cli.plot.Charts;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Collects the results of {@code eigenstep compare}, and formats them as a text table, as CSV and as a work-precision
 * plot.
 */
final class Comparison {
    private static final String LAYOUT = "%-8s %7s %7s %11s %8s %8s %9s %9s %9s%s%n";

    private final List<Row> rows = new ArrayList<>();

    /**
     * The result of one method at one relative tolerance.
     *
     * @param digits the correct digits of the end state, or NaN if the run failed
     */
    record Row(String method, double tolerance, double digits, double seconds, String status, Statistics work) {
        boolean succeeded() {
            return !Double.isNaN(digits);
        }
    }

    static String heading() {
        return String.format(
                LAYOUT,
                "method",
                "rtol",
                "digits",
                "seconds",
                "steps",
                "Newton",
                "f calls",
                "Jacobians",
                "LU rounds",
                "");
    }

    /** Adds a result and returns it formatted as a line of the text table. */
    String add(Row row) {
        rows.add(row);
        String tolerance = Numbers.exponential(row.tolerance());
        if (!row.succeeded()) {
            return String.format("%-8s %7s  failed: %s%n", row.method(), tolerance, row.status());
        }
        return String.format(
                Locale.ROOT,
                LAYOUT,
                row.method(),
                tolerance,
                String.format(Locale.ROOT, "%.1f", row.digits()),
                String.format(Locale.ROOT, "%.6f", row.seconds()),
                row.work().steps(),
                row.work().newtonIterations(),
                row.work().rhsEvaluations(),
                row.work().jacobians(),
                row.work().factorizationRounds(),
                row.work().warnings().isEmpty() ? "" : "  warning");
    }

    boolean allSucceeded() {
        return rows.stream().allMatch(Row::succeeded);
    }

    boolean anySucceeded() {
        return rows.stream().anyMatch(Row::succeeded);
    }

    /** Returns the descriptions of the linear solvers that the runs used, without duplicates. */
    List<String> linearSolvers() {
        return rows.stream().map(row -> row.work().linearSolver()).distinct().toList();
    }

    void writeCsv(Writer out) throws IOException {
        out.write("method,rtol,status,digits,seconds,steps,newtonIterations,rhsEvaluations,jacobians,"
                + "factorizationRounds,linearIterations\n");
        for (Row row : rows) {
            Statistics work = row.work();
            out.write(String.format(
                    Locale.ROOT,
                    "%s,%s,%s,%s,%s,%d,%d,%d,%d,%d,%d\n",
                    row.method(),
                    row.tolerance(),
                    row.status(),
                    row.succeeded() ? row.digits() : "",
                    row.seconds(),
                    work.steps(),
                    work.newtonIterations(),
                    work.rhsEvaluations(),
                    work.jacobians(),
                    work.factorizationRounds(),
                    work.linearIterations()));
        }
    }

    /**
     * Writes a work-precision plot of time against correct digits, with one line per method and one point per
     * tolerance. Requires at least one successful run.
     */
    void plot(String title, Path file) throws IOException {
        XYChart chart = Charts.titled(title);
        chart.setXAxisTitle("correct digits");
        chart.setYAxisTitle("seconds (logarithmic)");
        // XChart labels a logarithmic axis only at powers of ten, and the times often lie within one decade. So the
        // logarithms are plotted on a linear axis, and the labels are converted back.
        chart.getStyler().setYAxisTickLabelsFormattingFunction(power -> Numbers.rounded(Math.pow(10, power), 3));
        List<String> methods =
                rows.stream().filter(Row::succeeded).map(Row::method).distinct().toList();
        for (String method : methods) {
            List<Row> line = rows.stream()
                    .filter(row -> row.succeeded() && row.method().equals(method))
                    .sorted(Comparator.comparingDouble(Row::tolerance))
                    .toList();
            double[] digits = line.stream().mapToDouble(Row::digits).toArray();
            double[] seconds = line.stream()
                    .mapToDouble(row -> Math.log10(Math.max(row.seconds(), 1e-9)))
                    .toArray();
            Charts.addLine(chart, method, digits, seconds, methods.indexOf(method))
                    .setMarker(SeriesMarkers.CIRCLE);
        }
        Charts.write(chart, file);
    }
}
