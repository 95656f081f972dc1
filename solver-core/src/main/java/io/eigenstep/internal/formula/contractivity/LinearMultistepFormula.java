package io.eigenstep.internal.formula.contractivity;

import io.eigenstep.internal.formula.Coefficients;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The formula Σ αⱼyⱼ = h Σ βⱼfⱼ, oldest first, with αₖ &gt; 0, and its threshold factors (Lenferink, 1.9 and 1.12).
 * They are worked out exactly from the doubles, and rounded down. Nobody changes the arrays.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LinearMultistepFormula(double[] alpha, double[] beta) {
    /** k. */
    public int steps() {
        return alpha.length - 1;
    }

    /** S. */
    public double threshold() {
        return Arrays.stream(beta).allMatch(value -> value >= 0) ? linearThreshold() : 0;
    }

    /** R. */
    public double linearThreshold() {
        int k = steps();
        double least = beta[k] >= 0 ? Double.POSITIVE_INFINITY : 0;
        for (int j = 0; j < k; j++) {
            if (alpha[j] > 0 || product(alpha[j], beta[k]).compareTo(product(alpha[k], beta[j])) > 0) {
                return 0;
            }
            if (beta[j] > 0) {
                least = Math.min(least, quotientBelow(new BigDecimal(-alpha[j]), new BigDecimal(beta[j])));
            }
        }
        return least;
    }

    private static BigDecimal product(double first, double second) {
        return new BigDecimal(first).multiply(new BigDecimal(second));
    }

    /** The largest double that is not above a quotient of numbers that are not negative. */
    static double quotientBelow(BigDecimal dividend, BigDecimal divisor) {
        double nearest =
                Math.min(dividend.divide(divisor, MathContext.DECIMAL128).doubleValue(), Double.MAX_VALUE);
        return new BigDecimal(nearest).multiply(divisor).compareTo(dividend) > 0 ? Math.nextDown(nearest) : nearest;
    }

    /** The smallest double that is not below it. */
    static double quotientAbove(BigDecimal dividend, BigDecimal divisor) {
        double below = quotientBelow(dividend, divisor);
        return new BigDecimal(below).multiply(divisor).compareTo(dividend) < 0 ? Math.nextUp(below) : below;
    }

    /** The formula at a constant step in Li's general form, for αₖ = 1. Each old slope is an explicit stage. */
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
