package io.eigenstep.benchmarks;

import io.eigenstep.Contractivity;
import io.eigenstep.Method;
import io.eigenstep.Norm;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.problems.TestProblem;
import java.awt.BasicStroke;
import java.awt.Color;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Measures bound preservation on {@code advection}, whose exact solution stays within [0, 1]. Tabulates and plots, for
 * several methods and tolerances, the largest distance of the numerical solution from [0, 1] and the number of steps.
 */
final class Bounds {
    private static final TestProblem ADVECTION = TestProblem.named("advection", 200);
    private static final double[] TOLERANCES = ToleranceSeries.tolerances(1, 8, 1);
    private static final int POINTS_PER_STEP = 8;
    /**
     * Lower limit on the plotted distance of the numerical solution from [0, 1]. Smaller distances are drawn at this
     * value, since a logarithmic axis cannot show zero.
     */
    private static final double FLOOR = 1e-16;

    /** A distance of the numerical solution from [0, 1] that is below this value is tabulated as 0. */
    private static final double ROUNDOFF = 1e-15;

    private static final Map<String, Color> COLOURS = Map.of(
            "bdf", new Color(0xd62728), "contractive", new Color(0x1f77b4), "backward Euler", new Color(0x7f7f7f));

    private Bounds() {}

    /**
     * The result of one run.
     *
     * @param excursion the largest distance of any component from [0, 1], sampled by dense output within each step
     */
    private record Sample(Solution solution, double excursion, double digits) {}

    /** Writes the plot to the given PNG file, and returns the table. */
    static Table measure(File plot) throws IOException {
        Map<String, Supplier<Solver.Builder>> solvers = new LinkedHashMap<>();
        solvers.put("contractive", () -> Solver.builder().method(Method.contractive()));
        solvers.put(
                "backward Euler", () -> Solver.builder().method(Method.bdf()).maxOrder(1));
        solvers.put("bdf", () -> Solver.builder().method(Method.bdf()));
        solvers.put("mrk", Solver::builder);
        solvers.put("mrk --cap-step", () -> Solver.builder().contractivity(Contractivity.in(Norm.MAXIMUM)));
        XYChart profiles = Panels.chart("At t = 0.5, tolerance 0.1", "cell", "y");
        XYChart excursions = logarithmic("Largest distance from [0, 1]", "distance (0 is drawn at 1e-16)");
        XYChart steps = logarithmic("Work", "steps");
        double[] cells = IntStream.rangeClosed(1, 200).asDoubleStream().toArray();
        profiles.getStyler()
                .setXAxisMin(0.0)
                .setXAxisTickLabelsFormattingFunction(
                        cell -> Math.round(cell) % 2 == 0 ? String.valueOf(Math.round(cell)) : " ");
        List<List<Sample>> columns = new ArrayList<>();
        solvers.forEach((name, builder) -> {
            List<Sample> samples = Arrays.stream(TOLERANCES)
                    .mapToObj(tolerance -> sample(builder.get(), tolerance))
                    .toList();
            columns.add(samples);
            if (COLOURS.containsKey(name)) {
                add(
                        steps,
                        name,
                        TOLERANCES,
                        samples.stream()
                                .mapToDouble(s -> s.solution.times().length - 1)
                                .toArray());
            }
            if (name.equals("bdf") || name.equals("contractive")) {
                add(profiles, name, cells, samples.get(0).solution.endState()).setMarker(SeriesMarkers.NONE);
                add(
                        excursions,
                        name,
                        TOLERANCES,
                        samples.stream()
                                .mapToDouble(s -> Math.max(s.excursion, FLOOR))
                                .toArray());
            }
        });
        add(profiles, "exact", cells, ADVECTION.reference().orElseThrow())
                .setMarker(SeriesMarkers.NONE)
                .setLineStyle(new BasicStroke(1));
        Panels.write(List.of(profiles, excursions, steps), plot);
        return table(solvers.keySet(), columns);
    }

    private static Table table(Set<String> names, List<List<Sample>> columns) {
        Table table = new Table(Stream.concat(
                        Stream.of("tolerance"),
                        names.stream().map(name -> name.equals("backward Euler") ? name : Table.code(name)))
                .toList());
        for (int k = 0; k < TOLERANCES.length; k++) {
            int row = k;
            table.row(Table.power(TOLERANCES[k]), columns.stream().map(column -> cell(column.get(row))));
        }
        return table;
    }

    private static String cell(Sample sample) {
        String distance = sample.excursion < ROUNDOFF ? "0" : Table.power(sample.excursion);
        return sample.solution.statistics().steps() + " / " + Table.digits(sample.digits) + " / " + distance;
    }

    private static Sample sample(Solver.Builder builder, double tolerance) {
        Solution solution =
                builder.tolerances(tolerance, tolerance).build().solve(ADVECTION.problem(), 0, ADVECTION.endTime());
        double[] times = solution.times();
        double excursion = 0;
        for (int k = 1; k < times.length; k++) {
            for (int part = 0; part < POINTS_PER_STEP; part++) {
                for (double y : solution.at(times[k] - (times[k] - times[k - 1]) * part / POINTS_PER_STEP)) {
                    excursion = Math.max(excursion, Math.max(-y, y - 1));
                }
            }
        }
        double digits = ADVECTION
                .correctDigits(solution.endState(), tolerance, tolerance)
                .orElseThrow();
        return new Sample(solution, excursion, digits);
    }

    private static XYChart logarithmic(String title, String label) {
        XYChart chart = Panels.chart(title, "rtol = atol", label);
        chart.getStyler().setXAxisLogarithmic(true).setYAxisLogarithmic(true);
        return chart;
    }

    private static XYSeries add(XYChart chart, String name, double[] x, double[] y) {
        return Panels.add(chart, name, COLOURS.getOrDefault(name, Color.BLACK), x, y);
    }
}
