package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests a method with every kind of linear solver. The tests marked {@code @DriverTest} run for only a few methods. */
interface LinearSolverContract extends Fixture {
    /**
     * Checks the end state with every linear solver. The problem e5 is included because its result is wrong unless the
     * linear solver preserves a linear invariant.
     */
    @ParameterizedTest
    @ValueSource(strings = {"hires", "e5"})
    default void reachesThePublishedStates(String name) {
        checkWithEveryLinearSolver(name);
    }

    /** Checks every linear solver on problems that supply a dense Jacobian, a sparse Jacobian or no Jacobian. */
    @ParameterizedTest
    @ValueSource(strings = {"rober", "pollu", "b5", "medakzo"})
    @DriverTest
    default void takesEveryFormOfJacobian(String name) {
        checkWithEveryLinearSolver(name);
    }

    private void checkWithEveryLinearSolver(String name) {
        TestProblem known = TestProblem.named(name);
        double absolute = known.absoluteTolerance(1e-7);
        Map<LinearSolver, Long> steps = new EnumMap<>(LinearSolver.class);
        Set<LinearSolver> kinds = EnumSet.allOf(LinearSolver.class);
        if (known.problem().size() > 100 && method() != Method.mrk()) {
            // The dense LU is slow at this size, and the smaller problems test it with the other methods.
            kinds.remove(LinearSolver.DENSE);
        }
        for (LinearSolver kind : kinds) {
            Solver solver =
                    builder().tolerances(1e-7, absolute).linearSolver(kind).build();
            Solution solution = solver.solveAt(known.problem(), 0, known.endTime());
            assertThat(known.correctDigits(solution.endState(), 1e-7, absolute).orElseThrow())
                    .as(kind.name())
                    .isGreaterThan(4.8);
            steps.put(kind, solution.statistics().steps());
        }
        assertThat(steps).allSatisfy((kind, count) -> assertThat(count).isLessThan(2 * steps.get(LinearSolver.BAND)));
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    default void runsBackwardsWithoutAJacobian(LinearSolver kind) {
        TestProblem heat = TestProblem.named("heat-1d", 120);
        Solution solution = builder().linearSolver(kind).build().solve(directed(-1, heat.problem()), 0, -0.1);
        assertThat(solution.endState()).containsExactly(heat.reference().orElseThrow(), within(1e-5));
        assertThat(solution.statistics().steps()).isLessThan(allowedSteps(150));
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
    default void anAbsentSpeciesStaysAbsent(LinearSolver kind) {
        // The reactions are X + A → 2X, X + A → X + B and A ⇌ B. X starts at zero, and any nonzero amount of it would
        // grow exponentially.
        Problem problem = Problem.of(
                (t, y, dy) -> {
                    double meeting = y[0] * y[1];
                    dy[0] = 5 * meeting;
                    dy[2] = 1000 * meeting + 100 * (y[1] - y[2]);
                    dy[1] = -dy[0] - dy[2];
                },
                new double[] {0, 1, 0});
        Solution solution = builder().linearSolver(kind).build().solveAt(problem, 0, 100);
        assertThat(solution.endState()[0]).isZero();
        assertThat(solution.endState()).containsExactly(new double[] {0, 0.5, 0.5}, within(1e-5));
        assertThat(solution.statistics().steps()).isLessThan(allowedSteps(400));
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    @DriverTest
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
