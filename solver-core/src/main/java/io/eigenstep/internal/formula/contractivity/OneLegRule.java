package io.eigenstep.internal.formula.contractivity;

import io.eigenstep.internal.formula.Coefficients;
import io.eigenstep.internal.formula.LagrangeBasis;
import java.util.Arrays;

/**
 * Generates the coefficients of a one-leg formula Σ αⱼyⱼ = h f(tₖ₋₁ + θh, Σ βⱼyⱼ) with k steps and order k, for
 * variable step sizes (Sand, report DAIMI PB-164, 1983, section 5). The αⱼ give the derivative at tₖ₋₁ + θh of the
 * polynomial that interpolates the k + 1 points. The βⱼ give the value of that polynomial at the same time, plus a
 * multiple of the highest divided difference.
 *
 * @param order the order k, which is also the number of steps
 * @param theta θ, the time at which f is evaluated, in units of the newest step
 * @param tuned true if the multiple of the divided difference is chosen so that Bβₖ + βₖ₋₁ = 0, with Sand's constant
 *     {@link #B}; false if the multiple is zero
 */
public record OneLegRule(int order, double theta, boolean tuned) {
    /** The parameter b of the (b, K)-norm in which Sand's one-leg formulas are contractive; see {@link ShiftedNorm}. */
    public static final double SHIFT = 0.2;

    /**
     * The parameter K, the number of solution values, of the (b, K)-norm in which Sand's one-leg formulas are
     * contractive; see {@link ShiftedNorm}.
     */
    public static final int DIMENSION = 4;

    /**
     * The constant B = (K − 1)b in Sand's condition Bβₖ + βₖ₋₁ = 0, where b and K are the parameters of the (b,
     * K)-norm.
     */
    private static final double B = (DIMENSION - 1) * SHIFT;
    /** The evaluation points θ of Sand's one-leg formulas of orders 1 to 4, in units of the newest step. */
    private static final double[] THETAS = {1.1, 0.54, Math.sqrt(5.53) - 1.5, 0.6};

    /** Returns Sand's one-leg formula of the given order, which must be from 1 to 4. */
    public static OneLegRule sand(int order) {
        return new OneLegRule(order, THETAS[order - 1], order > 1);
    }

    /** Returns the variable-coefficient BDF of the given order, expressed as a one-leg formula with θ = 1. */
    public static OneLegRule backwardDifferentiation(int order) {
        return new OneLegRule(order, 1, false);
    }

    /**
     * Computes the coefficients α₀..αₖ and β₀..βₖ for the given grid, and writes them into {@code alpha} and
     * {@code beta}.
     *
     * @param times the times t₀..tₖ in units of the newest step, shifted so that tₖ₋₁ = 0
     * @return the multiple of the highest divided difference that is included in Σ βⱼyⱼ
     */
    public double fill(double[] times, double[] alpha, double[] beta) {
        int k = order;
        for (int j = 0; j <= k; j++) {
            alpha[j] = LagrangeBasis.derivative(times, 0, k + 1, j, theta, 1);
            beta[j] = LagrangeBasis.value(times, 0, k + 1, j, theta);
        }
        double multiple = tuned ? -(B * beta[k] + beta[k - 1]) / (B * weight(times, k) + weight(times, k - 1)) : 0;
        for (int j = 0; j <= k; j++) {
            beta[j] += multiple * weight(times, j);
        }
        return multiple;
    }

    /** Returns the coefficient of yⱼ in the highest divided difference y[t₀, …, tₖ]. */
    private double weight(double[] times, int j) {
        double product = 1;
        for (int i = 0; i <= order; i++) {
            product *= i == j ? 1 : times[j] - times[i];
        }
        return 1 / product;
    }

    /**
     * Converts this formula, at a constant step size, to a multistep Runge-Kutta tableau whose single stage is the
     * argument Σ βⱼyⱼ of f.
     */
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
