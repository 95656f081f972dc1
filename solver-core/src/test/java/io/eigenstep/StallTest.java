package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests the verdicts on runs that stall at a threshold in y, and that long sound runs receive none. */
class StallTest {
    /** Returns all methods but the contractive one, which refuses a right-hand side that jumps in y. */
    static Stream<Method> methods() {
        return Method.all().stream().filter(method -> !method.name().equals("contractive"));
    }

    static List<Method> mainMethods() {
        return List.of(Method.mrk(), Method.bdf(), Method.radau5());
    }

    private static Problem scalar(DoubleBinaryOperator f, double start) {
        return Problem.of((t, y, dy) -> dy[0] = f.applyAsDouble(t, y[0]), new double[] {start});
    }

    private static void assertChatters(Method method, Problem problem, double end, int component, double onset) {
        Solver solver = Solver.builder().method(method).maxSteps(30_000).build();
        IntegrationException failure =
                catchThrowableOfType(IntegrationException.class, () -> solver.solveAt(problem, 0, end));
        assertThat(failure.reason()).isEqualTo(FailureReason.CHATTERING);
        assertThat(failure.component()).hasValue(component);
        assertThat(failure).hasMessageContaining(problem.name(component));
        assertThat(failure.time()).isCloseTo(onset, withinPercentage(1));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void dryFrictionFailsPromptlyWhereTheMotionStops(Method method) {
        for (int sign : new int[] {1, -1}) {
            Problem friction =
                    scalar((t, v) -> -sign * 2.94 * Math.signum(v), 10).withNames(List.of("speed"));
            assertChatters(method, friction, sign * 10, 0, sign * 10 / 2.94);
        }
    }

    @ParameterizedTest
    @MethodSource("mainMethods")
    void otherSlidingMotionsFailPromptly(Method method) {
        assertChatters(method, scalar((t, y) -> y < 20 ? 3 : -1, 10), 100, 0, 10.0 / 3);
        // The threshold moves, and is reached where 2 − 3t = sin t.
        assertChatters(method, scalar((t, y) -> -3 * Math.signum(y - Math.sin(t)), 2), 10, 0, 0.5053);
        // The amplitude falls by 0.6 in each half period, so the mass sticks after three of them.
        Problem oscillator = Problem.of(
                (t, y, f) -> {
                    f[0] = y[1];
                    f[1] = -y[0] - 0.3 * Math.signum(y[1]);
                    f[2] = 1e6 * (y[1] - y[2]);
                },
                new double[] {2, 0, 0});
        assertChatters(method, oscillator, 30, 1, 3 * Math.PI);
        Problem withMass = Problem.of(
                        (t, y, f) -> {
                            f[0] = -3e-9 * Math.signum(y[1]);
                            f[1] = y[1] - 2 * y[0];
                        },
                        new double[] {2, 0})
                .withDiagonalMassMatrix(1e-9, 0);
        assertChatters(method, withMass, 30, 0, 2.0 / 3);
    }

    @ParameterizedTest
    @MethodSource("mainMethods")
    void anOscillationThroughASwitchIsNotTakenForChattering(Method method) {
        Problem relay = Problem.of(
                (t, y, f) -> {
                    f[0] = y[1];
                    f[1] = -Math.signum(y[0]) + 0.2 * (1 - y[1] * y[1]) * y[1];
                },
                new double[] {2, 0});
        for (double tolerance : new double[] {1e-2, 1e-6}) {
            Solver solver = Solver.builder()
                    .method(method)
                    .relativeTolerance(tolerance)
                    .maxSteps(40_000)
                    .build();
            IntegrationException failure =
                    catchThrowableOfType(IntegrationException.class, () -> solver.solveAt(relay, 0, 1e11));
            assertThat(failure.reason()).isEqualTo(FailureReason.TOO_MANY_STEPS);
            assertThat(failure.solution().statistics().warnings()).isEmpty();
        }
    }

    @Test
    void aMillionStepOscillationGoesOn() {
        Problem forced = scalar((t, y) -> -y + Math.sin(t) + Math.cos(t), 0);
        Solution solution = Solver.builder().method(Method.bdf()).build().solveAt(forced, 0, 1.5e5);
        Statistics work = solution.statistics();
        assertThat(solution.endState()[0]).isCloseTo(Math.sin(1.5e5), within(1e-4));
        assertThat(work.steps()).isBetween(1_000_000L, 4_000_000L);
        assertThat(work.warnings()).isEmpty();
    }

    /** Returns a problem whose second component starts to change at the given rate when the first falls below 0.5. */
    private static Problem threshold(double rate) {
        return Problem.of(
                        (t, y, f) -> {
                            f[0] = -0.01 * y[0];
                            f[1] = y[0] < 0.5 ? rate : 0;
                        },
                        new double[] {1, 0})
                .withNames(List.of("level", "spill"));
    }

    @ParameterizedTest
    @MethodSource("mainMethods")
    void aForcedStepIsWarnedOf(Method method) {
        Solver solver = Solver.builder().method(method).absoluteTolerance(1e-20).build();
        Solution solution = solver.solve(threshold(1e4), 0, 100);
        assertThat(solution.endState()[1]).isCloseTo(1e6 * (1 - Math.log(2)), withinPercentage(0.01));
        assertThat(solution.statistics().steps()).isLessThan(4000);
        assertThat(solution.statistics().warnings())
                .singleElement()
                .asString()
                .contains("t = 69.31", "spill", "absolute tolerance");
    }

    @ParameterizedTest
    @MethodSource("mainMethods")
    void noStepIsForcedAgainstADeclaredSign(Method method) {
        Solver solver = Solver.builder().method(method).absoluteTolerance(1e-20).build();
        IntegrationException failure = catchThrowableOfType(
                IntegrationException.class, () -> solver.solve(threshold(-1e4).withNonNegative(), 0, 100));
        assertThat(failure.reason()).isEqualTo(FailureReason.NEGATIVE_COMPONENT);
        assertThat(failure.component()).hasValue(1);
        assertThat(failure.time()).isCloseTo(100 * Math.log(2), within(1e-2));
        assertThat(failure.solution().statistics().steps()).isLessThan(10_000);
    }
}
