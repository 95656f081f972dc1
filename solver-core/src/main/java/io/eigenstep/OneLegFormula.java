package io.eigenstep;

import io.eigenstep.internal.formula.contractivity.OneLegRule;
import io.eigenstep.internal.formula.contractivity.ShiftedNorm;
import io.eigenstep.internal.problem.Arguments;
import java.util.Arrays;

/**
 * A one-leg formula Σ αⱼyⱼ = h f(Σ βⱼtⱼ, Σ βⱼyⱼ), for j = 0..k from the oldest point, from J. Sand, report DAIMI PB-164
 * (1983). h is the newest step, and the β add up to 1. Immutable.
 *
 * <p>A step ratio is a step over the one before it, from 1e-3 to 1e3. A formula of k steps takes k − 1 of them, oldest
 * first, or none for equal steps. Anything else is refused with an {@link IllegalArgumentException}.
 */
public final class OneLegFormula {
    private static final int LARGEST_DIMENSION = 30;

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

    /** The k-step formula of order k, from 1 to 4, in the family that Sand builds for the (0.2, 4)-norm. */
    public static OneLegFormula sand(int order, double... stepRatios) {
        Arguments.require(order >= 1 && order <= 4, "Sand's one-leg formulas have the orders 1 to 4, not %d", order);
        return of(OneLegRule.sand(order), stepRatios);
    }

    /** BDF with variable coefficients, of an order from 1 to 6. See {@link BdfStepRatios}. */
    public static OneLegFormula bdf(int order, double... stepRatios) {
        Arguments.require(order >= 1 && order <= 6, "BDF has the orders 1 to 6, not %d", order);
        return of(OneLegRule.backwardDifferentiation(order), stepRatios);
    }

    /** The form of BDF2 in Sand's Proposition 3.2, whose α keep their proportions. The ratio must be above 1/3. */
    public static OneLegFormula oneLegBdf2(double stepRatio) {
        Arguments.require(
                3 * stepRatio > 1 && stepRatio <= 1e3,
                "the step ratio must be above 1/3 and at most 1e3, not %s",
                stepRatio);
        double scale = stepRatio / (3 * stepRatio - 1);
        double theta = (3 * stepRatio * stepRatio + 1) / (2 * stepRatio * (3 * stepRatio - 1));
        return new OneLegFormula(new double[] {scale, -4 * scale, 3 * scale}, new double[] {0, 1 - theta, theta});
    }

    /** α₀..αₖ. */
    public double[] alpha() {
        return alpha.clone();
    }

    /** β₀..βₖ. */
    public double[] beta() {
        return beta.clone();
    }

    /**
     * Sand's (b, K)-norm of the step's companion matrix C on y′ = λy, for hλ = real + i·imaginary. That is the maximum
     * norm of T⁻¹CT, with Tᵢⱼ = (i over j) bⁱ⁻ʲ (1 − b)ʲ for 0 ≤ j ≤ i &lt; K. Steps that keep it at 1, up to rounding,
     * are contractive together, however λ and the formula change between them.
     *
     * @param shift b, with 0 ≤ b &lt; 1; 0 gives the maximum norm of C
     * @param dimension K, from k to 30
     * @param real finite, or infinite for the limit of stiffness
     */
    public double companionNorm(double shift, int dimension, double real, double imaginary) {
        int k = alpha.length - 1;
        Arguments.require(shift >= 0 && shift < 1, "b must be at least 0 and below 1, not %s", shift);
        Arguments.require(
                dimension >= k && dimension <= LARGEST_DIMENSION, "K must be from %d to 30, not %d", k, dimension);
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

    /** A line for a person. */
    @Override
    public String toString() {
        return "a one-leg formula with alpha = " + Arrays.toString(alpha) + " and beta = " + Arrays.toString(beta);
    }
}
