package io.eigenstep;

import java.util.Arrays;

/**
 * Upper bounds on the step ratio under which the variable-coefficient BDF formulas are contractive on y′ = λ(t, y) y,
 * for any real λ ≤ 0. They are from J. Sand, report DAIMI PB-164 (1983), section 3.
 *
 * <p>A step ratio is the ratio of a step size to the preceding step size. Each bound is rounded down, and is sharp: no
 * choice of norm allows a larger one.
 */
public final class BdfStepRatios {
    private static final double BDF2 = Math.nextDown((1 + Math.sqrt(3)) / 2);
    private static final double ONE_LEG_BDF2 = Math.nextDown((3 + Math.sqrt(33)) / 6);
    private static final double ETA = findEta();

    private BdfStepRatios() {}

    /**
     * Returns (1 + √3)/2, the largest ratio of a step size to the preceding one at which BDF1 and BDF2 are contractive.
     * The norm is Sand's {@link OneLegFormula#companionNorm companion matrix norm} with shift 1/2 and dimension 2.
     */
    public static double bdf2() {
        return BDF2;
    }

    /**
     * Returns (3 + √33)/6, the largest ratio of a step size to the preceding one at which
     * {@link OneLegFormula#oneLegBdf2} is contractive. The norm is Sand's {@link OneLegFormula#companionNorm companion
     * matrix norm} with shift 1/3 and dimension 2.
     */
    public static double oneLegBdf2() {
        return ONE_LEG_BDF2;
    }

    /**
     * Returns η = 1.01158…, the bound on the ratio of a step size to the preceding one for any mixture of BDF1, BDF2
     * and BDF3 steps (Sand's Theorem 3.4).
     *
     * <p>Under this bound, numerical solutions of y′ = λ(t, y) y with real λ ≤ 0 grow by a factor of at most 3.83. The
     * bound applies to the ratios of every BDF2 or BDF3 step. Every BDF3 step must also have non-negative
     * {@link #bdf3Weights}.
     */
    public static double bdf3() {
        return ETA;
    }

    /**
     * Returns the weights that express a variable-step BDF3 step for y′ = 0 as a linear combination of BDF1, BDF2 and
     * BDF3 steps. Those three steps are taken at the constant step ratio given by {@link #bdf3}. The weights add up to
     * 1.
     *
     * <p>If both ratios are at most {@link #bdf3}, only the weight of BDF1 can be negative. That weight is non-negative
     * if, in addition, the newer ratio is at most 0.8186; for equal steps it is only just non-negative. At larger
     * ratios, the weight of BDF2 can be negative.
     *
     * @param olderRatio the ratio of the second of the formula's three step sizes to the first
     * @param newerRatio the ratio of the third, newest step size to the second
     * @return a new array with the weights of BDF1, BDF2 and BDF3, in that order
     * @throws IllegalArgumentException if a ratio is not between 1e-3 and 1e3
     */
    public static double[] bdf3Weights(double olderRatio, double newerRatio) {
        double[] given = oldWeights(3, olderRatio, newerRatio);
        double[] third = oldWeights(3, ETA, ETA);
        double a3 = given[0] / third[0];
        double a2 = (given[1] - a3 * third[1]) / oldWeights(2, ETA)[0];
        return new double[] {1 - a2 - a3, a2, a3};
    }

    /** Returns the weights of the back values, oldest first, in the result of a BDF step for y′ = 0. */
    private static double[] oldWeights(int order, double... ratios) {
        double[] alpha = OneLegFormula.bdf(order, ratios).alpha();
        return Arrays.stream(alpha, 0, order)
                .map(value -> -value / alpha[order])
                .toArray();
    }

    /**
     * Computes the BDF3 step ratio bound η by bisection. By Sand's Lemma 3.3, the worst sequence of steps is one
     * infinitely stiff step, two BDF3 steps, and then BDF2 steps forever. η is the constant step ratio at which this
     * sequence maps the constant starting values 1 to the limit −1.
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
