package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Compares CVODE, {@code mrk} and {@code bdf} on five small test problems, with their published atol and end states.
 */
final class SmallCases {
    static final List<String> NAMES = List.of("hires", "rober", "orego", "vdpol", "pollu");
    static final List<String> SOLVERS = List.of("CVODE", "mrk", "bdf");

    /** Number of correct digits at which the run times are compared. */
    private static final double DIGITS = 6;

    /** Number of passes over all tolerances and solvers. Each time is the fastest of the passes. */
    private static final int PASSES = 5;

    /**
     * Minimum total time, in seconds, for which an eigenstep run is repeated within one pass. The C program that runs
     * CVODE repeats its runs for the same time.
     */
    private static final double MIN_TIMING_SECONDS = 0.05;

    private SmallCases() {}

    /**
     * Returns the seconds for six correct digits: a row for each of {@link #NAMES}, a column for each of
     * {@link #SOLVERS}.
     */
    static List<double[]> measure(Settings settings) throws IOException {
        return NewJvm.callWith(List.of(NewJvm.VECTOR_API), () -> {
            List<double[]> rows = new ArrayList<>();
            for (String name : NAMES) {
                rows.add(measure(TestProblem.named(name), settings));
            }
            return rows;
        });
    }

    private static double[] measure(TestProblem known, Settings settings) throws IOException {
        double[] tolerances = ToleranceSeries.tolerances(4, 10, settings.quick() ? 1 : 2);
        double[][] digits = new double[SOLVERS.size()][tolerances.length];
        double[][] seconds = new double[SOLVERS.size()][tolerances.length];
        for (int pass = 0; pass < settings.repetitions(PASSES); pass++) {
            for (int level = 0; level < tolerances.length; level++) {
                double relative = tolerances[level];
                double absolute = known.absoluteTolerance(relative);
                for (int k = 0; k < SOLVERS.size(); k++) {
                    Timing run = k == 0
                            ? Cvode.small(known.name(), relative, absolute, known.endTime())
                            : solve(known, Method.named(SOLVERS.get(k)), relative, absolute);
                    digits[k][level] =
                            known.correctDigits(run.state(), relative, absolute).orElseThrow();
                    seconds[k][level] = pass == 0 ? run.seconds() : Math.min(run.seconds(), seconds[k][level]);
                }
            }
        }
        return IntStream.range(0, SOLVERS.size())
                .mapToDouble(k -> new ToleranceSeries(digits[k], seconds[k]).workFor(DIGITS))
                .toArray();
    }

    private static Timing solve(TestProblem known, Method method, double relative, double absolute) {
        Solver solver = Solver.builder()
                .method(method)
                .backend(ForkJoinBackend.withThreads(Settings.cores()))
                .tolerances(relative, absolute)
                .build();
        Problem problem = known.problem();
        long began = System.nanoTime();
        Timing best = Timing.of(solver, problem, known.endTime());
        while (Stopwatch.secondsSince(began) < MIN_TIMING_SECONDS) {
            best = best.faster(Timing.of(solver, problem, known.endTime()));
        }
        return best;
    }

    /**
     * Returns the geometric mean of CVODE's time divided by that of the solver with the given index in
     * {@link #SOLVERS}.
     */
    static double meanSpeedUp(List<double[]> rows, int solver) {
        return ToleranceSeries.geometricMean(rows.stream().mapToDouble(row -> row[0] / row[solver]));
    }

    static Table table(List<double[]> rows) {
        Table table = new Table("problem", "CVODE", "`mrk`", "`bdf`", "speed-up of `mrk`", "of `bdf`");
        for (int k = 0; k < rows.size(); k++) {
            double[] row = rows.get(k);
            table.row(
                    NAMES.get(k),
                    Stream.concat(
                            Arrays.stream(row).mapToObj(seconds -> Table.time(1e3 * seconds)),
                            Stream.of(Table.ratio(row[0] / row[1]), Table.ratio(row[0] / row[2]))));
        }
        table.row("geometric mean", "", "", "", Table.ratio(meanSpeedUp(rows, 1)), Table.ratio(meanSpeedUp(rows, 2)));
        return table;
    }
}
