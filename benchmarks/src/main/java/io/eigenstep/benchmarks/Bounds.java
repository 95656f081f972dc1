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
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.markers.SeriesMarkers;

/**
 * Measures bound preservation on {@code advection}, whose exact solution stays within [0, 1]. Prints and plots, for
 * several methods and tolerances, the largest distance of the numerical solution from [0, 1] and the number of steps.
 */
public final class Bounds {
    private static final TestProblem ADVECTION = TestProblem.named("advection", 200);
    private static final double[] TOLERANCES = ToleranceSeries.tolerances(1, 8, 1);
    private static final int POINTS_PER_STEP = 8;
    /**
     * Lower limit on the plotted distance of the numerical solution from [0, 1]. Smaller distances are drawn at this
     * value, since a logarithmic axis cannot show zero.
     */
    private static final double FLOOR = 1e-16;

    private static final Map<String, Color> COLOURS = Map.of(
            "bdf", new Color(0xd62728), "contractive", new Color(0x1f77b4), "backward Euler", new Color(0x7f7f7f));

    private Bounds() {}

    /**
     * The result of one run.
     *
     * @param excursion the largest distance of any component from [0, 1], sampled by dense output within each step
     */
    private record Sample(Solution solution, double excursion, double digits) {}

    /** Prints the table and writes the plot. The argument is the name of the PNG file to write. */
    public static void main(String[] arguments) throws IOException {
        Map<String, Supplier<Solver.Builder>> solvers = new LinkedHashMap<>();
        solvers.put("contractive", () -> Solver.builder().method(Method.contractive()));
        solvers.put(
                "backward Euler", () -> Solver.builder().method(Method.bdf()).maxOrder(1));
        solvers.put("bdf", () -> Solver.builder().method(Method.bdf()));
        solvers.put("mrk", Solver::builder);
        solvers.put("mrk, capped", () -> Solver.builder().contractivity(Contractivity.in(Norm.MAXIMUM)));
        XYChart profiles = Panels.chart("At t = 0.5, tolerance 0.1", "cell", "y");
        XYChart excursions = logarithmic("Largest distance from [0, 1]", "distance (0 is drawn at 1e-16)");
        XYChart steps = logarithmic("Work", "steps");
        double[] cells = IntStream.rangeClosed(1, 200).asDoubleStream().toArray();
        profiles.getStyler()
                .setXAxisMin(0.0)
                .setXAxisTickLabelsFormattingFunction(
                        cell -> Math.round(cell) % 2 == 0 ? String.valueOf(Math.round(cell)) : " ");
        System.out.println("Steps / digits / distance from [0, 1], at rtol = atol = 1e-1 to 1e-8");
        solvers.forEach((name, builder) -> {
            List<Sample> samples = Arrays.stream(TOLERANCES)
                    .mapToObj(tolerance -> sample(builder.get(), tolerance))
                    .toList();
            System.out.printf("%-15s", name);
            samples.forEach(sample -> System.out.printf(
                    Locale.ROOT,
                    " | %d / %.1f / %.0e",
                    sample.solution.statistics().steps(),
                    sample.digits,
                    sample.excursion));
            System.out.println();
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
        Panels.write(List.of(profiles, excursions, steps), new File(arguments[0]));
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
