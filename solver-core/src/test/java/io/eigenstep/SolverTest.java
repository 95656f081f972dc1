package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the basic API of {@link Solver} on small problems with known solutions: default tolerances, forms of the
 * Jacobian, counters, copying of arrays, thread safety and argument checks.
 */
class SolverTest {
    private static final Problem DECAY = Problem.of((t, y, dy) -> dy[0] = -y[0], new double[] {1});
    private static final Solver SOLVER = Solver.builder().build();

    private static void assertRejected(ThrowingCallable call, String words) {
        assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-15, 1e-9, 1, 1e6, 1e20})
    void theDefaultTolerancesDoNotDependOnTheUnits(double unit) {
        Problem binding = Problem.of(
                (t, y, dy) -> {
                    dy[0] = -y[0] * y[0] / unit;
                    dy[1] = -dy[0];
                },
                new double[] {unit, 0});
        Solution solution = SOLVER.solve(binding, 0, 99);
        assertThat(solution.endState()[0] / unit).isCloseTo(0.01, within(1e-6));
        assertThat(solution.statistics().steps()).isLessThan(200);

        Problem fromRest = Problem.of((t, y, dy) -> dy[0] = unit * t - y[0], new double[1]);
        assertThat(SOLVER.solve(fromRest, 0, 1).endState()[0] / unit).isCloseTo(Math.exp(-1), within(1e-5));
    }

    @Test
    void theDefaultTolerancesResolveATinyComponentBesideALargeOne() {
        Problem mixed = Problem.of((t, y, dy) -> dy[1] = -y[1], new double[] {1e6, 1e-9})
                .withNonNegative();
        assertThat(SOLVER.solve(mixed, 0, 3).endState()[1] / 1e-9).isCloseTo(Math.exp(-3), within(1e-5));
    }

    @Test
    void aComponentAtRoundoffLevelDoesNotStallTheDefaultTolerances() {
        int n = 41;
        double[] start = new double[n];
        Arrays.setAll(start, i -> Math.sin(2 * Math.PI * (i + 1) / (n + 1)));
        Problem heat = Problem.of(
                (t, y, dy) ->
                        Arrays.setAll(dy, i -> 1e3 * ((i > 0 ? y[i - 1] : 0) - 2 * y[i] + (i < n - 1 ? y[i + 1] : 0))),
                start);
        Solution solution = SOLVER.solve(heat, 0, 0.1);
        double decay = Math.exp(-400 * Math.pow(Math.sin(Math.PI / (n + 1)), 2));
        assertThat(solution.endState())
                .containsExactly(Arrays.stream(start).map(y -> y * decay).toArray(), within(1e-5));
        assertThat(solution.statistics().steps()).isLessThan(100);
    }

    @Test
    void denseSparseAndDifferenceJacobiansDoTheSameWork() {
        Problem bare = Problem.of(
                (t, y, dy) -> {
                    dy[0] = -y[0];
                    dy[1] = 1e5 * y[0] - 1e4 * y[1];
                },
                new double[] {1, 0});
        Problem dense = bare.withJacobian((t, y, jacobian) -> {
            jacobian[0][0] = -1;
            jacobian[1][0] = 1e5;
            jacobian[1][1] = -1e4;
        });
        Problem sparse = bare.withSparseJacobian(
                SparsityPattern.of(2, new int[] {1, 0, 1, 1}, new int[] {1, 0, 0, 1}),
                (t, y, values) -> System.arraycopy(new double[] {-4e3, -1, 1e5, -6e3}, 0, values, 0, 4));
        assertThat(SOLVER.solve(sparse, 0, 2).endState())
                .containsExactly(SOLVER.solve(dense, 0, 2).endState());
        for (Problem problem : List.of(bare, dense, sparse)) {
            Solution solution = SOLVER.solve(problem, 0, 2);
            assertThat(solution.endState()[1]).isCloseTo(1e5 / 9999 * Math.exp(-2), within(1e-5));
            assertThat(solution.statistics().newtonFailures()).isZero();
            assertThat(solution.statistics().factorizations())
                    .isEqualTo(2 * solution.statistics().factorizationRounds());
        }
    }

    @Test
    void everyCallOfTheUsersFunctionIsCounted() {
        long[] calls = {0};
        Problem counted = Problem.of(
                (t, y, dy) -> {
                    calls[0]++;
                    dy[0] = -y[0];
                },
                new double[] {1});
        assertThat(SOLVER.solve(counted, 0, 50).statistics().rhsEvaluations()).isEqualTo(calls[0]);
    }

    @Test
    void aLowerOrderTakesMoreSteps() {
        long second = Solver.builder()
                .maxOrder(2)
                .build()
                .solve(DECAY, 0, 5)
                .statistics()
                .steps();
        assertThat(second)
                .isGreaterThan(2 * SOLVER.solve(DECAY, 0, 5).statistics().steps());
    }

    @Test
    void oneSolverServesManyThreads() {
        double[] expected = SOLVER.solve(DECAY, 0, 3).endState();
        IntStream.range(0, 50)
                .parallel()
                .forEach(k -> assertThat(SOLVER.solve(DECAY, 0, 3).endState()).containsExactly(expected));
    }

    @Test
    void arraysAreCopiedOnTheWayInAndOut() {
        double[] start = {1};
        Problem problem = DECAY.withInitialState(start);
        start[0] = 5;
        problem.initialState()[0] = 6;
        Solution solution = SOLVER.solve(problem, 0, 1);
        solution.at(0)[0] = 7;
        assertThat(solution.at(0)).containsExactly(1);
    }

    @Test
    void chosenTimesAreKeptAndDoNotChangeTheSteps() {
        Solution dense = SOLVER.solve(DECAY, 0, 2);
        Solution chosen = SOLVER.solveAt(DECAY, 0, 0.5, 2);
        assertThat(chosen.times()).containsExactly(0.5, 2);
        assertThat(chosen.at(0.5)).containsExactly(dense.at(0.5), within(1e-15));
        assertThat(chosen.endState()).containsExactly(dense.endState());
        assertRejected(() -> chosen.at(1), "not one of the times");
        assertRejected(() -> dense.at(2.1), "outside");
        assertRejected(() -> dense.at(Double.NaN), "outside");
    }

    @Test
    void aRunCanReverseDirection() {
        try (Integrator run = SOLVER.start(DECAY, 0)) {
            run.advanceTo(1);
            run.advanceTo(-1);
            assertThat(run.state()[0]).isCloseTo(Math.E, within(1e-4));
            assertRejected(() -> run.interpolate(0.9, new double[1]), "outside the last step");
        }
    }

    @Test
    void aFailedRunCanBeReadButNotContinued() {
        try (Integrator run = Solver.builder().maxSteps(5).build().start(DECAY, 0)) {
            IntegrationException failure = catchThrowableOfType(IntegrationException.class, () -> run.advanceTo(100));
            assertThat(failure.reason()).isEqualTo(FailureReason.TOO_MANY_STEPS);
            assertThat(run.statistics().steps()).isEqualTo(5);
            assertThat(failure.solution().endState()).containsExactly(run.state());
            assertThatIllegalStateException().isThrownBy(() -> run.advanceTo(100));
        }
    }

    @Test
    void invalidSettingsAreRejectedByName() {
        assertRejected(() -> Solver.builder().tolerances(Double.NaN, 1), "relative");
        assertRejected(() -> Solver.builder().tolerances(1e-6, -1), "absolute");
        assertRejected(() -> Solver.builder().maxStep(0), "largest step");
        assertRejected(() -> Solver.builder().maxOrder(0), "order");
        assertRejected(() -> Solver.builder().maxSteps(0), "steps");
        assertRejected(() -> Solver.builder().fixedStep(2).maxStep(1).build(), "longer");
        assertRejected(
                () -> Solver.builder().absoluteTolerances(new double[2]).build().solve(DECAY, 0, 1), "2 entries");
        assertRejected(() -> SOLVER.solveAt(DECAY, 0, 2, 1), "1.0 follows 2.0");
        assertRejected(() -> Method.named("rk4"), "mrk, mrk3, bdf");
        assertRejected(() -> DECAY.withNonNegativeComponents(1), "no component 1");
        assertRejected(() -> DECAY.withNonNegative().withInitialState(new double[] {-1}), "non-negative");
        assertRejected(() -> SparsityPattern.of(2, new int[] {2}, new int[] {0}), "outside");
    }
}
