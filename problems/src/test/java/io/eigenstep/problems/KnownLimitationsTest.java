package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Problem;
import io.eigenstep.Solver;
import org.junit.jupiter.api.Test;

/**
 * Reproduces the wrong answers that the documentation warns of, and checks that the documented remedy for each works.
 * If a test here fails, the limitation may have been fixed. In that case, remove its warning, and move the test to the
 * suite that every method must pass ({@code MethodContract}).
 */
class KnownLimitationsTest {
    private static double[] endState(Problem problem, double rtol, double end) {
        return Solver.builder()
                .tolerances(rtol, 1e-3 * rtol)
                .build()
                .solveAt(problem, 0, end)
                .endState();
    }

    /**
     * Shows that an error of 0.05% in one supplied Jacobian entry of magnitude 10¹² spoils the first steps, before it
     * is noticed, whereas a finite-difference Jacobian gives the right answer. In the exact solution, both components
     * equal exp(−t). See "A wrong Jacobian" in docs/api.md.
     */
    @Test
    void aTinyErrorInAVeryStiffJacobianSpoilsTheSlowMode() {
        double rate = 1e12;
        Problem exchange = Problem.of(
                (t, y, dy) -> {
                    dy[0] = rate * (y[1] - y[0]) - y[0];
                    dy[1] = rate * (y[0] - y[1]) - y[1];
                },
                new double[] {1, 1});
        Problem slightlyWrong = exchange.withJacobian((t, y, jacobian) -> {
            jacobian[0][0] = -1.0005 * rate;
            jacobian[0][1] = rate;
            jacobian[1][0] = rate;
            jacobian[1][1] = -rate - 1;
        });
        assertThat(endState(slightlyWrong, 1e-4, 5)[0]).isNotCloseTo(Math.exp(-5), within(3e-4));
        assertThat(endState(exchange, 1e-4, 5)[0]).isCloseTo(Math.exp(-5), within(1e-4));
    }
}
