package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests runs that approach or cross t = 0 from very far away, against closed-form solutions. */
class TimeResolutionTest {
    private static final Problem COUPLING = scalar((t, g) -> g * g * g / (Math.PI * Math.PI * t), 0.92);

    static List<Method> methods() {
        return Method.all();
    }

    static List<Method> mainMethods() {
        return List.of(Method.mrk(), Method.bdf(), Method.radau5());
    }

    private static Problem scalar(DoubleBinaryOperator f, double start) {
        return Problem.of((t, y, dy) -> dy[0] = f.applyAsDouble(t, y[0]), new double[] {start});
    }

    /** Returns the exact solution of {@link #COUPLING} from |t| = 4e16. */
    private static double coupling(double t) {
        return 1 / Math.sqrt(1 / (0.92 * 0.92) - 2 / (Math.PI * Math.PI) * Math.log(Math.abs(t) / 4e16));
    }

    private static Solver solver(Method method) {
        return Solver.builder().method(method).build();
    }

    @ParameterizedTest
    @MethodSource("methods")
    void thirteenDecadesTowardsZeroKeepTheirDigits(Method method) {
        for (int sign : new int[] {1, -1}) {
            Solution solution = solver(method).solve(COUPLING, sign * 4e16, sign * 3000);
            assertThat(solution.endState()[0]).isCloseTo(0.369975031, within(1e-4));
            for (double t = 3000; t < 4e16; t *= 1.3) {
                assertThat(solution.at(sign * t)[0]).isCloseTo(coupling(t), within(1e-4));
            }
            assertThat(solution.statistics().steps()).isLessThan(700);
            assertThat(solution.statistics().warnings()).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("mainMethods")
    void aLogarithmicGridCoversSixHundredDecades(Method method) {
        double[] times = IntStream.rangeClosed(-299, 300)
                .mapToDouble(k -> Math.pow(10, -k))
                .toArray();
        Solution solution = solver(method).solveAt(scalar((t, y) -> -1 / t, 1), 1e300, times);
        for (double t : times) {
            assertThat(solution.at(t)[0]).isCloseTo(1 + Math.log(1e300) - Math.log(t), withinPercentage(0.2));
        }
        assertThat(solution.statistics().steps()).isLessThan(15_000);
    }

    @ParameterizedTest
    @MethodSource("mainMethods")
    void aTightToleranceIsMet(Method method) {
        Solution solution =
                Solver.builder().method(method).relativeTolerance(1e-11).build().solve(COUPLING, 4e16, 1e-3);
        assertThat(solution.endState()[0]).isCloseTo(coupling(1e-3), within(1e-8));
        assertThat(solution.statistics().steps()).isLessThan(5000);
    }

    @ParameterizedTest
    @MethodSource("mainMethods")
    void aNarrowPeakAtZeroIsResolvedFromFarAway(Method method) {
        Problem peak = scalar((t, y) -> 1 / Math.hypot(t, 1e-3), 1);
        for (double end : new double[] {0, 5, 1e15}) {
            Solution solution = solver(method).solve(peak, -4e16, end);
            double exact = 1 + Math.log(8e19) + Math.log(1e3 * end + Math.hypot(1e3 * end, 1));
            assertThat(solution.endState()[0]).isCloseTo(exact, withinPercentage(0.01));
            assertThat(solution.statistics().steps()).isLessThan(2000);
        }
    }

    @ParameterizedTest
    @MethodSource("mainMethods")
    void breakpointsEventsAndTargetsNearTheSmallEndAreResolved(Method method) {
        Problem pulse = scalar((t, y) -> t > 5 && t < 7 ? -1 : 0, 1).withStops(5, 7);
        assertThat(solver(method).solve(pulse, 4e16, 0).endState()[0]).isCloseTo(3, within(1e-9));

        Event level = Event.when("level", (t, y) -> y[0] - coupling(3)).stopping();
        assertThat(solver(method).solve(COUPLING.withEvents(level), 4e16, 1).endTime())
                .isCloseTo(3, withinPercentage(2));

        try (Integrator run = solver(method).start(scalar((t, y) -> -t * Math.exp(-t), 1), 4e16)) {
            for (double t : new double[] {100, 3, 1, 0}) {
                run.advanceTo(t);
                assertThat(run.state()[0]).isCloseTo(1 + (1 + t) * Math.exp(-t), within(1e-4));
            }
            assertThat(run.statistics().steps()).isLessThan(400);
        }
    }

    @ParameterizedTest
    @MethodSource("mainMethods")
    void aDaeKeepsItsDigits(Method method) {
        Problem problem = Problem.of(
                        (t, y, f) -> {
                            f[0] = y[1] / t;
                            f[1] = y[1] - y[0] * y[0] * y[0] / (Math.PI * Math.PI);
                        },
                        new double[] {0.92, 0})
                .withDiagonalMassMatrix(1, 0);
        Solution solution = solver(method).solve(problem, 4e16, 1e-30);
        assertThat(solution.endState()[0]).isCloseTo(coupling(1e-30), within(1e-4));
        assertThat(solution.statistics().steps()).isLessThan(2000);
    }
}
