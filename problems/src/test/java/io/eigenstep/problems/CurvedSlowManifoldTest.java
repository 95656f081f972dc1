package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests that the motion along a curved and strongly attracting slow manifold keeps its speed at loose tolerances. */
class CurvedSlowManifoldTest {
    /** Returns a problem with the solution (cos t, sin t), whose circle attracts in the given direction of time. */
    private static Problem circle(double rate, double direction) {
        return Problem.of(
                (t, y, dy) -> {
                    double pull = direction * rate * (1 - y[0] * y[0] - y[1] * y[1]);
                    dy[0] = pull * y[0] - y[1];
                    dy[1] = pull * y[1] + y[0];
                },
                new double[] {1, 0});
    }

    private static void assertReaches(Problem problem, String method, double rtol, double end, double x, int steps) {
        Solution solution = Solver.builder()
                .method(Method.named(method))
                .relativeTolerance(rtol)
                .build()
                .solveAt(problem, 0, end);
        assertThat(solution.endState()[0]).isCloseTo(x, within(Math.max(10 * rtol, 1e-2)));
        assertThat(solution.statistics().steps()).isLessThan(steps);
        assertThat(solution.statistics().warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "mrk, 1e9, 1e-4, 22000",
        "mrk, 1e6, 1e-2, 2500",
        "mrk3, 1e9, 1e-3, 30000",
        "bdf, 1e9, 1e-4, 600",
        "bdf, 1e9, 1e-2, 600",
        "bdf, 1e10, 1e-6, 1500",
        "bdf-like, 1e9, 1e-3, 600",
        "gbdf, 1e9, 1e-3, 600",
        "radau5, 1e9, 1e-4, 16000",
        "li5, 1e6, 1e-2, 20000",
        "one-leg, 1e9, 1e-3, 10000"
    })
    void thePhaseOnAStiffCircleIsRight(String method, double rate, double rtol, int maxSteps) {
        assertReaches(circle(rate, 1), method, rtol, 10, Math.cos(10), maxSteps);
    }

    @Test
    void thePhaseIsRightBackwardsAndWithAMassMatrix() {
        assertReaches(circle(1e9, -1), "bdf", 1e-3, -10, Math.cos(10), 600);
        assertReaches(circle(1e9, 1).withDiagonalMassMatrix(2, 2), "bdf", 1e-3, 10, Math.cos(5), 600);
    }

    /** Both components equal exp(−t). The error of 0.05% in the Jacobian makes their common decay seem stiff. */
    @ParameterizedTest
    @CsvSource({"mrk", "bdf"})
    void aJacobianThatFreezesTheSlowModeIsReplaced(String method) {
        double rate = 1e12;
        Problem exchange = Problem.of(
                        (t, y, dy) -> {
                            dy[0] = rate * (y[1] - y[0]) - y[0];
                            dy[1] = rate * (y[0] - y[1]) - y[1];
                        },
                        new double[] {1, 1})
                .withJacobian((t, y, jacobian) -> {
                    jacobian[0][0] = -1.0005 * rate;
                    jacobian[0][1] = rate;
                    jacobian[1][0] = rate;
                    jacobian[1][1] = -rate - 1;
                });
        Solution solution = Solver.builder()
                .method(Method.named(method))
                .tolerances(1e-4, 1e-7)
                .maxSteps(2000)
                .build()
                .solveAt(exchange, 0, 5);
        assertThat(solution.endState()[0]).isCloseTo(Math.exp(-5), within(2e-3));
        assertThat(solution.statistics().replacedJacobians()).isPositive();
    }

    /** The exact solution is (t, sin t). */
    @ParameterizedTest
    @CsvSource({"bdf, 1000", "radau5, 10000"})
    void theSpeedAlongASineCurveIsRight(String method, int maxSteps) {
        Problem curve = Problem.of(
                (t, y, dy) -> {
                    double slope = Math.cos(y[0]);
                    double pull = 1e9 * (y[1] - Math.sin(y[0]));
                    dy[0] = 1 + pull * slope;
                    dy[1] = slope - pull;
                },
                new double[] {0, 0});
        assertReaches(curve, method, 1e-3, 10, 10, maxSteps);
    }
}
