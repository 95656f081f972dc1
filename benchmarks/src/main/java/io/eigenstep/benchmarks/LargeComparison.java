package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.benchmarks.LargeRun.Point;
import io.eigenstep.benchmarks.LargeRun.Result;
import java.awt.Color;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.knowm.xchart.XYChart;

/** The comparison with CVODE on the large cases, as tables, as the README's headline and as a picture. */
final class LargeComparison {
    /** The cases of the work-precision diagram, with the kind of problem that each stands for. */
    private static final Map<LargeCase, String> DRAWN =
            Map.of(LargeCase.BCR, "a network", LargeCase.NONLOCAL_1000, "dense", LargeCase.BRUSSELATOR_64, "a mesh");

    private static final Map<String, Color> COLOURS =
            Map.of(LargeRun.CVODE, new Color(0x7f7f7f), "mrk", new Color(0x1f77b4), "bdf", new Color(0xd62728));

    private final List<Result> results = new ArrayList<>();

    /** The seconds of the first solve in a new JVM, at the tolerance for four digits, by case and method. */
    private final Map<String, Double> firstRuns = new HashMap<>();

    /** Measures the cases, each in its own JVM, and starts a further JVM for each first run. */
    LargeComparison(List<LargeCase> cases, Settings settings) throws IOException {
        for (LargeCase each : cases) {
            long began = System.nanoTime();
            boolean drawn = DRAWN.containsKey(each);
            Result result = NewJvm.call(() -> new LargeRun(each, settings).measure(drawn));
            results.add(result);
            for (String method : LargeRun.METHODS) {
                double tolerance = Workload.tolerance(result.point(method, 4).rung());
                firstRuns.put(
                        each + method,
                        NewJvm.call(() -> each.load(settings)
                                .solve(Method.named(method), tolerance, Settings.cores())
                                .seconds()));
            }
            System.out.printf(
                    "%s: speed-up of mrk %s at four digits, %s at six; measured in %d s%n",
                    each,
                    Table.ratio(result.speedUp("mrk", 4)),
                    Table.ratio(result.speedUp("mrk", 6)),
                    Math.round(Stopwatch.secondsSince(began)));
        }
    }

    /** Returns the table of the runs in a warmed-up JVM, for 4 or 6 correct digits. */
    Table warmTable(int digits) {
        Table table = new Table("case", "unknowns", "CVODE", "`mrk`", "`bdf`", "speed-up of `mrk`", "of `bdf`");
        for (Result result : results) {
            Point peer = result.point(LargeRun.CVODE, digits);
            table.row(
                    result.source().toString(),
                    Table.count(result.unknowns()),
                    cell(peer) + ", " + peer.linearSolver(),
                    cell(result.point("mrk", digits)),
                    cell(result.point("bdf", digits)),
                    Table.ratio(result.speedUp("mrk", digits)),
                    Table.ratio(result.speedUp("bdf", digits)));
        }
        table.row(
                "geometric mean",
                "",
                "",
                "",
                "",
                mean(result -> result.speedUp("mrk", digits)),
                mean(result -> result.speedUp("bdf", digits)));
        return table;
    }

    private static String cell(Point point) {
        return Table.time(point.seconds()) + " (" + Table.power(Workload.tolerance(point.rung())) + ")";
    }

    Table firstRunTable() {
        Table table = new Table("case", "`mrk`", "`bdf`", "speed-up of `mrk`", "of `bdf`");
        for (Result result : results) {
            table.row(
                    result.source().toString(),
                    Table.time(firstRun(result, "mrk")),
                    Table.time(firstRun(result, "bdf")),
                    Table.ratio(firstSpeedUp(result, "mrk")),
                    Table.ratio(firstSpeedUp(result, "bdf")));
        }
        table.row(
                "geometric mean",
                "",
                "",
                mean(result -> firstSpeedUp(result, "mrk")),
                mean(result -> firstSpeedUp(result, "bdf")));
        return table;
    }

    private double firstRun(Result result, String method) {
        return Objects.requireNonNull(firstRuns.get(result.source() + method));
    }

    private double firstSpeedUp(Result result, String method) {
        return result.point(LargeRun.CVODE, 4).seconds() / firstRun(result, method);
    }

    private String mean(ToDoubleFunction<Result> speedUp) {
        return Table.ratio(ToleranceSeries.geometricMean(results.stream().mapToDouble(speedUp)));
    }

    /** Returns the README's table: the mean speed-ups, and beside each the cases on which {@code mrk} is slower. */
    Table headline() {
        Table table = new Table("speed-up over CVODE", "`mrk`", "`bdf`", "where `mrk` is slower than CVODE");
        headlineRow(table, "four correct digits", (result, method) -> result.speedUp(method, 4));
        headlineRow(table, "six correct digits", (result, method) -> result.speedUp(method, 6));
        headlineRow(table, "four digits, first run in a new JVM", this::firstSpeedUp);
        return table;
    }

    private void headlineRow(Table table, String label, ToDoubleBiFunction<Result, String> speedUp) {
        ToDoubleFunction<Result> ofMrk = result -> speedUp.applyAsDouble(result, "mrk");
        String losses = results.stream()
                .filter(result -> ofMrk.applyAsDouble(result) < 1)
                .sorted(Comparator.comparingDouble(ofMrk))
                .map(result -> result.source() + " " + Table.ratio(ofMrk.applyAsDouble(result)))
                .collect(Collectors.joining(", "));
        table.row(
                label,
                "**" + mean(ofMrk) + "**",
                mean(result -> speedUp.applyAsDouble(result, "bdf")),
                losses.isEmpty() ? "nowhere" : losses);
    }

    /** Draws the work-precision diagram. */
    void draw(File file) throws IOException {
        List<XYChart> panels = new ArrayList<>();
        for (Result result : results.stream()
                .filter(each -> DRAWN.containsKey(each.source()))
                .toList()) {
            String title = result.source() + ": " + DRAWN.get(result.source()) + ", " + Table.count(result.unknowns());
            XYChart chart = Panels.chart(title + " unknowns", "correct digits", "seconds");
            chart.getStyler().setYAxisMin(0.0);
            result.curves()
                    .forEach((solver, points) -> Panels.add(
                            chart,
                            solver,
                            COLOURS.getOrDefault(solver, Color.BLACK),
                            points.stream().mapToDouble(Point::digits).toArray(),
                            points.stream().mapToDouble(Point::seconds).toArray()));
            panels.add(chart);
        }
        Panels.write(panels, file);
    }
}
