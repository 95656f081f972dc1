package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.problems.TestProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Measures the speed-up of two threads over one for several methods. The runs are interleaved, so that timing noise
 * affects both thread counts alike.
 */
public final class ThreadScaling {
    private static final int REPETITIONS = 5;

    private ThreadScaling() {}

    /**
     * Prints the times and speed-ups. The optional arguments are the size and the name of the problem, by default 2000
     * and {@code nonlocal}.
     */
    public static void main(String[] arguments) {
        TestProblem known = TestProblem.named(
                arguments.length > 1 ? arguments[1] : "nonlocal",
                arguments.length > 0 ? Integer.parseInt(arguments[0]) : 2000);
        System.out.println("method  1 thread  2 threads  ratio  same bits");
        for (Method method : List.of(Method.mrk(), Method.mrk3(), Method.bdf())) {
            Timing one = time(known, method, 1);
            Timing two = time(known, method, 2);
            for (int repetition = 1; repetition < REPETITIONS; repetition++) {
                one = one.faster(time(known, method, 1));
                two = two.faster(time(known, method, 2));
            }
            System.out.printf(
                    Locale.ROOT,
                    "%-6s %7.3f s %8.3f s %6.2f  %s%n",
                    method,
                    one.seconds(),
                    two.seconds(),
                    one.seconds() / two.seconds(),
                    Arrays.equals(one.state(), two.state()));
        }
    }

    private static Timing time(TestProblem known, Method method, int threads) {
        return EqualAccuracy.time(known, method, 1e-6, threads);
    }
}
