package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.util.Arrays;
import java.util.Locale;

/** Times {@code nonlocal} on one thread and on two, in turns, so that a noisy machine treats both alike. */
public final class ThreadScaling {
    private static final int ROUNDS = 5;

    private ThreadScaling() {}

    /** The one optional argument is the size; by default 2000. */
    public static void main(String[] arguments) {
        TestProblem known = TestProblem.named("nonlocal", arguments.length > 0 ? Integer.parseInt(arguments[0]) : 2000);
        System.out.println("method  1 thread  2 threads  ratio  same bits");
        for (Method method : Method.all()) {
            double[] fastest = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
            double[][] states = new double[2][];
            for (int run = 0; run < 2 * ROUNDS; run++) {
                int helpers = run % 2;
                Solver solver = Solver.builder()
                        .method(method)
                        .backend(ForkJoinBackend.withThreads(1 + helpers))
                        .tolerances(1e-6, 1e-6)
                        .build();
                long start = System.nanoTime();
                states[helpers] =
                        solver.solveAt(known.problem(), 0, known.endTime()).endState();
                fastest[helpers] = Math.min(fastest[helpers], (System.nanoTime() - start) / 1e9);
            }
            System.out.printf(
                    Locale.ROOT,
                    "%-6s %7.3f s %8.3f s %6.2f  %s%n",
                    method,
                    fastest[0],
                    fastest[1],
                    fastest[0] / fastest[1],
                    Arrays.equals(states[0], states[1]));
        }
    }
}
