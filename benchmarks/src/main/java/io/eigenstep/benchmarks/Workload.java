package io.eigenstep.benchmarks;

import io.eigenstep.Backend;
import io.eigenstep.IntegrationException;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;

/** A problem that is solved from t = 0 to {@code end}, with atol = rtol. */
record Workload(Problem problem, double end) {
    /** The tightest tolerance that a search for sufficient accuracy tries, as a rung; see {@link #tolerance}. */
    static final int LAST_RUNG = 24;

    /** A run that was accurate enough, and the rung of its tolerance; see {@link #tolerance}. */
    record Sufficient(int rung, Timing run) {}

    static Workload builtIn(String name, int size) {
        TestProblem known = TestProblem.named(name, size);
        return new Workload(known.problem(), known.endTime());
    }

    /** Returns the tolerance 10^(−rung/2). The rungs number the tolerances in half decades. */
    static double tolerance(int rung) {
        return Math.pow(10, -rung / 2.0);
    }

    /** Returns the rung at which a search for the given correct digits starts: half a decade looser than the digits. */
    static int firstRung(int digits) {
        return 2 * digits - 1;
    }

    Timing solve(Method method, double tolerance, int threads) {
        return solve(method, tolerance, ForkJoinBackend.withThreads(threads));
    }

    Timing solve(Method method, double tolerance, Backend backend) {
        Solver solver = Solver.builder()
                .method(method)
                .backend(backend)
                .tolerances(tolerance, tolerance)
                .build();
        return Timing.of(solver, problem, end);
    }

    /**
     * Tightens the tolerance by half a decade at a time, until the end state has the given correct digits. A run that
     * reports a failure counts as not accurate enough.
     *
     * @param from the rung of the first tolerance to try
     */
    Sufficient search(Method method, int digits, double[] reference, int from) {
        for (int rung = from; rung <= LAST_RUNG; rung++) {
            try {
                Timing run = solve(method, tolerance(rung), Settings.cores());
                if (run.digits(reference) >= digits) {
                    return new Sufficient(rung, run);
                }
            } catch (IntegrationException e) {
                System.out.println(method + " fails at " + Table.power(tolerance(rung)) + ": " + e.getMessage());
            }
        }
        throw new IllegalStateException(method + " does not reach " + digits + " digits at any tolerance");
    }
}
