package io.eigenstep.internal.method.gbdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.HigherOrderProblem;
import io.eigenstep.Method;
import io.eigenstep.PaperTable;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.internal.formula.Roots;
import java.io.IOException;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Tests the coefficients of the generalized BDF method (GBDF) against recomputed tables of Suleiman (1993). Runs only
 * if the property {@code conformance.data} names the data folder.
 *
 * <p>The tables give the weights of all points, whereas a {@link GbdfFormula} holds only the weight of the new point.
 * The increase of that weight from k − 1 to k steps is the coefficient of the backward difference ∇ᵏ. The weights of
 * the old points follow from these coefficients.
 */
@EnabledIfSystemProperty(named = "conformance.data", matches = ".+")
class GbdfConformanceTest {
    /**
     * Returns the weight of the value m steps back in a k-step formula.
     *
     * @param newest gives the weight of the new point as a function of the number of steps
     */
    private static double weight(IntToDoubleFunction newest, int k, int m) {
        double sum = 0;
        double binomial = 1;
        for (int r = m; r <= k; r++) {
            sum += binomial * (newest.applyAsDouble(r) - newest.applyAsDouble(r - 1));
            binomial *= (r + 1.0) / (r + 1 - m);
        }
        return m % 2 == 0 ? sum : -sum;
    }

    /**
     * Returns the weight of the value m steps back in the k-step backward differentiation formula for the j-th
     * derivative.
     */
    private static double alpha(int j, int k, int m) {
        return weight(
                steps -> {
                    if (steps < j) {
                        return 0;
                    }
                    GbdfFormula formula = new GbdfFormula(j, j, steps - j + 1);
                    return formula.correction.coefficient(1) / formula.unitKappas[0];
                },
                k,
                m);
    }

    private static double parasiticRadius(int j, int k) {
        return Roots.largestParasitic(
                IntStream.range(0, k)
                        .mapToDouble(i -> -alpha(j, k, k - i) / alpha(j, k, 0))
                        .toArray(),
                j);
    }

    @Test
    void differentiationWeightsMatchTheTable() throws IOException {
        assertThat(PaperTable.rows("gbdf-alpha.csv"))
                .hasSizeGreaterThan(198)
                .allSatisfy(row -> assertThat(alpha(row.whole("j"), row.whole("k"), row.whole("m")))
                        .isCloseTo(row.number("reference"), within(1e-9)));
    }

    @Test
    void errorConstantsMatchTheTable() throws IOException {
        assertThat(PaperTable.rows("gbdf-delta.csv"))
                .filteredOn(row -> row.whole("m") > row.whole("j"))
                .hasSizeGreaterThan(25)
                .allSatisfy(row -> assertThat(
                                new GbdfFormula(5, row.whole("j"), row.whole("m") - row.whole("j")).errorConstant)
                        .isCloseTo(row.number("reference"), within(1e-12)));
    }

    @Test
    void integrationWeightsMatchTheTable() throws IOException {
        assertThat(PaperTable.rows("gbdf-integration.csv"))
                .hasSizeGreaterThan(70)
                .allSatisfy(row -> {
                    int folds = row.whole("folds");
                    IntToDoubleFunction newest = steps -> {
                        GbdfFormula formula = new GbdfFormula(folds + 1, 1, Math.max(0, steps));
                        return steps < 0 ? 0 : formula.unitKappas[0] / formula.unitKappas[folds];
                    };
                    assertThat(weight(newest, row.whole("k"), row.whole("i")))
                            .isCloseTo(row.number("reference"), within(1e-13));
                });
    }

    @Test
    void zeroStabilityMatchesTheTable() throws IOException {
        assertThat(PaperTable.rows("gbdf-zero-stability.csv"))
                .hasSizeGreaterThan(25)
                .allSatisfy(row -> {
                    int j = row.whole("j");
                    if (row.text("quantity").equals("largest_zero_stable_k")) {
                        int largest = row.whole("reference");
                        assertThat(parasiticRadius(j, largest)).isLessThan(1);
                        assertThat(parasiticRadius(j, largest + 1)).isGreaterThan(1);
                        assertThat(GbdfMethod.highestOrder(j) + j - 1).isLessThanOrEqualTo(largest);
                    } else {
                        assertThat(parasiticRadius(j, row.whole("k"))).isCloseTo(row.number("reference"), within(1e-6));
                    }
                });
    }

    /**
     * Checks that the values from a fixed-step run satisfy the multistep recurrence whose coefficients Suleiman (1993)
     * tabulates. The integrator does not use that recurrence directly: it stores its history as derivatives (a
     * Nordsieck array), not as back values.
     */
    @Test
    void fixedStepsObeyTheTabulatedRecurrence() throws IOException {
        List<PaperTable.Row> table = PaperTable.rows("gbdf-alpha.csv");
        for (int j = 1; j <= 5; j++) {
            for (int order = 1; order <= GbdfMethod.highestOrder(j); order++) {
                Solution solution = Solver.builder()
                        .method(Method.gbdf())
                        .maxOrder(order)
                        .fixedStep(0.5)
                        .build()
                        .solve(
                                HigherOrderProblem.of((t, y, f) -> f[0] = Math.cos(t), new double[j][1])
                                        .toProblem(),
                                0,
                                8);
                double sum = 0;
                for (PaperTable.Row row : table) {
                    if (row.whole("j") == j && row.whole("k") == order + j - 1) {
                        sum += row.number("reference") * solution.at(8 - 0.5 * row.whole("m"))[0];
                    }
                }
                assertThat(sum)
                        .as("j = %d, order %d", j, order)
                        .isCloseTo(Math.pow(0.5, j) * Math.cos(8), within(1e-9));
            }
        }
    }
}
