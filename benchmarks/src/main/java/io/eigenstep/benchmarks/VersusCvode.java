package io.eigenstep.benchmarks;

import java.awt.Color;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.knowm.xchart.XYChart;

/**
 * Compares the run times of CVODE, {@code mrk} and {@code bdf} at equal achieved accuracy. The script
 * {@code benchmarks/versus-cvode} builds the CVODE drivers and starts this class.
 */
public final class VersusCvode {
    /**
     * Number of correct digits at which the run times of the solvers are compared on the {@link BenchmarkCase#SMALL}
     * problems.
     */
    private static final double SMALL_DIGITS = 6;

    /**
     * Minimum total time, in seconds, for which each solver is run repeatedly on a large problem, to find its fastest
     * time. The solvers' runs are interleaved.
     */
    private static final double TIMING_SECONDS = 6;

    private static final List<Color> COLOURS = List.of(new Color(0x7f7f7f), new Color(0x1f77b4), new Color(0xd62728));

    private VersusCvode() {}

    /**
     * Runs the comparison. The arguments are the directory of the CVODE drivers, followed by the arguments of the
     * {@code versus-cvode} script.
     */
    public static void main(String[] arguments) {
        Cvode cvode = new Cvode(Path.of(arguments[0]));
        try {
            switch (arguments[1]) {
                case "small" -> small(cvode);
                case "large" ->
                    large(cvode, Path.of(arguments[2]), List.of(arguments).subList(3, arguments.length));
                default -> picture(cvode, Path.of(arguments[2]), new File(arguments[3]));
            }
        } catch (IOException | IllegalArgumentException fault) {
            System.err.println("versus-cvode: " + fault);
            System.exit(2);
        }
    }

    private static void small(Cvode cvode) throws IOException {
        List<double[]> rows = new ArrayList<>();
        for (String name : BenchmarkCase.SMALL) {
            double[] seconds =
                    BenchmarkCase.small(name, cvode).measureSeries(ToleranceSeries.tolerances(4, 10, 2), 5).stream()
                            .mapToDouble(series -> series.workFor(SMALL_DIGITS))
                            .toArray();
            for (int k = 0; k < seconds.length; k++) {
                printRow(name, seconds, k, "");
            }
            rows.add(seconds);
        }
        printMeans(rows);
    }

    private static void large(Cvode cvode, Path networks, List<String> names) throws IOException {
        List<double[]> rows = new ArrayList<>();
        for (String name : names.isEmpty() ? BenchmarkCase.LARGE : names) {
            rows.add(timeAtEqualAccuracy(BenchmarkCase.large(name, networks, cvode)));
        }
        printMeans(rows);
    }

    /**
     * Times each solver on a large problem, at the loosest tolerance with which it reaches
     * {@link BenchmarkCase#LARGE_DIGITS} correct digits. Prints the results, and returns the fastest time of each
     * solver in seconds.
     */
    private static double[] timeAtEqualAccuracy(BenchmarkCase each) throws IOException {
        int count = each.contestants().size();
        double[] tolerances = new double[count];
        Timing[] best = new Timing[count];
        for (int k = 0; k < count; k++) {
            tolerances[k] = sufficientTolerance(each, k);
        }
        double[] spent = new double[count];
        for (int repetition = 0; Arrays.stream(spent).anyMatch(seconds -> seconds < TIMING_SECONDS); repetition++) {
            for (int k = 0; k < count; k++) {
                if (repetition < 3 || spent[k] < TIMING_SECONDS) {
                    long began = System.nanoTime();
                    Timing run = each.contestants().get(k).solve(tolerances[k]);
                    best[k] = repetition == 0 ? run : run.faster(best[k]);
                    spent[k] += (System.nanoTime() - began) / 1e9;
                }
            }
        }
        double[] seconds = Arrays.stream(best).mapToDouble(Timing::seconds).toArray();
        for (int k = 0; k < count; k++) {
            double digits = each.digits().applyAsDouble(best[k], tolerances[k]);
            String how =
                    String.format(Locale.ROOT, "%.1f digits at %.0e, %s", digits, tolerances[k], best[k].algebra());
            printRow(each.name(), seconds, k, how);
        }
        return seconds;
    }

    private static double sufficientTolerance(BenchmarkCase each, int k) throws IOException {
        for (double tolerance : ToleranceSeries.tolerances(4, 9, 2)) {
            if (each.digits().applyAsDouble(each.contestants().get(k).solve(tolerance), tolerance)
                    >= BenchmarkCase.LARGE_DIGITS) {
                return tolerance;
            }
        }
        throw new IllegalStateException(BenchmarkCase.SOLVERS.get(k) + " does not reach the target on " + each.name());
    }

    private static void printRow(String name, double[] seconds, int k, String how) {
        System.out.printf(
                Locale.ROOT,
                "%-16s %-6s %10.3f ms %6.2fx  %s%n",
                name,
                BenchmarkCase.SOLVERS.get(k),
                1e3 * seconds[k],
                seconds[0] / seconds[k],
                how);
    }

    private static void printMeans(List<double[]> rows) {
        System.out.printf(
                Locale.ROOT,
                "%nGeometric mean of CVODE's time over ours: mrk %.2f, bdf %.2f%n",
                ToleranceSeries.geometricMean(rows.stream().mapToDouble(row -> row[0] / row[1])),
                ToleranceSeries.geometricMean(rows.stream().mapToDouble(row -> row[0] / row[2])));
    }

    private static void picture(Cvode cvode, Path networks, File file) throws IOException {
        List<XYChart> panels = new ArrayList<>();
        panels.add(panel(BenchmarkCase.large("bcr", networks, cvode), "bcr: a network, 1,122 unknowns", 5));
        panels.add(panel(
                BenchmarkCase.large("brusselator-64", networks, cvode), "brusselator: a mesh, 8,192 unknowns", 4));
        panels.add(panel(BenchmarkCase.large("nonlocal-1000", networks, cvode), "nonlocal: dense, 1,000 unknowns", 4));
        Panels.write(panels, file);
    }

    private static XYChart panel(BenchmarkCase each, String title, int loosest) throws IOException {
        XYChart chart = Panels.chart(title, "correct digits", "seconds");
        chart.getStyler().setYAxisMin(0.0);
        List<ToleranceSeries> series = each.measureSeries(ToleranceSeries.tolerances(loosest, loosest + 5, 1), 3);
        for (int k = 0; k < series.size(); k++) {
            Panels.add(
                    chart,
                    BenchmarkCase.SOLVERS.get(k),
                    COLOURS.get(k),
                    series.get(k).digits(),
                    series.get(k).work());
        }
        return chart;
    }
}
