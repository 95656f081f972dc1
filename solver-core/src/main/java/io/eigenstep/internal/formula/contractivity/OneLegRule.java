package io.eigenstep.internal.formula.contractivity;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.LagrangeBasis;
import java.util.Arrays;

/**
 * A one-leg formula Σ αⱼyⱼ = h f(tₖ₋₁ + θh, Σ βⱼyⱼ) of k steps and order k, on any grid (Sand, section 5). The α give
 * the slope of the polynomial through the points. The β give its value, plus a multiple of the highest divided
 * difference.
 *
 * @param tuned whether that multiple makes Bβₖ + βₖ₋₁ = 0, or is zero
 */
public record OneLegRule(int order, double theta, boolean tuned) {
    /** Sand's family is contractive in the (b, K)-norm with these. */
    public static final double SHIFT = 0.2;

    public static final int DIMENSION = 4;

    private static final double B = (DIMENSION - 1) * SHIFT;
    private static final double[] THETAS = {1.1, 0.54, Math.sqrt(5.53) - 1.5, 0.6};

    /** The member of Sand's family of an order from 1 to 4. */
    public static OneLegRule sand(int order) {
        return new OneLegRule(order, THETAS[order - 1], order > 1);
    }

    /** BDF with variable coefficients. */
    public static OneLegRule backwardDifferentiation(int order) {
        return new OneLegRule(order, 1, false);
    }

    /**
     * Writes α₀..αₖ and β₀..βₖ for the times t₀..tₖ, in units of the newest step and with tₖ₋₁ = 0.
     *
     * @return the multiple of the divided difference
     */
    public double fill(double[] times, double[] alpha, double[] beta) {
        int k = order;
        for (int j = 0; j <= k; j++) {
            alpha[j] = LagrangeBasis.slope(times, 0, k + 1, j, theta, 1);
            beta[j] = LagrangeBasis.value(times, 0, k + 1, j, theta);
        }
        double multiple = tuned ? -(B * beta[k] + beta[k - 1]) / (B * weight(times, k) + weight(times, k - 1)) : 0;
        for (int j = 0; j <= k; j++) {
            beta[j] += multiple * weight(times, j);
        }
        return multiple;
    }

    /** That of yⱼ in the highest divided difference. */
    private double weight(double[] times, int j) {
        double product = 1;
        for (int i = 0; i <= order; i++) {
            product *= i == j ? 1 : times[j] - times[i];
        }
        return 1 / product;
    }

    /** The formula at a constant step in Li's general form, with the argument of f as its stage. */
    public Coefficients coefficients() {
        int k = order;
        double[] alpha = new double[k + 1];
        double[] beta = new double[k + 1];
        double[] times = new double[k + 1];
        Arrays.setAll(times, j -> j + 1.0 - k);
        fill(times, alpha, beta);
        double[] past = new double[k];
        double[] back = new double[k];
        Arrays.setAll(past, j -> -alpha[j] / alpha[k]);
        Arrays.setAll(back, j -> beta[j] + beta[k] * past[j]);
        return new Coefficients(
                past,
                new double[] {theta},
                new double[] {1 / alpha[k]},
                new double[][] {{beta[k] / alpha[k]}},
                new double[][] {back});
    }
}
