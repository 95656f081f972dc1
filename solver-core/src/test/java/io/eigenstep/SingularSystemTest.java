package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests that singular DAEs are reported with an unknown that floats, and that nearly singular ones are solved. */
class SingularSystemTest {
    private static final List<LinearSolver> DIRECT =
            List.of(LinearSolver.DENSE, LinearSolver.BAND, LinearSolver.SPARSE);

    static Stream<Method> methods() {
        return Method.all().stream().filter(Method::supportsMassMatrix);
    }

    static List<Method> mainMethods() {
        return List.of(Method.mrk(), Method.bdf(), Method.radau5());
    }

    /** Returns a DAE whose first unknown is differential and whose others are algebraic. */
    private static Problem dae(RightHandSide f, double... start) {
        double[] mass = new double[start.length];
        mass[0] = 1;
        return Problem.of(f, start).withDiagonalMassMatrix(mass);
    }

    /** Checks that a run fails promptly as singular, and names an unknown with at least the given index. */
    private static IntegrationException assertFloats(Solver.Builder builder, Problem problem, double end, int first) {
        IntegrationException failure = catchThrowableOfType(
                IntegrationException.class, () -> builder.maxSteps(5000).build().solveAt(problem, 0, end));
        assertThat(failure).isNotNull();
        assertThat(failure.reason()).isEqualTo(FailureReason.SINGULAR_MATRIX);
        int component = failure.component().orElseThrow();
        assertThat(component).isGreaterThanOrEqualTo(first);
        assertThat(failure)
                .hasMessageContaining("singular")
                .hasMessageContaining("determine " + problem.name(component));
        return failure;
    }

    private static void assertFloats(Method method, Problem problem, double end, int first, double onset) {
        for (LinearSolver kind : DIRECT) {
            Solver.Builder builder = Solver.builder().method(method).linearSolver(kind);
            assertThat(assertFloats(builder, problem, end, first).time() / end)
                    .isBetween(0.99 * onset / end, onset == 0 ? 0.0 : 1.0);
        }
    }

    private static double diode(double voltage) {
        return 1e-14 * (Math.exp(voltage / 0.02585) - 1);
    }

