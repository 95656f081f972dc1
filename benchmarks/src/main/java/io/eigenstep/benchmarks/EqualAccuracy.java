package io.eigenstep.benchmarks;

import io.eigenstep.Method;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Compares methods at equal accuracy: times complete runs that reach five correct digits, on one thread and on two. The
 * runs of the methods are interleaved.
 */
public final class EqualAccuracy {
    private static final double TARGET_DIGITS = 5;
    private static final double REFERENCE_TOLERANCE = 1e-10;
    private static final int REPETITIONS = 7;

    private EqualAccuracy() {}

    /**
     * Runs the comparison. The arguments are the name of a scalable problem, its size, and the names of the methods.
     */
    public static void main(String[] arguments) {
        TestProblem known = TestProblem.named(arguments[0], Integer.parseInt(arguments[1]));
        double[] reference = known.reference()
                .orElseGet(
                        () -> time(known, Method.mrk(), REFERENCE_TOLERANCE, 2).state());
        List<Method> methods = List.of(arguments).subList(2, arguments.length).stream()
                .map(Method::named)
                .toList();
        double[] tolerances = methods.stream()
                .mapToDouble(method -> sufficientTolerance(known, method, reference))
                .toArray();
        List<Timing> best = new ArrayList<>();
        for (int repetition = 0; repetition < REPETITIONS; repetition++) {
            for (int k = 0; k < 2 * methods.size(); k++) {
                Timing timing = time(known, methods.get(k / 2), tolerances[k / 2], 1 + k % 2);
                if (repetition == 0) {
                    best.add(timing);
                }
                best.set(k, timing.faster(best.get(k)));
            }
        }
        System.out.println("method      tol  digits  1 thread  2 threads  linear solver");
        for (int k = 0; k < methods.size(); k++) {
            Timing one = best.get(2 * k);
            System.out.printf(
                    Locale.ROOT,
                    "%-8s %6.0e %7.1f %7.3f s %8.3f s  %s%n",
                    methods.get(k),
                    tolerances[k],
                    one.digits(reference),
                    one.seconds(),
                    best.get(2 * k + 1).seconds(),
                    one.algebra());
        }
    }

    /**
     * Returns the loosest tolerance (atol = rtol) at which the method reaches {@link #TARGET_DIGITS}, searching from
     * 1e-3 downwards in half decades.
     */
    private static double sufficientTolerance(TestProblem known, Method method, double[] reference) {
        for (double tolerance = 1e-3; tolerance > REFERENCE_TOLERANCE; tolerance /= Math.sqrt(10)) {
            if (time(known, method, tolerance, 2).digits(reference) >= TARGET_DIGITS) {
                return tolerance;
            }
        }
        throw new IllegalStateException(method + " does not reach the target");
    }

    static Timing time(TestProblem known, Method method, double tolerance, int threads) {
        Solver solver = Solver.builder()
                .method(method)
                .backend(ForkJoinBackend.withThreads(threads))
                .tolerances(tolerance, tolerance)
                .build();
        return Timing.of(solver, known.problem(), known.endTime());
    }
}
