package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests {@link LinearMultistep} and {@link OneLegFormula} against closed forms and definitions: step size bounds for
 * contractivity (threshold factors), order conditions, companion matrix norms, and argument checks.
 */
class LinearMultistepTest {
    @Test
    void knownFormulasHaveTheirThresholds() {
        LinearMultistep trapezoidal = LinearMultistep.of(new double[] {-2, 2}, new double[] {1, 1});
        assertThat(trapezoidal.threshold()).isEqualTo(2);
        assertThat(LinearMultistep.of(new double[] {-1, 1}, new double[] {1, 0}).threshold())
                .isEqualTo(1);
        assertThat(Formulas.bdf(1).threshold()).isInfinite();
        assertThat(Formulas.bdf(2).linearThreshold()).isZero();
        LinearMultistep adamsMoulton = LinearMultistep.of(new double[] {0, -12, 12}, new double[] {-1, 8, 5});
        assertThat(adamsMoulton.linearThreshold()).isZero();
        // The exact threshold is 1/10. Thresholds are rounded down, and the double 0.1 is slightly above 1/10.
        assertThat(LinearMultistep.of(new double[] {-1, 1}, new double[] {10, 0})
                        .threshold())
                .isEqualTo(Math.nextDown(0.1));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 7, 19, 30})
    void orderThreeHasItsClosedForm(int k) {
        double exact = (2.0 * k - 3) / (k - 1);
        assertThat(LinearMultistep.optimal(k, 3).orElseThrow().threshold()).isBetween(exact - 1e-14, exact);
        LinearMultistep linear = LinearMultistep.optimalForLinear(k, 3);
        assertThat(linear.linearThreshold()).isBetween(exact + 1e-4, 2.0);
        assertThat(linear.threshold()).isZero();
        assertHasOrder(linear, 3);
    }

    private static void assertHasOrder(LinearMultistep formula, int order) {
        for (int q = 0; q <= order; q++) {
            double[] residual = Formulas.orderResidual(formula, q);
            assertThat(Math.abs(residual[0])).isLessThan(1e-13 * residual[1]);
        }
    }

    /**
     * Checks, for each order p, the 30-step formula with the largest threshold factor, which is the constant in the
     * step size bound for contractivity. By Theorem 3.1 of Lenferink (1991), more than p²/4 steps do not increase that
     * factor if p is even.
     */
    @Test
    void thirtyStepFormulasHaveTheirOrderAndConsistentThresholds() {
        double above = 2;
        for (int p = 2; p <= 10; p++) {
            LinearMultistep formula = LinearMultistep.optimal(30, p).orElseThrow();
            assertHasOrder(formula, p);
            assertThat(formula.threshold()).isLessThanOrEqualTo(above);
            above = formula.threshold();
            double fewer = LinearMultistep.optimal(p * p / 4, p).orElseThrow().threshold();
            assertThat(above - fewer).isBetween(p % 2 == 0 ? -1e-14 : 1e-3, p % 2 == 0 ? 1e-14 : 1);
        }
        assertThat(LinearMultistep.optimal(8, 10)).isEmpty();
    }

    @Test
    void aStepWellAboveTheBoundBreaksContractivityOnLenferinksExample() {
        LinearMultistep formula = LinearMultistep.optimal(9, 6).orElseThrow();
        assertThat(Arrays.stream(Formulas.amplification(formula, formula.threshold(), 100))
                        .max()
                        .orElseThrow())
                .isLessThan(1 + 1e-14);
        assertThat(Formulas.amplification(formula, 2 * formula.threshold(), 100)[1])
                .isGreaterThan(1.2);
    }

    @Test
    void sandsFormulasOnAnUnequalGrid() {
        LinearMultistep formula = LinearMultistep.sand(3, new int[] {0, 1, 2}, 0.5);
        assertThat(formula.alpha()).containsExactly(new double[] {-1.0 / 28, -27.0 / 28, 1}, within(1e-15));
        assertThat(formula.threshold()).isCloseTo(1.5, within(1e-15));
        assertThat(LinearMultistep.sand(3, new int[] {0, 1, 2}, 2.01).threshold())
                .isZero();
        assertThat(Method.contractive().tableaux()).extracting(Tableau::order).containsExactly(1, 2, 3, 4);
    }

    @Property(tries = 50, seed = "5")
    void theCompanionNormIsThatOfItsDefinition(@ForAll long seed) {
        Random random = new Random(seed);
        int k = 1 + random.nextInt(4);
        int size = k + random.nextInt(3);
        double b = 0.8 * random.nextDouble();
        double q = -5 * random.nextDouble();
        OneLegFormula formula =
                OneLegFormula.sand(k, random.doubles(k - 1, 0.5, 2).toArray());
        SimpleMatrix companion = new SimpleMatrix(size, size);
        SimpleMatrix t = new SimpleMatrix(size, size);
        t.set(0, 0, 1);
        for (int i = 1; i < size; i++) {
            companion.set(i - 1, i, 1);
            for (int j = 0; j <= i; j++) {
                t.set(i, j, b * t.get(i - 1, j) + (j > 0 ? (1 - b) * t.get(i - 1, j - 1) : 0));
            }
        }
        double[] alpha = formula.alpha();
        double[] beta = formula.beta();
        for (int j = 0; j < k; j++) {
            companion.set(size - 1, size - k + j, -(alpha[j] - q * beta[j]) / (alpha[k] - q * beta[k]));
        }
        double expected = NormOps_DDRM.inducedPInf(t.solve(companion.mult(t)).getDDRM());
        assertThat(formula.companionNorm(b, size, q, 0)).isCloseTo(expected, withinPercentage(1e-8));
    }

    @Test
    void invalidArgumentsAreRejected() {
        List<Runnable> calls = List.of(
                () -> LinearMultistep.optimal(31, 2),
                () -> LinearMultistep.optimal(3, 11),
                () -> LinearMultistep.optimal(3, 0),
                () -> LinearMultistep.optimalForLinear(9, 5),
                () -> LinearMultistep.of(new double[] {-1}, new double[] {0.5, 0.5}),
                () -> LinearMultistep.of(new double[] {1, -1}, new double[] {0.5, 0.5}),
                () -> LinearMultistep.of(new double[] {-2, 1}, new double[] {0.5, 0.5}),
                () -> LinearMultistep.sand(4, new int[] {0, 3}),
                () -> LinearMultistep.sand(4, new int[] {0, 3, 3}),
                () -> LinearMultistep.sand(4, new int[] {0, 2, 3}, 1.0),
                () -> OneLegFormula.sand(2, Double.NaN),
                () -> OneLegFormula.oneLegBdf2(0.3),
                () -> OneLegFormula.sand(3).companionNorm(0.2, 2, 0, 0));
        calls.forEach(call -> assertThatIllegalArgumentException().isThrownBy(call::run));
    }
}
