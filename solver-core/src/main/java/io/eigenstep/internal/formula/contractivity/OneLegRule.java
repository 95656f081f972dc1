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
 * @param tuned true if the multiple of the divided difference is chosen so that βₖ₋₁/βₖ is minus Sand's constant
 *     {@link #B}; false if the multiple is zero
 */
public record OneLegRule(int order, double theta, boolean tuned) {
    /**
     * The shift b of the {@link ShiftedNorm}, the transformed maximum norm in which Sand's one-leg formulas are
     * contractive. The norm expands a formula's characteristic polynomial about the point b.
     */
    public static final double SHIFT = 0.2;

    /**
     * The number K of consecutive solution values measured by the {@link ShiftedNorm}, the transformed maximum norm in
     * which Sand's one-leg formulas are contractive.
     */
    public static final int DIMENSION = 4;

    /**
     * The constant in the condition Bβₖ + βₖ₋₁ = 0, which Sand's one-leg formulas of order 2 and above satisfy. Here βₖ
     * is the weight of the new solution value in the argument of f, and βₖ₋₁ that of the previous value.
     */
    private static final double B = (DIMENSION - 1) * SHIFT;
    /**
     * The times at which Sand's one-leg formulas of orders 1 to 4 evaluate f, measured from the start of the step in
     * units of the step size.
     */
    private static final double[] THETAS = {1.1, 0.54, Math.sqrt(5.53) - 1.5, 0.6};

    /** Returns Sand's one-leg formula of the given order, which must be from 1 to 4. */
    public static OneLegRule sand(int order) {
        return new OneLegRule(order, THETAS[order - 1], order > 1);
    }

    /**
     * Returns the variable-coefficient BDF of the given order, expressed as a one-leg formula that evaluates f at the
     * end of the step.
     */
    public static OneLegRule backwardDifferentiation(int order) {
        return new OneLegRule(order, 1, false);
    }

    /**
     * Computes the coefficients of the k-step one-leg formula Σ αⱼyⱼ = h f(t, Σ βⱼyⱼ) on the given grid, and writes
     * them into {@code alpha} and {@code beta}.
     *
     * @param times the times t₀..tₖ in units of the newest step, shifted so that tₖ₋₁ = 0
     * @return the multiple of the highest divided difference of y that Σ βⱼyⱼ adds to the interpolated value of y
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
     * Converts this one-leg formula, at a constant step size, to a multistep Runge-Kutta tableau. The single stage is
     * the linear combination of solution values at which the formula evaluates f.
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
