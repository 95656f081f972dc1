package io.eigenstep.internal.formula.contractivity;

import io.eigenstep.internal.formula.Coefficients;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A linear k-step formula Σ αⱼyⱼ = h Σ βⱼfⱼ and its threshold factors (Lenferink, Math. Comp. 56, 1991, equations 1.9
 * and 1.12). A threshold factor is the bound on hρ up to which steps are contractive, for problems with ‖J + ρI‖ ≤ ρ.
 *
 * <p>The coefficients are ordered from the oldest point j = 0 to the newest j = k, and αₖ is positive. The threshold
 * factors are computed exactly from the double coefficients and then rounded down. The arrays are not copied, and must
 * not be modified once they are filled.
 */
@SuppressWarnings("ArrayRecordComponent") // Instances are never compared with equals.
public record LinearMultistepFormula(double[] alpha, double[] beta) {
    /** Returns the number of steps, k. */
    public int steps() {
        return alpha.length - 1;
    }

    /**
     * Returns the threshold factor S for nonlinear problems: a step is contractive if hρ ≤ S, where ρ is the radius in
     * the circle condition ‖J + ρI‖ ≤ ρ. S equals {@link #linearThreshold} if no entry of {@code beta} is negative, and
     * is 0 otherwise.
     */
    public double threshold() {
        return Arrays.stream(beta).allMatch(value -> value >= 0) ? linearThreshold() : 0;
    }

    /**
     * Returns the threshold factor R for linear problems with constant coefficients: a step is contractive if hρ ≤ R,
     * where ‖J + ρI‖ ≤ ρ.
     *
     * <p>For the k-step formula Σ αⱼyⱼ = h Σ βⱼfⱼ, R is the minimum of −αⱼ/βⱼ over all j &lt; k with βⱼ &gt; 0. It is
     * infinite if there is no such j. However, R is 0 unless βₖ ≥ 0 and every j &lt; k satisfies both αⱼ ≤ 0 and αⱼβₖ ≤
     * αₖβⱼ.
     */
    public double linearThreshold() {
        int k = steps();
        double minimum = beta[k] >= 0 ? Double.POSITIVE_INFINITY : 0;
        for (int j = 0; j < k; j++) {
            if (alpha[j] > 0 || product(alpha[j], beta[k]).compareTo(product(alpha[k], beta[j])) > 0) {
                return 0;
            }
            if (beta[j] > 0) {
                minimum = Math.min(minimum, quotientBelow(new BigDecimal(-alpha[j]), new BigDecimal(beta[j])));
            }
        }
        return minimum;
    }

    private static BigDecimal product(double first, double second) {
        return new BigDecimal(first).multiply(new BigDecimal(second));
    }

    /**
     * Returns dividend / divisor rounded down to a double. The dividend must be non-negative and the divisor positive.
     */
    static double quotientBelow(BigDecimal dividend, BigDecimal divisor) {
        double nearest =
                Math.min(dividend.divide(divisor, MathContext.DECIMAL128).doubleValue(), Double.MAX_VALUE);
        return new BigDecimal(nearest).multiply(divisor).compareTo(dividend) > 0 ? Math.nextDown(nearest) : nearest;
    }

    /**
     * Returns dividend / divisor rounded up to a double. The dividend must be non-negative and the divisor positive.
     */
    static double quotientAbove(BigDecimal dividend, BigDecimal divisor) {
        double below = quotientBelow(dividend, divisor);
        return new BigDecimal(below).multiply(divisor).compareTo(dividend) < 0 ? Math.nextUp(below) : below;
    }

    /**
     * Converts this formula, at a constant step size, to a multistep Runge-Kutta tableau. Each past value of f with a
     * nonzero coefficient becomes an explicit stage, and the last stage is the new value. The formula must be implicit,
     * and the last entry of {@code alpha} must be 1.
     */
    public Coefficients coefficients() {
        int k = steps();
        int[] points = IntStream.rangeClosed(0, k).filter(j -> beta[j] != 0).toArray();
        int last = points.length - 1;
        double[][] rows = new double[points.length][points.length];
        double[][] back = new double[points.length][k];
        for (int i = 0; i < last; i++) {
            back[i][points[i]] = 1;
        }
        Arrays.setAll(rows[last], i -> beta[points[i]]);
        Arrays.setAll(back[last], j -> 0 - alpha[j]);
        double[] nodes = Arrays.stream(points).mapToDouble(j -> j + 1.0 - k).toArray();
        return new Coefficients(back[last], nodes, rows[last], rows, back);
    }
}
