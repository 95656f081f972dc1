package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

/**
 * Theorem 2.1 of Iserles and Stuart. The solutions of y′ = 6y − 3 arctan y all run away from zero; no scalar autonomous
 * equation has a periodic one. The slope of f is at least 3, so at h = 1 every implicit step has a single solution.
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
    void bdfSettlesOnPeriodTwo() {
        // ±u solves BDF2 if h f(u) = 4u.
        double amplitude = 1;
        for (int round = 0; round < 100; round++) {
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
    void withAlphaOneTheSolutionRunsAwayAsItShould() {
        for (double start : new double[] {1e-6, 1e-3, 1}) {
            double[] y = orbit(Method.bdfLike(1), start);
            for (int n = 1; n <= 200; n++) {
                assertThat(Math.abs(y[n])).isGreaterThan(1.99 * Math.abs(y[n - 1]));
            }
        }
    }
}
