package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.problems.TestProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Compares {@code gbdf} and {@code bdf} with the runs in Tables 1 and 2 of Suleiman's paper (1993). Each method is run
 * over a range of tolerances. For each published run, the program prints the fewest steps with which each method
 * achieves the published error or less.
 */
public final class SuleimanRuns {
    /**
     * The result of one run.
     *
     * @param problem 1 for {@code suleiman-1}, 2 for {@code suleiman-2}
     * @param error the largest absolute error in y over all step points
     */
    private record Run(int problem, long steps, double error, double tolerance) {}

    private static final List<Run> PUBLISHED = List.of(
            new Run(1, 54, 7.0e-2, 1e-2),
            new Run(1, 57, 1.3e-3, 1e-4),
            new Run(1, 71, 1.7e-5, 1e-6),
            new Run(2, 123, 6.5e-2, 1e-2),
            new Run(2, 184, 4.4e-4, 1e-4),
            new Run(2, 251, 9.9e-6, 1e-6));

    private SuleimanRuns() {}

    /** Prints the comparison. The arguments are ignored. */
    public static void main(String[] arguments) {
        System.out.println(
                "Steps / error at rtol: the paper, then gbdf and bdf with automatic atol, then with atol = rtol,"
                        + " then gbdf with atol = rtol and error control on y alone");
        for (Run published : PUBLISHED) {
            System.out.print(published.problem + cell(published));
            for (boolean automatic : new boolean[] {true, false}) {
                for (Method method : List.of(Method.gbdf(), Method.bdf())) {
                    System.out.print(cell(bestRun(published, method, automatic)));
                }
            }
            System.out.println(cell(bestRun(published, Method.gbdf(0), false)));
        }
    }

    /** Returns the run with the fewest steps among those whose error is no larger than the published one. */
    private static Run bestRun(Run published, Method method, boolean automatic) {
        return IntStream.rangeClosed(2, 18)
                .mapToObj(k -> run(published.problem, method, Math.pow(10, -k / 2.0), automatic))
                .filter(run -> run.error <= published.error)
                .min((a, b) -> Long.compare(a.steps, b.steps))
                .orElseThrow();
    }

    private static String cell(Run run) {
        return String.format(Locale.ROOT, " | %3d / %.1e at %.0e", run.steps, run.error, run.tolerance);
    }

    private static Run run(int problem, Method method, double tolerance, boolean automatic) {
        TestProblem known = TestProblem.named("suleiman-" + problem);
        Solver.Builder builder = Solver.builder().method(method).relativeTolerance(tolerance);
        Solution solution = (automatic ? builder : builder.absoluteTolerance(tolerance))
                .build()
                .solve(known.problem(), 0, known.endTime());
        double error = Arrays.stream(solution.times())
                .map(t -> Math.abs(solution.at(t)[0] - exact(problem, t)))
                .max()
                .orElseThrow();
        return new Run(problem, solution.statistics().steps(), error, tolerance);
    }

    private static double exact(int problem, double t) {
        return problem == 1
                ? 1 + t * t + Math.exp(-150 * t * t)
                : 0.1 + Math.exp(-1e5 * t) + Math.exp(-1e3 * t) + Math.exp(-10 * t);
    }
}
