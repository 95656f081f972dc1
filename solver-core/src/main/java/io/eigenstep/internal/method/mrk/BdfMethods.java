package io.eigenstep.internal.method.mrk;

/**
 * The backward differentiation formulas (BDF), and the BDF-like formulas, which use fₙ₊₁ + αfₙ with a weight α where
 * BDF uses fₙ₊₁. Both are one-stage cases of a {@link MultistepRkMethod}, so this class only computes their
 * coefficients. {@link MultistepRkScheme} takes their steps, and {@link MultistepRkController} selects their step size
 * and order.
 */
public final class BdfMethods {
    /** The highest order of {@code bdf}. BDF6 is A(α)-stable only for an angle of 18°, and BDF7 is not zero-stable. */
    private static final int HIGHEST_BDF_ORDER = 5;
    /**
     * The lower limit on the error constant of the first-order BDF-like formula, (1 + α)(yₙ₊₁ − yₙ) = h(fₙ₊₁ + αfₙ). As
     * the weight α approaches 1, the formula becomes the trapezoidal rule and its first-order error constant vanishes.
     * The limit is the error constant of the trapezoidal rule.
     */
    private static final double MIN_FIRST_ORDER_ERROR_CONSTANT = 1.0 / 12;

    private BdfMethods() {}

    /**
     * Returns the method {@code bdf}: fixed-leading-coefficient BDF of orders 1 to 5. BDF of order p is the one-stage
     * multistep Runge-Kutta formula with the 1 × 1 stage matrix 1/(1 + 1/2 + … + 1/p).
     */
    public static MultistepRkMethod backwardDifferentiation() {
        return bdfLike(0, HIGHEST_BDF_ORDER);
    }

    /**
     * Returns the method {@code bdf-like}: the BDF-like formulas of Iserles and Stuart (1992), which use fₙ₊₁ + αfₙ
     * where BDF uses fₙ₊₁.
     *
     * <p>Only orders that are stable on the whole negative real axis are included. Order 6 is included for α ≤ 0, where
     * its stability angle is at least that of BDF6; for α &gt; 0 the angle soon shrinks to zero. Order 7 is never
     * included: at α = −1/2 it is zero-stable, but not A(α)-stable for any angle.
     */
    public static MultistepRkMethod bdfLike(double alpha) {
        return bdfLike(alpha, alpha <= 0 ? 6 : 5);
    }

    /**
     * Returns the BDF-like formulas with the weight α = {@code alpha}, of orders 1 to {@code highestOrder}, without
     * regard to their stability.
     *
     * <p>At order p, the polynomial Q through the new point and p previous points satisfies Q′(tₙ₊₁) + αQ′(tₙ) = fₙ₊₁ +
     * αfₙ. The leading coefficient is that of yₙ₊₁ in h times the left-hand side, and its reciprocal is the 1 × 1 stage
     * matrix. It is the sum of the numbers pₖ in Proposition 4.1 of Iserles and Stuart (1992).
     */
    static MultistepRkMethod bdfLike(double alpha, int highestOrder) {
        double[][] table = new double[highestOrder][];
        double leading = 0;
        for (int order = 1; order <= highestOrder; order++) {
            leading += order == 1 ? 1 + alpha : (order - 1 - alpha) / (order * (order - 1));
            double constant = (order - alpha) / (order * (order + 1) * (1 + alpha));
            table[order - 1] = new double[] {
                1, 1 / leading, order == 1 ? Math.max(constant, MIN_FIRST_ORDER_ERROR_CONSTANT) : constant
            };
        }
        return new MultistepRkMethod(1, alpha, table);
    }
}
