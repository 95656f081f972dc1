package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.HigherOrderProblem;
import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests that long steps do not damp a growing mode, and that a run warns if numerical error decides its onset. */
class GrowingModeTest {
    /** The time scale of the current that drives the neuron slowly through its Hopf point. */
    private static final double SLOW = 1200;

    private static final double[] REST = {-1, -0.4};

    /** Evaluates the FitzHugh-Nagumo neuron in the first two components, with a current of the given phase. */
    private static void neuron(double phase, double[] y, double[] dy) {
        dy[0] = y[0] - y[0] * y[0] * y[0] / 3 - y[1] + 0.28 + 0.08 * Math.sin(phase);
        dy[1] = 0.08 * (y[0] + 0.7 - 0.8 * y[1]);
    }

    private static Problem neuron(double timeScale) {
        return Problem.of((t, y, dy) -> neuron(t / timeScale, y, dy), REST).withNames(List.of("v", "w"));
    }

    private static Solution solve(String method, Problem problem, double end) {
        return Solver.builder().method(Method.named(method)).build().solve(problem, 0, end);
    }

    /** Counts the upward crossings of the level by the first component, sampled at every unit of time. */
    private static long crossings(Solution solution, double level) {
        double sign = Math.signum(solution.endTime());
        double[] v = IntStream.rangeClosed(0, (int) Math.abs(solution.endTime()))
                .mapToDouble(t -> solution.at(sign * t)[0])
                .toArray();
        return IntStream.range(1, v.length)
                .filter(i -> v[i - 1] < level && v[i] >= level)
                .count();
    }

