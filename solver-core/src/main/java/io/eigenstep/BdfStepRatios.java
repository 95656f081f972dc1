package io.eigenstep;

import java.util.Arrays;

/**
 * The step ratios under which BDF with variable coefficients is contractive on y′ = λ(t, y) y with any real λ ≤ 0, from
 * J. Sand, report DAIMI PB-164 (1983), section 3. A ratio is a step over the one before it. Each bound is rounded down,
 * and none can be raised, whatever the norm.
 */
public final class BdfStepRatios {
    private static final double BDF2 = Math.nextDown((1 + Math.sqrt(3)) / 2);
    private static final double ONE_LEG_BDF2 = Math.nextDown((3 + Math.sqrt(33)) / 6);
    private static final double ETA = findEta();

    private BdfStepRatios() {}

    /** (1 + √3)/2, for BDF1 and BDF2 in the {@link OneLegFormula#companionNorm (1/2, 2)-norm}. */
    public static double bdf2() {
        return BDF2;
    }

    /** (3 + √33)/6, for {@link OneLegFormula#oneLegBdf2} in the (1/3, 2)-norm. */
    public static double oneLegBdf2() {
        return ONE_LEG_BDF2;
    }

    /**
     * η = 1.01158…, for BDF1 to BDF3 together (Theorem 3.4). Solutions grow at most 3.83-fold if every step of BDF2 or
     * BDF3 has ratios up to η, and every step of BDF3 has {@link #bdf3Weights} that are not negative.
     */
    public static double bdf3() {
        return ETA;
    }

    /**
     * The weights a₁, a₂, a₃ that make a step of BDF3 at λ = 0 a combination of BDF1, BDF2 and BDF3 at the constant
     * ratio η. They add up to 1, and only a₁ can be negative. It is not if the newer ratio is at most 0.8186, and equal
     * steps only just pass.
     *
     * @throws IllegalArgumentException if a ratio lies outside 1e-3 to 1e3
     */
    public static double[] bdf3Weights(double olderRatio, double newerRatio) {
        double[] given = oldWeights(3, olderRatio, newerRatio);
        double[] third = oldWeights(3, ETA, ETA);
        double a3 = given[0] / third[0];
        double a2 = (given[1] - a3 * third[1]) / oldWeights(2, ETA)[0];
        return new double[] {1 - a2 - a3, a2, a3};
    }

    /** The new value at λ = 0 as a combination of the old ones, oldest first. */
    private static double[] oldWeights(int order, double... ratios) {
        double[] alpha = OneLegFormula.bdf(order, ratios).alpha();
        return Arrays.stream(alpha, 0, order)
                .map(value -> -value / alpha[order])
                .toArray();
    }

    /**
     * Lemma 3.3: the worst sequence is an infinitely stiff step, two of BDF3, and BDF2 ever after. η is the ratio at
     * which it takes the constant 1 to −1.
     */
    private static double findEta() {
        double low = 1;
        double high = BDF2;
        while (high - low > 1e-13) {
            double ratio = (low + high) / 2;
            double[] third = oldWeights(3, ratio, ratio);
            double parasiticRoot = -oldWeights(2, ratio)[0];
            double first = third[0] + third[1];
            double second = third[0] + third[2] * first;
            if (second - parasiticRoot * first > parasiticRoot - 1) {
                low = ratio;
            } else {
                high = ratio;
            }
        }
        return low;
    }
}
