package io.eigenstep.benchmarks;

import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.util.Locale;

/**
 * Measures the cost of supplying only f: times {@code brusselator-2d} with its exact sparse Jacobian and without any
 * Jacobian or sparsity pattern, in interleaved runs.
 */
public final class BareFunction {
    private static final int REPETITIONS = 6;

    private BareFunction() {}

    /** Runs the comparison. The optional argument is the number of grid points per side, by default 64. */
    public static void main(String[] arguments) {
        TestProblem known =
                TestProblem.named("brusselator-2d", arguments.length > 0 ? Integer.parseInt(arguments[0]) : 64);
        Problem exact = known.problem();
        Problem bare = Problem.of(exact.rightHandSide(), exact.initialState());
        Solver solver = Solver.builder()
                .backend(ForkJoinBackend.withThreads(2))
                .tolerances(1e-6, 1e-6)
                .build();
        Timing given = Timing.of(solver, exact, known.endTime());
        Timing found = Timing.of(solver, bare, known.endTime());
        for (int repetition = 1; repetition < REPETITIONS; repetition++) {
            given = given.faster(Timing.of(solver, exact, known.endTime()));
            found = found.faster(Timing.of(solver, bare, known.endTime()));
        }
        System.out.printf(
                Locale.ROOT,
                "exact Jacobian %.3f s, bare f %.3f s, ratio %.2f; the end states agree to %.1f digits%n",
                given.seconds(),
                found.seconds(),
                found.seconds() / given.seconds(),
                found.digits(given.state()));
    }
}
