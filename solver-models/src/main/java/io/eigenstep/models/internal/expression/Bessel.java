package io.eigenstep.models.internal.expression;

import java.util.function.IntToDoubleFunction;

/**
 * Bessel functions Jₙ, Yₙ and Iₙ of integer order, computed by Miller's backward recurrence. A non-integer order is
 * truncated towards zero. Formula numbers refer to Abramowitz and Stegun, Handbook of Mathematical Functions.
 */
public final class Bessel {
    /** The Euler–Mascheroni constant γ. */
    private static final double EULER = 0.5772156649015329;

    /**
     * Largest supported magnitude of the order and of the argument. The length of the recurrence grows with both, so
     * the functions return NaN beyond this limit.
     */
    private static final double MAX_MAGNITUDE = 1e5;

    private Bessel() {}

    /**
     * Returns the Bessel function of the first kind Jₙ(x). The recurrence is normalized by J₀ + 2 J₂ + 2 J₄ + … = 1
     * (Abramowitz and Stegun, 9.1.46).
     */
    public static double j(double order, double x) {
        int n = Math.abs((int) order);
        return reflection(order)
                * series(order, x, -1, k -> k == n ? 1 : 0)
                / series(order, x, -1, k -> k == 0 ? 1 : k % 2 == 0 ? 2 : 0);
    }

    /**
     * Returns the modified Bessel function Iₙ(x). The recurrence is normalized by I₀ + 2 I₁ + 2 I₂ + … = eˣ (Abramowitz
     * and Stegun, 9.6.37).
     */
    public static double i(double order, double x) {
        int n = Math.abs((int) order);
        double magnitude = Math.abs(x);
        return series(order, x, 1, k -> k == n ? 1 : 0)
                / series(order, magnitude, 1, k -> k == 0 ? 1 : 2)
                * Math.exp(magnitude);
    }

    /**
     * Returns the Bessel function of the second kind Yₙ(x), by forward recurrence from Neumann's series for Y₀ and Y₁
     * (Abramowitz and Stegun, 9.1.88).
     */
    public static double y(double order, double x) {
        if (!isInRange(order, x)) {
            return Double.NaN;
        }
        double logarithm = Math.log(x / 2) + EULER;
        double scale = 2 / Math.PI * j(0, x);
        double lower =
                scale * series(0, x, -1, k -> k == 0 ? logarithm : k % 2 == 1 ? 0 : -4.0 * alternating(k / 2) / k);
        double upper = scale
                * series(1, x, -1, k -> switch (k) {
                    case 0 -> -1 / x;
                    case 1 -> logarithm - 1;
                    default -> k % 2 == 0 ? 0 : -4.0 * alternating(k / 2) * k / ((double) k * k - 1);
                });
        for (int k = 1; k <= Math.abs((int) order) && Double.isFinite(lower); k++) {
            double next = 2 * k / x * upper - lower;
            lower = upper;
            upper = next;
        }
        return reflection(order) * (x == 0 ? Double.NEGATIVE_INFINITY : lower);
    }

    /**
     * Returns the weighted sum Σ weight(k) Bₖ(x) / B₀(x) over k ≥ 0. Here Bₖ is the Bessel function Jₖ if {@code sign}
     * is −1, and the modified Bessel function Iₖ if it is +1.
     *
     * <p>The ratios come from the backward recurrence Bₖ₋₁ = (2k/x) Bₖ + sign · Bₖ₊₁, of which Bₖ is the minimal
     * (decaying) solution. The result is NaN if |order| or |x| exceeds {@link #MAX_MAGNITUDE}.
     */
    private static double series(double order, double x, int sign, IntToDoubleFunction weight) {
        if (!isInRange(order, x)) {
            return Double.NaN;
        }
        double maxMagnitude = Math.max(Math.abs(order), Math.abs(x));
        double ratio = 0;
        double sum = 0;
        for (int k = (int) (maxMagnitude + 15 * Math.cbrt(maxMagnitude)) + 20; k > 0; k--) {
            // Update the ratio to Bₖ/Bₖ₋₁, where Bₖ is the Bessel function of order k. If x is a zero of Jₖ₋₁, the
            // denominator can round to exactly zero, and is then replaced by a tiny number.
            double denominator = 2 * k + sign * x * ratio;
            ratio = x / (denominator == 0 ? Math.ulp((double) k) : denominator);
            sum = ratio * (weight.applyAsDouble(k) + sum);
        }
        return weight.applyAsDouble(0) + sum;
    }

    private static boolean isInRange(double order, double x) {
        return Math.abs(order) <= MAX_MAGNITUDE && Math.abs(x) <= MAX_MAGNITUDE;
    }

    /** Returns the sign in the reflection formulas J₋ₙ = (−1)ⁿ Jₙ and Y₋ₙ = (−1)ⁿ Yₙ, or 1 for a non-negative order. */
    private static int reflection(double order) {
        return order < 0 ? alternating((int) order) : 1;
    }

    private static int alternating(int k) {
        return k % 2 == 0 ? 1 : -1;
    }
}
