package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Tests the optimal contractive formulas of {@link LinearMultistep}, and their threshold factors, against recomputed
 * tables of Lenferink (1991). A threshold factor is the constant in the step size bound for contractivity. Runs only if
 * the property {@code conformance.data} names the data folder.
 */
@EnabledIfSystemProperty(named = "conformance.data", matches = ".+")
class LenferinkConformanceTest {
    /**
     * Checks the largest {@link LinearMultistep#threshold threshold factor} (the constant in the step size bound for
     * contractivity) among the k-step formulas of order p. Reference values written as decimals are truncated to twelve
     * digits, so the computed values may be slightly larger.
     */
    @Test
    void optimalThresholdsMatchTheTable() throws IOException {
        List<PaperTable.Row> rows = PaperTable.rows("lenferink-threshold-s.csv");
        assertThat(rows).hasSize(160);
        for (PaperTable.Row row : rows) {
            double expected = row.number("reference");
            assertThat(LinearMultistep.optimal(row.whole("k"), row.whole("p"))
                            .map(LinearMultistep::threshold)
                            .orElse(0.0))
                    .as("%s", row.cells())
                    .isBetween(
                            expected - 1e-14, expected + (row.text("reference").contains(".") ? 1e-11 : 0));
        }
    }

    @Test
    void optimalCoefficientsMatchTheTable() throws IOException {
        List<PaperTable.Row> rows = PaperTable.rows("lenferink-coefficients.csv");
        assertThat(rows).hasSize(381);
        Map<List<String>, List<PaperTable.Row>> methods =
                rows.stream().collect(Collectors.groupingBy(row -> row.cells().subList(0, 3)));
        for (List<PaperTable.Row> method : methods.values()) {
            int k = method.get(0).whole("k");
            double[] alpha = new double[k + 1];
            double[] beta = new double[k + 1];
            alpha[k] = 1;
            method.forEach(row ->
                    (row.text("coefficient").equals("alpha") ? alpha : beta)[row.whole("i")] = row.number("reference"));
            LinearMultistep optimal =
                    LinearMultistep.optimal(k, method.get(0).whole("p")).orElseThrow();
            assertThat(LinearMultistep.of(alpha, beta).threshold()).isCloseTo(optimal.threshold(), within(1e-9));
            // With 5 steps and order 6, a one-parameter family of formulas is optimal, so the coefficients are not
            // compared in that case.
            if (method.get(0).text("lambda").isEmpty()) {
                assertThat(optimal.alpha()).containsExactly(alpha, within(1e-11));
                assertThat(optimal.beta()).containsExactly(beta, within(1e-11));
            }
        }
    }

    @Test
    void linearThresholdsMatchTheTable() throws IOException {
        List<PaperTable.Row> rows = PaperTable.rows("lenferink-threshold-r.csv");
        assertThat(rows).hasSize(59);
        for (PaperTable.Row row : rows) {
            LinearMultistep formula = row.text("method").equals("bdf")
                    ? Formulas.bdf(row.whole("k"))
                    : LinearMultistep.optimalForLinear(row.whole("k"), row.whole("p"));
            String[] quantity = row.text("quantity").split("_");
            double value = switch (quantity[0]) {
                case "R" -> formula.linearThreshold();
                case "S" -> formula.threshold();
                case "alpha" -> formula.alpha()[Integer.parseInt(quantity[1])];
                default -> formula.beta()[Integer.parseInt(quantity[1])];
            };
            assertThat(value).as("%s", row.cells()).isCloseTo(row.number("reference"), within(1e-11));
        }
    }

    @Test
    void amplificationFactorsMatchTableSix() throws IOException {
        double[] bdf = Formulas.amplification(Formulas.bdf(6), 0.9052, 512);
        double[] optimal = Formulas.amplification(LinearMultistep.optimal(9, 6).orElseThrow(), 0.9052, 512);
        assertThat(PaperTable.rows("lenferink-amplification.csv"))
                .hasSize(10)
                .allSatisfy(row -> assertThat((row.text("method").equals("bdf6") ? bdf : optimal)[row.whole("n")])
                        .isCloseTo(row.number("reference"), withinPercentage(1e-6)));
    }
}
