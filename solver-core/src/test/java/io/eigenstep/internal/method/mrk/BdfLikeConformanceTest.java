package io.eigenstep.internal.method.mrk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.PaperTable;
import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.LinearStability;
import io.eigenstep.internal.formula.Roots;
import io.eigenstep.internal.formula.SimplifyingConditions;
import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Tests the BDF-like formulas against recomputed tables of Iserles and Stuart (1992), including the orders that are too
 * unstable to be offered. Runs only if the property {@code conformance.data} names the data folder.
 */
@EnabledIfSystemProperty(named = "conformance.data", matches = ".+")
class BdfLikeConformanceTest {
    private static MultistepRkFormula formula(PaperTable.Row row) {
        return BdfMethods.bdfLike(row.number("alpha"), row.whole("m")).formula(row.whole("m"));
    }

    @Test
    void coefficientsMatchTheTable() throws IOException {
        assertThat(PaperTable.rows("bdf-like-coefficients.csv"))
                .hasSizeGreaterThan(200)
                .allSatisfy(row -> {
                    Coefficients formula = formula(row).coefficients();
                    int behind = row.whole("m") - row.whole("power");
                    double[] gamma = formula.gamma();
                    double rho = behind == 0 ? 1 : -formula.alpha()[row.whole("power")];
                    double sigma = behind < gamma.length ? gamma[gamma.length - 1 - behind] : 0;
                    assertThat(row.text("polynomial").equals("rho") ? rho : sigma)
                            .isCloseTo(row.number("reference"), within(1e-12));
                });
    }

    @Test
    void propertiesMatchTheTable() throws IOException {
        assertThat(PaperTable.rows("bdf-like-properties.csv"))
                .hasSizeGreaterThan(150)
                .allSatisfy(row -> {
                    Coefficients formula = formula(row).coefficients();
                    LinearStability stability = new LinearStability(formula);
                    double reference = row.number("reference");
                    double found = switch (row.text("quantity")) {
                        case "order" -> new SimplifyingConditions(formula).order();
                        case "error_constant" -> errorConstant(formula(row));
                        case "zero_stable" -> stability.isZeroStable() ? 1 : 0;
                        case "max_parasitic_modulus" -> Roots.largestParasitic(formula.alpha(), 1);
                        case "damping_at_infinity" -> stability.spectralRadiusAtInfinity();
                        case "a_alpha_degrees" -> stability.stabilityAngle();
                        default -> stabilityBoundaryNear(stability, reference);
                    };
                    assertThat(found)
                            .isCloseTo(reference, within(row.text("quantity").endsWith("degrees") ? 1e-3 : 1e-6));
                });
    }

    /**
     * Returns the error constant of a formula, with the sign used in the reference tables. Above order 1, this is the
     * constant that step size control uses. At order 1, step size control imposes a lower limit on the constant, so the
     * true value is computed from the coefficients.
     */
    private static double errorConstant(MultistepRkFormula formula) {
        if (formula.order() > 1) {
            return -formula.errorConstant();
        }
        double[] gamma = formula.coefficients().gamma();
        double fraction = gamma[gamma.length - 1] / Arrays.stream(gamma).sum();
        return fraction == 0.5 ? 1.0 / 6 - fraction / 2 : 0.5 - fraction;
    }

    /** Returns x if the boundary of the stability region crosses the real axis within 1e-6 of x, and NaN otherwise. */
    private static double stabilityBoundaryNear(LinearStability stability, double x) {
        return stability.isStableAt(x - 1e-6, 0) != stability.isStableAt(x + 1e-6, 0) ? x : Double.NaN;
    }

    @Test
    void noOrderIsOfferedThatIsUnstableOnTheNegativeAxis() throws IOException {
        assertThat(PaperTable.rows("bdf-like-properties.csv"))
                .filteredOn(row -> row.text("quantity").equals("a_alpha_degrees"))
                .isNotEmpty()
                .allSatisfy(row -> assertThat(row.whole("m")
                                <= BdfMethods.bdfLike(row.number("alpha")).highestOrder())
                        .isEqualTo(row.number("reference") > 0));
    }
}
