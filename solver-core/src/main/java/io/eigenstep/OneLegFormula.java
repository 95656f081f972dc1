package io.eigenstep;

import io.eigenstep.internal.formula.contractivity.OneLegRule;
import io.eigenstep.internal.formula.contractivity.ShiftedNorm;
import io.eigenstep.internal.problem.Arguments;
import java.util.Arrays;

/**
 * A variable-step one-leg formula Σ αⱼyⱼ = h f(Σ βⱼtⱼ, Σ βⱼyⱼ). The formulas and norms are from J. Sand, report DAIMI
 * PB-164 (1983). The sums run over j = 0..k, from the oldest point to the new one; h is the newest step size, and the
 * βⱼ add up to 1. Instances are immutable.
 *
 * <p>A step ratio is the ratio of a step size to the preceding step size, and must be between 1e-3 and 1e3. A k-step
 * formula takes k − 1 ratios, oldest first, or none for equal steps.
 */
public final class OneLegFormula {
    private static final int MAX_DIMENSION = 30;

    private final double[] alpha;
    private final double[] beta;

    private OneLegFormula(double[] alpha, double[] beta) {
        this.alpha = alpha;
        this.beta = beta;
    }

    private static OneLegFormula of(OneLegRule rule, double[] stepRatios) {
        OneLegFormula formula = new OneLegFormula(new double[rule.order() + 1], new double[rule.order() + 1]);
        rule.fill(StepGrid.of(rule.order(), stepRatios), formula.alpha, formula.beta);
        return formula;
    }

    /**
     * Returns Sand's k-step one-leg formula of order k. He constructed this family for contractivity in his
     * {@link #companionNorm companion matrix norm} with shift 0.2 and dimension 4.
     *
     * @param order the order k, from 1 to 4
     * @param stepRatios the ratio of each step size to the preceding one, oldest first: k − 1 values, or none for equal
     *     steps
     * @throws IllegalArgumentException if the order is out of range, the number of ratios is wrong, or a ratio is not
     *     between 1e-3 and 1e3
     */
    public static OneLegFormula sand(int order, double... stepRatios) {
        Arguments.require(order >= 1 && order <= 4, "Sand's one-leg formulas have the orders 1 to 4, not %d", order);
        return of(OneLegRule.sand(order), stepRatios);
    }

    /**
     * Returns the variable-coefficient BDF formula of order k, written as a one-leg formula. {@link BdfStepRatios}
     * gives the step ratios at which the low orders are contractive.
     *
     * @param order the order k, from 1 to 6
     * @param stepRatios the ratio of each step size to the preceding one, oldest first: k − 1 values, or none for equal
     *     steps
     * @throws IllegalArgumentException if the order is out of range, the number of ratios is wrong, or a ratio is not
     *     between 1e-3 and 1e3
     */
    public static OneLegFormula bdf(int order, double... stepRatios) {
        Arguments.require(order >= 1 && order <= 6, "BDF has the orders 1 to 6, not %d", order);
        return of(OneLegRule.backwardDifferentiation(order), stepRatios);
    }

    /**
     * Returns the one-leg form of BDF2 in Sand's Proposition 3.2. Its coefficients of y keep the constant-step
     * proportions 1 : −4 : 3 at every step ratio.
     *
     * @param stepRatio the ratio of the newest step size to the preceding one, above 1/3 and at most 1e3
     * @throws IllegalArgumentException if the ratio is out of range
     */
    public static OneLegFormula oneLegBdf2(double stepRatio) {
        Arguments.require(
                3 * stepRatio > 1 && stepRatio <= 1e3,
                "the step ratio must be above 1/3 and at most 1e3, not %s",
                stepRatio);
        double scale = stepRatio / (3 * stepRatio - 1);
        double theta = (3 * stepRatio * stepRatio + 1) / (2 * stepRatio * (3 * stepRatio - 1));
        return new OneLegFormula(new double[] {scale, -4 * scale, 3 * scale}, new double[] {0, 1 - theta, theta});
    }

    /** Returns a copy of the coefficients αⱼ of the formula's left-hand side Σ αⱼyⱼ, oldest point first. */
    public double[] alpha() {
        return alpha.clone();
    }

    /** Returns a copy of the weights βⱼ of the point (Σ βⱼtⱼ, Σ βⱼyⱼ) at which f is evaluated, oldest point first. */
    public double[] beta() {
        return beta.clone();
    }

    /**
     * Computes a norm of the companion matrix C of one step of this formula on y′ = λy. The norm is Sand's (b, K)-norm,
     * which has a shift b and a dimension K as parameters. It is the maximum norm of T⁻¹CT, where T is lower triangular
     * with Tᵢⱼ = binomial(i, j) bⁱ⁻ʲ (1 − b)ʲ for 0 ≤ j ≤ i &lt; K.
     *
     * <p>A sequence of steps that all have norm 1, up to roundoff error, is contractive, however λ and the formula
     * change from step to step.
     *
     * @param shift the parameter b, with 0 ≤ b &lt; 1; b = 0 gives the maximum norm of C
     * @param dimension the dimension K of the matrices, from the formula's number of steps to 30
     * @param real the real part of hλ; an infinite value gives the stiff limit
     * @param imaginary the imaginary part of hλ, which must be finite
     * @throws IllegalArgumentException if an argument is out of range or NaN
     */
    public double companionNorm(double shift, int dimension, double real, double imaginary) {
        int k = alpha.length - 1;
        Arguments.require(shift >= 0 && shift < 1, "b must be at least 0 and below 1, not %s", shift);
        Arguments.require(
                dimension >= k && dimension <= MAX_DIMENSION, "K must be from %d to 30, not %d", k, dimension);
        Arguments.require(!Double.isNaN(real), "the real part is NaN");
        Arguments.requireFinite(imaginary, "the imaginary part");
        ShiftedNorm norm = new ShiftedNorm(shift, dimension);
        if (Double.isInfinite(real)) {
            return norm.of(k, beta);
        }
        double scale = Math.max(1, Math.max(Math.abs(real), Math.abs(imaginary)));
        double[] re = new double[k + 1];
        double[] im = new double[k + 1];
        Arrays.setAll(re, j -> alpha[j] / scale - real / scale * beta[j]);
        Arrays.setAll(im, j -> -imaginary / scale * beta[j]);
        return norm.of(k, re, im);
    }

    /** Returns a human-readable line with the coefficients. */
    @Override
    public String toString() {
        return "a one-leg formula with alpha = " + Arrays.toString(alpha) + " and beta = " + Arrays.toString(beta);
    }
}
