package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.Statistics;
import io.eigenstep.problems.TestProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * Builds work-precision tables: the correct digits that each method reaches on the test problems, and the work that
 * each method needs for six correct digits.
 */
final class WorkPrecision {
    private static final List<String> COMPARED = List.of("hires", "rober", "orego", "vdpol", "pollu", "medakzo");
    private static final double TARGET_DIGITS = 6;
    private static final double[] ALPHAS = {-0.5, 0, 0.25, 0.5, 0.8, 0.9, 1};

    private WorkPrecision() {}

    private record Sample(double digits, Statistics work) {}

    /**
     * Returns the correct digits and the steps of the methods on each test problem that has a reference end state.
     *
     * @param withMassMatrix true for the problems that have a mass matrix, and false for the others
     * @param exponents the values of −log₁₀ rtol
     */
    static Table digits(boolean withMassMatrix, List<Method> methods, int... exponents) {
        List<String> headings = new ArrayList<>(List.of("problem"));
        for (Method method : methods) {
            for (int exponent : exponents) {
                headings.add(Table.code(method.name()) + (exponents.length > 1 ? " 1e-" + exponent : ""));
            }
        }
        Table table = new Table(headings);
        for (String name : TestProblem.names()) {
            TestProblem known = TestProblem.named(name);
            if (known.reference().isPresent()
                    && !name.startsWith("suleiman")
                    && known.problem().hasMassMatrix() == withMassMatrix) {
                List<String> cells = methods.parallelStream()
                        .flatMap(method -> Arrays.stream(exponents)
                                .mapToObj(exponent -> sample(TestProblem.named(name), method, Math.pow(10, -exponent))))
                        .map(sample -> Table.digits(sample.digits) + " / " + sample.work.steps())
                        .toList();
                table.row(name, cells.stream());
            }
        }
        return table;
    }

    /** Returns the work that each method needs for six correct digits. */
    static Table work(List<Method> methods) {
        Table table = workTable("method");
        methods.forEach(method -> addWork(table, Table.code(method.name()), method));
        addWork(table, "`bdf` with ratio limits", Method.bdfWithRatioLimits());
        return table;
    }

    /** Returns the work that {@code bdf-like} needs for six correct digits, for several values of its weight α. */
    static Table bdfLikeWork() {
        Table table = workTable("α");
        for (double alpha : ALPHAS) {
            addWork(table, String.valueOf(alpha).replace('-', '−'), Method.bdfLike(alpha));
        }
        return table;
    }

    private static Table workTable(String firstHeading) {
        return new Table(firstHeading, "steps", "Newton iterations", "linear solver setups");
    }

    private static void addWork(Table table, String label, Method method) {
        List<List<Sample>> sampleSeries = COMPARED.parallelStream()
                .map(name -> sampleTolerances(TestProblem.named(name), method))
                .toList();
        table.row(
                label,
                Table.count(Math.round(meanWork(sampleSeries, Statistics::steps))),
                Table.count(Math.round(meanWork(sampleSeries, Statistics::newtonIterations))),
                Table.count(Math.round(meanWork(sampleSeries, Statistics::factorizationRounds))));
    }

    /** Returns the work of {@code radau5} at rtol 1e-7, beside that of RADAU5 in the Test Set for IVP Solvers. */
    static Table besideRadau5() {
        Table table = new Table("problem", "steps", "calls of f", "Jacobians", "linear solver setups");
        addRadau5(table, "hires", 79, 684, 31, 61);
        addRadau5(table, "pollu", 32, 227, 21, 32);
        addRadau5(table, "medakzo", 256, 1885, 174, 223);
        addRadau5(table, "ringmod", 102_515, 545_282, 12_316, 54_746);
        return table;
    }

    private static void addRadau5(Table table, String name, long... published) {
        Statistics work = sample(TestProblem.named(name), Method.radau5(), 1e-7).work;
        long[] ours = {
            work.steps() + work.rejectedSteps(), work.rhsEvaluations(), work.jacobians(), work.factorizationRounds()
        };
        table.row(
                name,
                IntStream.range(0, ours.length)
                        .mapToObj(k -> Table.count(ours[k]) + " (" + Table.count(published[k]) + ")"));
    }

    private static Sample sample(TestProblem known, Method method, double relative) {
        double absolute = known.absoluteTolerance(relative);
        Solution solution = Solver.builder()
                .method(method)
                .tolerances(relative, absolute)
                .build()
                .solveAt(known.problem(), known.startTime(), known.endTime());
        double digits =
                known.correctDigits(solution.endState(), relative, absolute).orElseThrow();
        return new Sample(digits, solution.statistics());
    }

    private static List<Sample> sampleTolerances(TestProblem known, Method method) {
        return Arrays.stream(ToleranceSeries.tolerances(4, 9, 4))
                .mapToObj(relative -> sample(known, method, relative))
                .toList();
    }

    /**
     * Estimates, for each problem, the value of a work counter that is needed to reach {@link #TARGET_DIGITS} correct
     * digits, and returns the geometric mean over the problems.
     */
    private static double meanWork(List<List<Sample>> sampleSeries, ToLongFunction<Statistics> counter) {
        return ToleranceSeries.geometricMean(sampleSeries.stream()
                .map(samples -> new ToleranceSeries(
                        samples.stream().mapToDouble(Sample::digits).toArray(),
                        samples.stream()
                                .mapToDouble(sample -> (double) counter.applyAsLong(sample.work))
                                .toArray()))
                .mapToDouble(series -> series.workFor(TARGET_DIGITS)));
    }
}
