package io.eigenstep.internal.method.oneleg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Method;
import io.eigenstep.OneLegFormula;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.step.BackValues;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests that the step size ratios allowed by {@link StepRatioLimit} keep the one-leg and BDF formulas contractive, and
 * that slightly larger ratios do not. A step is contractive if its {@link OneLegFormula#companionNorm companion matrix
 * norm}, as defined by Sand (1983), is at most 1.
 */
class StepRatioLimitTest {
    /** Returns the largest norm of the formula's companion matrix over sample values of hλ from 0 to −∞. */
    private static double worstNorm(OneLegFormula formula, double shift, int dimension) {
        return Arrays.stream(new double[] {0, -0.1, -1, -10, Double.NEGATIVE_INFINITY})
                .map(q -> formula.companionNorm(shift, dimension, q, 0))
                .max()
                .orElseThrow();
    }

    /** Returns a history of two steps, in which the last step has size 1 and the given ratio to the step before. */
    private static BackValues historyWithRatio(double ratio) {
        BackValues points = new BackValues(1, 3, task -> new RowSweep(1, Workers.SERIAL, task));
        for (double time : new double[] {-1 - 1 / ratio, -1, 0}) {
            points.add(time, new double[1]);
        }
        return points;
    }

    @Test
    void everyStepWithinTheLimitIsContractive() {
        for (double older = 1e-3; older < 2; older *= 1.01) {
            double limit = new StepRatioLimit(OneLegMethod.sand()).longestStep(3, historyWithRatio(older));
            for (double newer = limit * (1 + 1e-6); newer > 1e-3; newer *= 0.9) {
                assertThat(worstNorm(OneLegFormula.sand(3, older, newer), 0.2, 4))
                        .isLessThan(1 + 1e-11);
            }
        }
        double sand = new StepRatioLimit(OneLegMethod.sand()).longestStep(2, historyWithRatio(1));
        double bdf = new StepRatioLimit(OneLegMethod.backwardDifferentiation()).longestStep(2, historyWithRatio(1));
        for (double fraction = 1 + 1e-6; fraction > 1e-3; fraction *= 0.9) {
            assertThat(worstNorm(OneLegFormula.sand(2, fraction * sand), 0.2, 4))
                    .isLessThan(1 + 1e-12);
            assertThat(worstNorm(OneLegFormula.bdf(2, fraction * bdf), 0.5, 2)).isLessThan(1 + 1e-12);
        }
        assertThat(worstNorm(OneLegFormula.sand(1), 0.2, 4)).isLessThan(1 + 1e-12);
        assertThat(worstNorm(OneLegFormula.bdf(1), 0.2, 4)).isLessThan(1 + 1e-12);
    }

    @Test
    void theLimitsAreNearlySharp() {
        assertThat(new StepRatioLimit(OneLegMethod.sand()).longestStep(3, historyWithRatio(1.04)))
                .isEqualTo(1.04);
        assertThat(worstNorm(OneLegFormula.sand(3, 1.05, 1.05), 0.2, 4)).isGreaterThan(1.001);
        assertThat(worstNorm(OneLegFormula.sand(2, 1.41), 0.2, 4)).isGreaterThan(1.001);
        assertThat(worstNorm(OneLegFormula.bdf(2, 1.37), 0.5, 2)).isGreaterThan(1.001);
    }

    /**
     * Returns the right-hand side g(t) of the test problem y′ = g(t). Its sharp peaks force frequent changes of the
     * step size.
     */
    private static double derivative(double t) {
        return 1 / (0.01 + Math.pow(Math.sin(t), 2));
    }

    /**
     * Returns true if the step to point n of a computed solution satisfies the formula of the given order, and is
     * contractive. The equation is y′ = {@link #derivative}(t). Contractivity is judged by the norm of the formula's
     * companion matrix at the step ratios taken.
     *
     * @param sand true for Sand's one-leg formula, false for BDF
     */
    private static boolean isContractiveStepOfOrder(
            Solution solution, int n, int order, boolean sand, double tolerance) {
        double[] t = Arrays.copyOfRange(solution.times(), n - order, n + 1);
        double[] ratios = IntStream.range(1, order)
                .mapToDouble(j -> (t[j + 1] - t[j]) / (t[j] - t[j - 1]))
                .toArray();
        OneLegFormula formula = sand ? OneLegFormula.sand(order, ratios) : OneLegFormula.bdf(order, ratios);
        double rise = 0;
        double time = 0;
        for (int j = 0; j <= order; j++) {
            rise += formula.alpha()[j] * solution.at(t[j])[0];
            time += formula.beta()[j] * t[j];
        }
        return Math.abs(rise - (t[order] - t[order - 1]) * derivative(time)) < 0.02 * tolerance
                && worstNorm(formula, sand ? 0.2 : 0.5, sand ? 4 : 2) < 1 + 1e-11;
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1e-1, 1e-2, 1e-4})
    void everyStepOfARunIsContractive(double tolerance) {
        for (boolean sand : new boolean[] {true, false}) {
            Solution solution = Solver.builder()
                    .method(sand ? Method.oneLeg() : Method.bdfWithRatioLimits())
                    .tolerances(1e-10, tolerance)
                    .build()
                    .solve(Problem.of((t, y, dy) -> dy[0] = derivative(t), new double[1]), 0, 3 * Math.PI);
            int steps = (int) solution.statistics().steps();
            assertThat(IntStream.range(3, steps))
                    .allMatch(n -> IntStream.rangeClosed(1, sand ? 3 : 2)
                            .anyMatch(order -> isContractiveStepOfOrder(solution, n, order, sand, tolerance)));
            assertThat(solution.endState()[0])
                    .isCloseTo(3 * Math.PI / Math.sqrt(0.0101), within(steps * tolerance / 2));
            assertThat(steps).isLessThan(1500);
        }
    }
}
