package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.Statistics;
import io.eigenstep.problems.TestProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;

/**
 * Prints work-precision tables: the correct digits that each method reaches on the test problems, and the work that
 * each method needs for six correct digits.
 */
public final class WorkPrecision {
    private static final List<String> COMPARED = List.of("hires", "rober", "orego", "vdpol", "pollu", "medakzo");
    private static final double TARGET_DIGITS = 6;
    private static final double[] ALPHAS = {-0.5, 0, 0.25, 0.5, 2.0 / 3, 0.8, 0.9, 1};

    private WorkPrecision() {}

    private record Sample(double digits, Statistics work) {}

    /** Prints the tables. The arguments are ignored. */
    public static void main(String[] arguments) {
        printDigits(false, List.of(Method.mrk(), Method.mrk3(), Method.bdf()), 7, 10);
        printDigits(true, List.of(Method.mrk(), Method.mrk3(), Method.bdf(), Method.radau5()), 7, 10);
        // The contractive method fails on these problems, and is measured by the Bounds benchmark instead.
        List<Method> methods = Method.all().stream()
                .filter(method -> !method.equals(Method.contractive()))
                .toList();
        printDigits(false, methods.subList(3, methods.indexOf(Method.oneLeg())), 7);
        System.out.printf("Work for six digits, in the geometric mean over %s%n", COMPARED);
        System.out.println("method          steps  Newton rounds  factorization rounds");
        methods.forEach(method -> printWork(method.name(), method));
        printWork("bdf, limited", Method.bdfWithRatioLimits());
        for (double alpha : ALPHAS) {
            printWork(String.format(Locale.ROOT, "alpha = %.2f", alpha), Method.bdfLike(alpha));
        }
    }

    private static void printDigits(boolean algebraic, List<Method> methods, int... exponents) {
        System.out.printf("Digits (mescd) / steps of %s, at -log rtol = %s%n", methods, Arrays.toString(exponents));
        for (String name : TestProblem.names()) {
            TestProblem known = TestProblem.named(name);
            if (known.reference().isPresent()
                    && !name.startsWith("suleiman")
                    && known.problem().hasMassMatrix() == algebraic) {
                System.out.printf("%-8s", name);
                for (Method method : methods) {
                    for (int exponent : exponents) {
                        Sample sample = sample(known, method, Math.pow(10, -exponent));
                        System.out.printf(Locale.ROOT, " | %4.1f / %6d", sample.digits, sample.work.steps());
                    }
                }
                System.out.println();
            }
        }
        System.out.println();
    }

    private static void printWork(String label, Method method) {
        List<List<Sample>> sampleSeries = COMPARED.stream()
                .map(name -> sampleTolerances(TestProblem.named(name), method))
                .toList();
        System.out.printf(
                Locale.ROOT,
                "%-14s %6.0f %14.0f %21.0f%n",
                label,
                meanWork(sampleSeries, Statistics::steps),
                meanWork(sampleSeries, Statistics::newtonIterations),
                meanWork(sampleSeries, Statistics::factorizationRounds));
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
