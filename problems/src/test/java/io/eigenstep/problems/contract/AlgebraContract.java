package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.LinearSolver;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Every linear solver serves every method. */
interface AlgebraContract extends Fixture {
    /** Among them they have a full Jacobian, a sparse one and none. e5 goes wrong unless its invariant is kept. */
    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    default void reachesThePublishedStates(LinearSolver kind) {
        for (String name : new String[] {"hires", "rober", "pollu", "e5", "b5", "medakzo"}) {
            TestProblem known = TestProblem.named(name);
            double absolute = known.absoluteTolerance(1e-7);
            Solver.Builder builder = builder().tolerances(1e-7, absolute);
            Solution solution = builder.linearSolver(kind).build().solveAt(known.problem(), 0, known.endTime());
            Solution dense =
                    builder.linearSolver(LinearSolver.DENSE).build().solveAt(known.problem(), 0, known.endTime());
            assertThat(known.correctDigits(solution.endState(), 1e-7, absolute).orElseThrow())
                    .as(name)
                    .isGreaterThan(4.8);
            assertThat(solution.statistics().steps())
                    .as(name)
                    .isLessThan(2 * dense.statistics().steps());
        }
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    default void runsBackwardsOnABareF(LinearSolver kind) {
        TestProblem heat = TestProblem.named("heat-1d", 120);
        Solution solution = builder().linearSolver(kind).build().solve(directed(-1, heat.problem()), 0, -0.1);
        assertThat(solution.endState()).containsExactly(heat.reference().orElseThrow(), within(1e-5));
        assertThat(solution.statistics().steps()).isLessThan(lowOrderSteps(150));
        assertThat(solution.statistics().linearSolver())
                .startsWith(
                        switch (kind) {
                            case AUTO -> "band";
                            case KRYLOV -> "GMRES with threshold ILU";
                            default -> kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
                        });
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    default void givesTheSameBitsOnAnyNumberOfThreads(LinearSolver kind) {
        int side = kind == LinearSolver.DENSE || kind == LinearSolver.BAND ? 12 : 32;
        Problem problem = TestProblem.named("brusselator-2d", side).problem();
        Solver.Builder builder = builder().tolerances(1e-3, 1e-3).linearSolver(kind);
        Solution serial = builder.build().solveAt(problem, 0, 0.3);
        for (int threads : new int[] {2, 7}) {
            Solution shared = builder.backend(ForkJoinBackend.withThreads(threads))
                    .build()
                    .solveAt(problem, 0, 0.3);
            assertThat(shared.endState()).containsExactly(serial.endState());
            assertThat(shared.statistics()).hasToString(serial.statistics().toString());
        }
    }
}