    /**
     * The neuron's rest state is unstable from t = 830 to 2940, and a spike takes about 46. Tight tolerances give 25
     * spikes, and noise of the size of the default tolerance gives up to 36.
     */
    private static void assertSpikesAndWarns(Solution solution, int maxSteps) {
        assertThat(crossings(solution, 1)).isBetween(20L, 38L);
        assertThat(solution.statistics().warnings()).singleElement().asString().contains("unstable", "maximum step");
        assertThat(solution.statistics().steps()).isLessThan(maxSteps);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mrk", "mrk3", "bdf", "bdf-like", "radau5", "li3", "li5", "li7", "gbdf", "one-leg"})
    void aNeuronSpikesAfterASlowPassageThroughItsHopfPoint(String method) {
        Solution solution = solve(method, neuron(SLOW), 3 * SLOW);
        assertSpikesAndWarns(solution, method.equals("one-leg") || method.equals("li3") ? 40_000 : 15_000);
        assertThat(solution.statistics().warnings().get(0)).containsPattern("^At t = 1\\d{3}\\..* of [vw] ");
    }

    @Test
    void aBackwardRunIsTheMirrorImage() {
        Problem mirrored = Problem.of(
                (t, y, dy) -> {
                    neuron(-t / SLOW, y, dy);
                    dy[0] = -dy[0];
                    dy[1] = -dy[1];
                },
                REST);
        Solution backward = solve("mrk", mirrored, -3 * SLOW);
        assertSpikesAndWarns(backward, 10_000);
        assertThat(backward.endState())
                .isEqualTo(solve("mrk", neuron(SLOW), 3 * SLOW).endState());
    }

    @ParameterizedTest
    @ValueSource(strings = {"mrk", "radau5"})
    void theModeIsFoundThroughAnAlgebraicEquation(String method) {
        Problem problem = Problem.of(
                        (t, y, dy) -> {
                            neuron(t / SLOW, y, dy);
                            dy[0] = 2 * (dy[0] + y[1] - y[2]);
                            dy[2] = y[2] - y[1];
                        },
                        new double[] {-1, -0.4, -0.4})
                .withDiagonalMassMatrix(2, 1, 0);
        assertSpikesAndWarns(solve(method, problem, 3 * SLOW), 10_000);
    }

    @Test
    void theModeIsFollowedAcrossBreakpoints() {
        double[] stops = IntStream.range(1, 180).mapToDouble(i -> 20.0 * i).toArray();
        assertSpikesAndWarns(solve("mrk", neuron(SLOW).withStops(stops), 3 * SLOW), 13_000);
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    void everyLinearSolverFindsTheMode(LinearSolver solver) {
        assertSpikesAndWarns(Solver.builder().linearSolver(solver).build().solve(neuron(SLOW), 0, 3 * SLOW), 12_000);
    }

    /** The neuron drives a passive cable of 200 compartments, which acts back on it with the given conductance. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.01})
    void theModeIsFoundAmongManyStableComponents(double conductance) {
        double[] start = Runs.filled(202, -1);
        start[1] = REST[1];
        Problem problem = Problem.of(
                (t, y, dy) -> {
                    neuron(t / SLOW, y, dy);
                    dy[0] += conductance * (y[2] - y[0]);
                    for (int i = 2; i < y.length; i++) {
                        dy[i] = 5 * (y[i == 2 ? 0 : i - 1] - 2 * y[i] + y[Math.min(i + 1, 201)]) - 0.01 * y[i];
                    }
                },
                start);
        assertSpikesAndWarns(solve("radau5", problem, 3 * SLOW), 6000);
    }

    /** The uniform state of this Brusselator with diffusion loses its stability at t = 1000. The period is about 7. */
    @Test
    void theModeIsFoundOnAMesh() {
        int cells = 50;
        Problem problem = Problem.of(
                (t, y, dy) -> {
                    double b = 1.5 + t / 2000;
                    for (int i = 0; i < y.length; i++) {
                        double u = y[i - i % 2];
                        double exchange = u * u * y[i - i % 2 + 1] - b * u;
                        double neighbours = y[i < 2 ? i : i - 2] + y[i + 2 < y.length ? i + 2 : i];
                        dy[i] = (i % 2 == 0 ? 1 - u + exchange : -exchange) + 250 * (neighbours - 2 * y[i]);
                    }
                },
                IntStream.range(0, 2 * cells)
                        .mapToDouble(i -> i % 2 == 0 ? 1 + 0.1 * Math.sin(i / 20.0) : 1.5)
                        .toArray());
        Solution solution = solve("radau5", problem, 2000);
        assertThat(crossings(solution, 1.2)).isBetween(50L, 160L);
        assertThat(solution.statistics().warnings()).hasSize(1);
        assertThat(solution.statistics().steps()).isLessThan(10_000);
    }

    /** The exact solution of this pitchfork returns to the upper branch, 1 + √2 at the end, near t = 400. */
    @ParameterizedTest
    @ValueSource(strings = {"mrk", "bdf", "radau5", "li5", "gbdf"})
    void aSlowPassageThroughAPitchforkIsWarnedOf(String method) {
        Problem pitchfork = Problem.of(
                (t, y, dy) -> dy[0] = (t / 200 - 1) * (y[0] - 1) - Math.pow(y[0] - 1, 3), new double[] {1.5});
        Solution solution = solve(method, pitchfork, 600);
        assertThat(solution.statistics().warnings()).hasSize(1);
        assertThat(solution.statistics().steps()).isLessThan(600);
    }

    /** Returns the Brusselator, whose equilibrium (1, 3) is an unstable focus, beside a component that decays. */
    private static Problem brusselator(double offset) {
        return Problem.of(
                (t, y, dy) -> {
                    dy[0] = 1 + y[0] * y[0] * y[1] - 4 * y[0];
                    dy[1] = 3 * y[0] - y[0] * y[0] * y[1];
                    dy[2] = -y[2] / 100;
                },
                new double[] {1, 3 + offset, 1});
    }

    /** The offset grows as exp(t/2), so the limit cycle, of period 7.16, is reached near t = 51. */
    @ParameterizedTest
    @ValueSource(strings = {"mrk", "radau5"})
    void aStartVeryNearAnUnstableFocusLeavesIt(String method) {
        Solution solution = solve(method, brusselator(1e-11), 200);
        assertThat(crossings(solution, 1)).isBetween(19L, 30L);
        assertThat(solution.statistics().warnings()).hasSize(1);
        assertThat(solution.statistics().steps()).isLessThan(5000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"mrk", "radau5"})
    void aStartExactlyOnAnUnstableFocusStaysThere(String method) {
        Solution solution = solve(method, brusselator(0), 500);
        assertThat(solution.endState()).containsExactly(new double[] {1, 3, Math.exp(-5)}, within(1e-6));
        assertThat(solution.statistics().warnings()).isEmpty();
        assertThat(solution.statistics().steps()).isLessThan(70);
    }

    /** The first equation is a van der Pol oscillator whose damping changes sign at t = 1000. The second is stiff. */
    @Test
    void gbdfFindsTheModeOfSecondOrderEquations() {
        Problem problem = HigherOrderProblem.of(
                        (t, y, acceleration) -> {
                            double x = y[0][0] - 1 - t / 1e4;
                            acceleration[0] = (t / 5000 - 0.2 - x * x) * y[1][0] - x;
                            acceleration[1] = -1e4 * y[1][1] - 1e4 * (y[0][1] - y[0][0]);
                        },
                        new double[] {1.5, 1},
                        new double[] {0, 0})
                .toProblem();
        Solution solution = solve("gbdf", problem, 2500);
        assertThat(crossings(solution, 2)).isGreaterThan(50);
        assertThat(solution.statistics().warnings()).hasSize(1);
        assertThat(solution.statistics().steps()).isLessThan(40_000);
    }

    /** The exact solution is cos t, and the true Jacobian is −1000. */
    @ParameterizedTest
    @ValueSource(strings = {"mrk", "li7"})
    void aSuppliedJacobianOfTheWrongSignIsNoGrowingMode(String method) {
        Problem problem = Problem.of((t, y, dy) -> dy[0] = -1e3 * (y[0] - Math.cos(t)) - Math.sin(t), new double[] {1})
                .withJacobian((t, y, jacobian) -> jacobian[0][0] = 1e3);
        Solution solution = solve(method, problem, 2);
        assertThat(solution.endState()[0]).isCloseTo(Math.cos(2), within(1e-5));
        assertThat(solution.statistics().warnings()).isEmpty();
        assertThat(solution.statistics().steps()).isLessThan(1000);
    }

    /** The exact amplitude is exp(t²/1000 − t/10), which falls only to 0.08 before it returns to 1. */
    @ParameterizedTest
    @ValueSource(strings = {"mrk", "bdf", "radau5"})
    void aModeThatStaysAboveTheToleranceNeedsNoWarning(String method) {
        Problem spiral = Problem.of(
                (t, y, dy) -> {
                    dy[0] = (t / 500 - 0.1) * y[0] - y[1];
                    dy[1] = (t / 500 - 0.1) * y[1] + y[0];
                },
                new double[] {1, 0});
        Solution solution = solve(method, spiral, 100);
        assertThat(solution.endState()[0]).isCloseTo(Math.cos(100), within(1e-3));
        assertThat(solution.statistics().warnings()).isEmpty();
        assertThat(solution.statistics().steps()).isLessThan(2000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"vdpol", "orego", "hires", "rober", "brusselator-2d"})
    void resolvedOrShortLivedGrowthNeedsNoWarning(String name) {
        for (Method method : List.of(Method.mrk(), Method.radau5())) {
            for (double tolerance : new double[] {1e-3, 1e-6}) {
                Solution solution = Runs.solve(TestProblem.named(name), method, tolerance);
                assertThat(solution.statistics().warnings()).isEmpty();
            }
        }
    }
}
