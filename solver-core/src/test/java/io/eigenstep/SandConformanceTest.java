package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Tests {@link LinearMultistep#sand}, {@link OneLegFormula} and {@link BdfStepRatios} against recomputed tables of Sand
 * (1983). Runs only if the property {@code conformance.data} names the data folder.
 */
@EnabledIfSystemProperty(named = "conformance.data", matches = ".+")
class SandConformanceTest {
    /**
     * The largest norm of a step's companion matrix that counts as contractive: 1 plus an allowance for roundoff error.
     */
    private static final double MAX_CONTRACTIVE_NORM = 1 + 1e-14;

    private static LinearMultistep multistep(PaperTable.Row row, double... ratios) {
        return LinearMultistep.sand(
                row.whole("p"),
                Arrays.stream(row.numbers("nodes")).mapToInt(node -> (int) node).toArray(),
                ratios);
    }

    private static void check(PaperTable.Row row, double value, double tolerance) {
        assertThat(value).as("%s", row.cells()).isCloseTo(row.number("reference"), within(tolerance));
    }

    @Test
    void multistepCoefficientsMatchTheTable() throws IOException {
        assertThat(PaperTable.rows("sand-multistep-coefficients.csv"))
                .hasSize(208)
                .allSatisfy(row -> {
                    LinearMultistep formula = multistep(row, row.numbers("step_ratios"));
                    check(
                            row,
                            (row.text("coefficient").equals("alpha") ? formula.alpha() : formula.beta())
                                    [row.whole("j")],
                            1e-13);
                });
    }

    @Test
    void multistepPropertiesMatchTheTable() throws IOException {
        assertThat(PaperTable.rows("sand-multistep-properties.csv")).hasSize(70).allSatisfy(row -> {
            LinearMultistep formula = multistep(row, row.numbers("step_ratios"));
            int p = row.whole("p");
            double value = switch (row.text("quantity")) {
                case "radius" -> formula.threshold();
                case "error_constant" ->
                    Formulas.orderResidual(formula, p + 1)[0]
                            / IntStream.rangeClosed(1, p + 1).asLongStream().reduce(1, Math::multiplyExact)
                            / Arrays.stream(formula.beta()).sum();
                case "stability_interval_left" -> Formulas.stabilityInterval(formula.alpha(), formula.beta());
                default ->
                    Formulas.bisect(1, 3, ratio -> {
                        double[] ratios = new double[formula.alpha().length - 2];
                        Arrays.fill(ratios, ratio);
                        return multistep(row, ratios).threshold() > 0;
                    });
            };
            check(row, value, 1e-8);
        });
    }

    /**
     * Returns the half-angle, in degrees, of the widest sector of hλ about the negative real axis in which the formula
     * is contractive on y′ = λy. Contractive means that {@link OneLegFormula#companionNorm}, with the given shift and
     * dimension, is at most 1.
     */
    private static double angle(OneLegFormula formula, double shift, int dimension) {
        return Math.toDegrees(Formulas.bisect(
                0,
                Math.PI / 2,
                angle -> IntStream.rangeClosed(-1400, 1400)
                        .mapToDouble(k -> Math.exp(k / 100.0))
                        .allMatch(modulus -> formula.companionNorm(
                                        shift, dimension, -modulus * Math.cos(angle), modulus * Math.sin(angle))
                                <= MAX_CONTRACTIVE_NORM)));
    }

    /**
     * Returns the radius r of the largest disk |hλ + r| ≤ r in which the formula is contractive on y′ = λy. Contractive
     * means that {@link OneLegFormula#companionNorm}, with shift 0.2 and dimension 4, is at most 1.
     */
    private static double diskRadius(OneLegFormula formula) {
        return Formulas.bisect(
                0,
                20,
                radius -> Formulas.maximum(
                                0,
                                Math.PI,
                                angle -> formula.companionNorm(
                                        0.2, 4, radius * (Math.cos(angle) - 1), radius * Math.sin(angle)))
                        <= MAX_CONTRACTIVE_NORM);
    }

    @Test
    void oneLegFormulasMatchTheTable() throws IOException {
        assertThat(PaperTable.rows("sand-one-leg.csv")).hasSize(88).allSatisfy(row -> {
            OneLegFormula formula = OneLegFormula.sand(row.whole("order"), row.numbers("step_ratios"));
            String quantity = row.text("quantity");
            switch (quantity) {
                case "contractivity_angle_degrees" -> check(row, angle(formula, 0.2, 4), 0.01);
                case "contractivity_disk_radius" -> check(row, diskRadius(formula), 1e-3 * row.number("reference"));
                case "contractivity_interval_left" ->
                    check(
                            row,
                            Formulas.bisect(0, -1, q -> formula.companionNorm(0.2, 4, q, 0) <= MAX_CONTRACTIVE_NORM),
                            1e-10);
                case "stability_interval_left" ->
                    check(row, Formulas.stabilityInterval(formula.alpha(), formula.beta()), 1e-8);
                case "damping_at_infinity" ->
                    check(
                            row,
                            Formulas.spectralRadius(formula.alpha(), formula.beta(), Double.NEGATIVE_INFINITY),
                            1e-10);
                default -> {
                    int j = quantity.charAt(quantity.length() - 1) - '0';
                    check(row, (quantity.startsWith("alpha") ? formula.alpha() : formula.beta())[j], 1e-10);
                }
            }
        });
    }

    /**
     * Returns the weight a₁ of BDF1 when a BDF3 step with the given step ratios is written as a combination of BDF1,
     * BDF2 and BDF3 steps. See {@link BdfStepRatios#bdf3Weights}.
     */
    private static double a1(double older, double newer) {
        return BdfStepRatios.bdf3Weights(older, newer)[0];
    }

    /**
     * Returns the two ends of the interval of older step ratios that Sand's stability theorem for BDF3 excludes, for a
     * given newer ratio. In this interval the first of the {@link BdfStepRatios#bdf3Weights} is negative. The argument
     * and the results are in units of Sand's step ratio bound η, {@link BdfStepRatios#bdf3}.
     */
    private static double[] excludedInterval(double newerOverEta) {
        double eta = BdfStepRatios.bdf3();
        DoublePredicate negative = older -> a1(older * eta, newerOverEta * eta) < 0;
        // The lower end can be below the smallest step ratio that the API accepts. It is then extrapolated, because the
        // BDF1 weight a₁ is nearly linear in the ratio there.
        double slope = (a1(0.002 * eta, newerOverEta * eta) - a1(0.001 * eta, newerOverEta * eta)) / 0.001;
        double lower = negative.test(0.001)
                ? 0.001 - a1(0.001 * eta, newerOverEta * eta) / slope
                : Formulas.bisect(0.475, 0.001, negative);
        return new double[] {lower, Formulas.bisect(0.475, 1, negative)};
    }

    /**
     * Returns the largest newer step ratio of a BDF3 step at which the first of the {@link BdfStepRatios#bdf3Weights}
     * is non-negative for every older ratio from 0.01 to 1. Sand's stability theorem for BDF3 requires non-negative
     * weights.
     */
    private static double unconditionalRatio() {
        return Formulas.bisect(0.5, 1, newer -> Formulas.maximum(0.01, 1, older -> -a1(older, newer)) <= 0);
    }

    /**
     * Returns the largest factor by which a sequence of steps amplifies the back values in the maximum norm, as in
     * Sand's Lemma 3.3. A sequence has up to eight steps, optionally followed by infinitely many BDF2 steps. Each of
     * the eight is infinitely stiff, or is a BDF1, BDF2 or BDF3 step on y′ = 0 at the step ratio
     * {@link BdfStepRatios#bdf3}.
     */
    private static double growth() {
        double eta = BdfStepRatios.bdf3();
        List<double[]> weights = new ArrayList<>(List.of(new double[3]));
        for (double[] alpha : List.of(
                OneLegFormula.bdf(1).alpha(),
                OneLegFormula.bdf(2, eta).alpha(),
                OneLegFormula.bdf(3, eta, eta).alpha())) {
            int k = alpha.length - 1;
            weights.add(IntStream.range(0, 3)
                    .mapToDouble(j -> j + k < 3 ? 0 : -alpha[j + k - 3] / alpha[k])
                    .toArray());
        }
        double largest = 0;
        for (double[] corner : new double[][] {{1, 1, 1}, {1, 1, -1}, {1, -1, 1}, {-1, 1, 1}}) {
            largest = Math.max(largest, growth(weights, corner[0], corner[1], corner[2], 8));
        }
        return largest;
    }

    private static double growth(List<double[]> weights, double first, double second, double third, int depth) {
        double root = -weights.get(2)[1];
        double largest = Math.max(Math.abs(third), Math.abs(third - root * second) / (1 - root));
        for (int m = 0; m < weights.size() && depth > 0; m++) {
            double[] w = weights.get(m);
            largest = Math.max(
                    largest, growth(weights, second, third, w[0] * first + w[1] * second + w[2] * third, depth - 1));
        }
        return largest;
    }

    @Test
    void bdfStepRatiosMatchTheTable() throws IOException {
        assertThat(PaperTable.rows("sand-bdf-step-ratios.csv")).hasSize(28).allSatisfy(row -> {
            double[] given = Arrays.stream(row.text("case").split(" "))
                    .filter(word -> word.contains("="))
                    .mapToDouble(word -> Double.parseDouble(word.substring(word.indexOf('=') + 1)))
                    .toArray();
            double value = switch (row.text("quantity")) {
                case "bdf2_step_ratio_bound" -> BdfStepRatios.bdf2();
                case "one_leg_bdf2_step_ratio_bound" -> BdfStepRatios.oneLegBdf2();
                case "bdf2_contractivity_angle_degrees" -> angle(OneLegFormula.bdf(2, BdfStepRatios.bdf2()), 0.5, 2);
                case "one_leg_bdf2_contractivity_angle_degrees" ->
                    angle(OneLegFormula.oneLegBdf2(BdfStepRatios.oneLegBdf2()), 1.0 / 3, 2);
                case "eta" -> BdfStepRatios.bdf3();
                case "bdf3_unconditional_ratio_over_eta" -> unconditionalRatio() / BdfStepRatios.bdf3();
                case "bdf3_unconditional_ratio" -> unconditionalRatio();
                case "bdf3_excluded_centre" -> (excludedInterval(given[0])[1] + excludedInterval(given[0])[0]) / 2;
                case "bdf3_excluded_half_width" -> (excludedInterval(given[0])[1] - excludedInterval(given[0])[0]) / 2;
                case "bdf3_a1" -> a1(given[0], given[1]);
                case "bdf3_smallest_gamma_prev_near_1" -> Formulas.bisect(1, 0.9, older -> a1(older, 1) >= 0);
                case "bdf3_largest_gamma_n" -> Formulas.bisect(1, 1.1, newer -> a1(1, newer) >= 0);
                default -> growth();
            };
            check(row, value, row.text("quantity").endsWith("degrees") ? 0.01 : 1e-7);
        });
    }
}
