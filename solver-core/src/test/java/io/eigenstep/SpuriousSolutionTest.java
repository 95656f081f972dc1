package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

/**
 * Tests Theorem 2.1 of Iserles and Stuart (1992): BDF can converge to a spurious solution of period 2. The BDF-like
 * formula that uses fₙ₊₁ + fₙ where BDF uses fₙ₊₁ cannot.
 *
 * <p>The test equation is y′ = 6y − 3 arctan y, whose nonzero solutions all diverge; no scalar autonomous equation has
 * a non-constant periodic solution. Since ∂f/∂y ≥ 3, every implicit step of size h = 1 has a unique solution.
 */
class SpuriousSolutionTest {
    private static double[] orbit(Method method, double start) {
        Solution solution = Solver.builder()
                .method(method)
                .maxOrder(2)
                .fixedStep(1)
                .build()
                .solve(Problem.of((t, y, dy) -> dy[0] = 6 * y[0] - 3 * Math.atan(y[0]), new double[] {start}), 0, 200);
        return Arrays.stream(solution.times()).map(t -> solution.at(t)[0]).toArray();
    }

    @Test
    void bdfConvergesToASpuriousSolutionOfPeriodTwo() {
        // The alternating sequence ±u satisfies BDF2 if h f(u) = 4u. Solve for u by fixed-point iteration.
        double amplitude = 1;
        for (int iteration = 0; iteration < 100; iteration++) {
            amplitude = 1.5 * Math.atan(amplitude);
        }
        for (double start : new double[] {1e-6, 1e-3, 1}) {
            double[] y = orbit(Method.bdf(), start);
            assertThat(Math.abs(y[200])).isCloseTo(amplitude, within(1e-8));
            assertThat(y[199]).isCloseTo(-y[200], within(1e-8));
            assertThat(y[198]).isCloseTo(y[200], within(1e-8));
        }
    }

    @Test
    void bdfLikeWithAlphaOneDivergesLikeTheExactSolution() {
        for (double start : new double[] {1e-6, 1e-3, 1}) {
            double[] y = orbit(Method.bdfLike(1), start);
            for (int n = 1; n <= 200; n++) {
                assertThat(Math.abs(y[n])).isGreaterThan(1.99 * Math.abs(y[n - 1]));
            }
        }
    }
}