    /** Returns a bridge rectifier whose negative output node has the given conductance to ground. */
    private static Problem bridge(double leak) {
        RightHandSide currents = (t, y, f) -> {
            double v = y[0];
            double a = y[1];
            double n = y[2];
            f[0] = (diode(a - n - v) + diode(-n - v) - v / 100) / 1e-3;
            f[1] = 10 * Math.sin(100 * Math.PI * t) - a - diode(a - n - v) + diode(n - a);
            f[2] = diode(a - n - v) + diode(-n - v) - diode(n - a) - diode(n) - leak * n;
        };
        return dae(currents, 0, 0, 0).withNames(List.of("v", "a", "n"));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aDiodeBridgeFloatsWhenAllDiodesBlock(Method method) {
        assertFloats(method, bridge(0), 0.1, 2, 0.007);
    }

    @ParameterizedTest
    @MethodSource("mainMethods")
    void aDiodeBridgeWithALeakIsSolved(Method method) {
        Solution solution = Solver.builder().method(method).build().solveAt(bridge(1e-12), 0, 0.1);
        assertThat(solution.endState()[0]).isCloseTo(7.7607164, within(1e-4));
        assertThat(solution.statistics().steps()).isLessThan(5000);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aFlowWithoutAReferencePressureIsReported(Method method) {
        int side = 4;
        int n = side * side;
        double[] mass =
                IntStream.range(0, 3 * n).mapToDouble(i -> i < 2 * n ? 1 : 0).toArray();
        double[] start = IntStream.range(0, 3 * n)
                .mapToDouble(i -> i < n ? Math.sin(i % side) : 0)
                .toArray();
        RightHandSide stokes = (t, y, f) -> {
            for (int c = 0; c < n; c++) {
                int east = (c + side) % n;
                int west = (c + n - side) % n;
                int up = c / side * side + (c + 1) % side;
                int down = c / side * side + (c + side - 1) % side;
                for (int o = 0; o <= n; o += n) {
                    f[o + c] = 0.1 * (y[o + east] + y[o + west] + y[o + up] + y[o + down] - 4 * y[o + c])
                            - (y[2 * n + c] - y[2 * n + (o == 0 ? west : down)]) / 0.7;
                }
                f[2 * n + c] = (y[east] - y[c] + y[n + up] - y[n + c]) / 0.7;
            }
        };
        Problem flow = Problem.of(stokes, start).withDiagonalMassMatrix(mass);
        assertFloats(method, flow, 2, 2 * n, 0);
        assertFloats(method, flow.withIndexTwo(IntStream.range(2 * n, 3 * n).toArray()), 2, 2 * n, 0);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aRedundantOrMissingEquationIsReported(Method method) {
        RightHandSide redundant = (t, y, f) -> {
            f[0] = -y[1];
            f[1] = y[1] * y[1] + y[2] * y[2] - y[0];
            f[2] = 0.7 * Math.sin(f[1]);
        };
        assertFloats(method, dae(redundant, 1, 0.6, 0.8), -1, 1, 0);
        assertFloats(method, dae((t, y, f) -> f[1] = y[1] - y[0], 1, 0, 0), 1, 2, 0);
        Problem capacitor = Problem.of(
                        (t, y, f) -> {
                            f[0] = Math.sin(t) - (y[0] - y[1]) / 7;
                            f[1] = -f[0];
                        },
                        new double[] {1, 0.2})
                .withMassMatrix(new double[][] {{1e-3, -1e-3}, {-1e-3, 1e-3}});
        assertFloats(method, capacitor, 1, 0, 0);
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aNodeThatASwitchCutsOffIsReported(Method method) {
        RightHandSide byState = (t, y, f) -> {
            f[0] = -y[0];
            f[1] = y[0] > 0.5 ? y[1] - Math.cos(t) : 0;
        };
        assertFloats(method, dae(byState, 1, 1), 2, 1, Math.log(2));
        RightHandSide byTime = (t, y, f) -> {
            f[0] = y[1] - y[0];
            f[1] = (t < 1 ? 2 - 2 * y[1] : 0) + 0.1 * y[2] - 0.1 * y[1] + Math.sin(t);
            f[2] = (y[1] - y[2]) / 10 - Math.sin(t);
        };
        assertFloats(method, dae(byTime, 0, 1, 1), 2, 1, 0.5);
        assertFloats(method, dae(byTime, 0, 1, 1).withStops(1), 2, 1, 1);
        assertFloats(Solver.builder().method(method).fixedStep(0.01), dae(byTime, 0, 1, 1), 2, 1);
    }

    @Test
    void randomNetworksFloatExactlyIfTheyLackAGround() {
        Random random = new Random(1);
        for (int trial = 0; trial < 150; trial++) {
            double unit = Math.pow(10, random.nextInt(13) - 6);
            double groundedUntil = new double[] {0, 1, 10}[trial % 3];
            Problem network = network(random, unit, groundedUntil);
            Solver.Builder builder = Solver.builder()
                    .method(mainMethods().get(random.nextInt(3)))
                    .linearSolver(DIRECT.get(random.nextInt(3)))
                    .relativeTolerance(Math.pow(10, -4 - random.nextInt(4)));
            if (groundedUntil < 3) {
                assertFloats(builder, network, 3, 1);
            } else {
                Solution solution = builder.maxSteps(1000).build().solveAt(network, 0, 3);
                assertThat(solution.endState()[1]).isCloseTo(unit * (3 + Math.cos(3)), withinPercentage(0.1));
            }
        }
    }

    /**
     * Returns a random tree of nonlinear resistors, through which a current circulates. Until the given time, a source
     * holds the voltage of node 1 at 3 + cos t units.
     */
    private static Problem network(Random random, double unit, double groundedUntil) {
        int size = 3 + random.nextInt(10);
        int[] parents = IntStream.range(0, size)
                .map(i -> i < 2 ? 0 : 1 + random.nextInt(i - 1))
                .toArray();
        double[] conductances =
                random.doubles(size, -2, 0).map(x -> Math.pow(10, x)).toArray();
        double[] start = new double[size];
        start[0] = unit;
        RightHandSide currents = (t, y, f) -> {
            for (int i = 2; i < size; i++) {
                double drop = y[i] - y[parents[i]];
                double current = conductances[i] * drop * (1 + drop * drop / (unit * unit));
                f[i] -= current;
                f[parents[i]] += current;
            }
            double source = 0.01 * y[0] * (2 + Math.sin(t));
            f[0] = -0.1 * y[0];
            f[1] += source + (t < groundedUntil ? unit * (3 + Math.cos(t)) - y[1] : 0);
            f[size - 1] -= source;
        };
        return dae(currents, start);
    }

    @ParameterizedTest
    @MethodSource("mainMethods")
    void badlyScaledOrWeaklyCoupledEquationsAreSolved(Method method) {
        Solver solver = Solver.builder().method(method).maxSteps(2000).build();
        RightHandSide fading = (t, y, f) -> f[1] = Math.exp(-10 * t) * (y[1] - Math.cos(t));
        assertThat(solver.solveAt(dae(fading, 1, 1), 0, 6).endState()[1]).isCloseTo(Math.cos(6), within(1e-5));
        RightHandSide rising = (t, y, f) -> {
            f[0] = 1;
            f[1] = Math.exp(y[1]) - 1 - y[0];
        };
        Solver withTolerance =
                Solver.builder().method(method).tolerances(1e-6, 1e-9).build();
        assertThat(withTolerance.solveAt(dae(rising, 1e-20, 0), 0, 1).endState()[1])
                .isCloseTo(Math.log(2), within(1e-5));
        RightHandSide leaking = (t, y, f) -> {
            f[0] = -y[0];
            f[1] = y[2] - y[1] + 1e-7 * (y[0] - y[1]);
            f[2] = y[1] - y[2];
        };
        assertThat(solver.solveAt(dae(leaking, 1, 1, 1), 0, 1).endState()[1]).isCloseTo(Math.exp(-1), within(1e-5));
    }
}
