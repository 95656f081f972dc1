package io.eigenstep;

import io.eigenstep.internal.formula.contractivity.LinearMultistepFormula;
import io.eigenstep.internal.formula.contractivity.OptimalMethods;
import io.eigenstep.internal.formula.contractivity.SandFormula;
import io.eigenstep.internal.problem.Arguments;
import java.util.Arrays;
import java.util.Optional;

/**
 * A linear multistep formula Σ αⱼyⱼ = h Σ βⱼfⱼ and its contractivity threshold factors. The factors are defined in H.
 * W. J. Lenferink, Math. Comp. 56 (1991). The sums run over j = 0..k, from the oldest point to the new one, and h is
 * the newest step size.
 *
 * <p>Suppose that f satisfies a {@link CircleCondition} with radius ρ, and let S be the {@link #threshold}. Then a step
 * with hρ ≤ S is contractive: the distance between two numerical solutions after the step is at most their largest
 * distance at the preceding k points.
 *
 * <p>Instances are immutable; arrays that are passed in or returned are copied.
 */
public final class LinearMultistep {
    private static final int MAX_STEPS = 30;
    private static final int MAX_OPTIMAL_ORDER = 10;
    /**
     * The tolerance of the check that the coefficients αⱼ of y in a user's formula add up to 0: the largest accepted
     * |Σαⱼ|, as a fraction of Σ|αⱼ|.
     */
    private static final double SUM_TOLERANCE = 1e-9;

    private final LinearMultistepFormula formula;

    private LinearMultistep(LinearMultistepFormula formula) {
        this.formula = formula;
    }

    /**
     * Creates a k-step formula from its coefficients.
     *
     * @param alpha the coefficients α₀..αₖ of y, oldest first
     * @param beta the coefficients β₀..βₖ of f, oldest first
     * @throws IllegalArgumentException if the arrays differ in length or have fewer than 2 entries, an entry is not
     *     finite, αₖ is not positive, or the αⱼ do not add up to 0 to nine digits
     */
    public static LinearMultistep of(double[] alpha, double[] beta) {
        Arguments.require(
                alpha.length >= 2 && alpha.length == beta.length,
                "alpha and beta must both have k + 1 entries, at least 2, not %d and %d",
                alpha.length,
                beta.length);
        Arrays.stream(alpha).forEach(value -> Arguments.requireFinite(value, "alpha"));
        Arrays.stream(beta).forEach(value -> Arguments.requireFinite(value, "beta"));
        double leading = alpha[alpha.length - 1];
        Arguments.require(leading > 0, "the last alpha, of the newest point, must be positive, not %s", leading);
        Arguments.require(
                Math.abs(Arrays.stream(alpha).sum())
                        <= SUM_TOLERANCE * Arrays.stream(alpha).map(Math::abs).sum(),
                "the alphas must add up to 0, to nine digits");
        return new LinearMultistep(new LinearMultistepFormula(alpha.clone(), beta.clone()));
    }

    /**
     * Returns the constant-step formula that is contractive for the largest step sizes, among the k-step formulas of
     * order at least p. That is, it has the largest {@link #threshold} factor, which Lenferink calls S(k, p). The
     * coefficient of the new y is normalized to 1. Roundoff error never makes the formula's threshold exceed the true
     * S(k, p).
     *
     * @param steps the number of steps k, from 1 to 30
     * @param order the order p, from 1 to 10
     * @return the formula, or empty if no such formula has a positive threshold
     * @throws IllegalArgumentException if k or p is out of range
     */
    public static Optional<LinearMultistep> optimal(int steps, int order) {
        requireSteps(steps);
        Arguments.require(order >= 1 && order <= MAX_OPTIMAL_ORDER, "the order must be from 1 to 10, not %d", order);
        return OptimalMethods.forThreshold(steps, order).map(LinearMultistep::new);
    }

    /**
     * Returns a constant-step formula that has the largest {@link #linearThreshold} factor, R(k, p), among the k-step
     * formulas of order at least p. Only the cases that Lenferink solved are available.
     *
     * @param steps the number of steps k, from 1 to 30
     * @param order the order p: 1 or 2 with any k, 3 with k ≥ 2, 4 with k ≥ 4, or 6 with k ≥ 9
     * @throws IllegalArgumentException for any other k and p
     */
    public static LinearMultistep optimalForLinear(int steps, int order) {
        requireSteps(steps);
        if (order == 3 && steps >= 2) {
            return new LinearMultistep(OptimalMethods.forLinearThresholdOfOrderThree(steps));
        }
        Arguments.require(
                order == 1 || ((order == 2 || order == 4 || order == 6) && steps >= order * order / 4),
                "R(k, p) is known for p = 1 and 2, p = 3 with k >= 2, p = 4 with k >= 4 and p = 6 with k >= 9,"
                        + " but not for k = %d and p = %d",
                steps,
                order);
        // In these cases, the formula with the largest threshold factor also has the largest threshold factor for
        // linear problems (Lenferink's Theorem 4.3).
        return optimal(steps, order).orElseThrow();
    }

    /**
     * Returns Sand's variable-step formula, which attains the given order on any grid. The source is J. Sand, report
     * DAIMI PB-164 (1983), Lemma 2.2. The formula uses y and f at the given grid points, except that a formula of odd
     * order does not use f at point 0. The coefficient of the new y is normalized to 1. The formula's
     * {@link #threshold} is what Sand calls the radius of the step.
     *
     * @param order the order p, at least 1
     * @param nodes the indices of the ⌈(p + 2)/2⌉ grid points to use, strictly increasing from 0 to the number of steps
     *     k, with k ≤ 30
     * @param stepRatios the ratio of each step size to the preceding one, oldest first: k − 1 values, or none for equal
     *     steps
     * @throws IllegalArgumentException if the arguments violate these requirements, a ratio is not between 1e-3 and
     *     1e3, or the step sizes differ so much that the coefficients are not finite in double precision
     */
    public static LinearMultistep sand(int order, int[] nodes, double... stepRatios) {
        Arguments.require(order >= 1, "the order must be at least 1, not %d", order);
        long count = (order + 3L) / 2;
        Arguments.require(nodes.length == count, "order %d takes %d nodes, not %d", order, count, nodes.length);
        Arguments.require(
                nodes[0] == 0
                        && Arrays.equals(
                                nodes, Arrays.stream(nodes).sorted().distinct().toArray()),
                "the nodes must ascend from 0, unlike %s",
                Arrays.toString(nodes));
        int steps = nodes[nodes.length - 1];
        requireSteps(steps);
        LinearMultistepFormula formula = new SandFormula(order, nodes).on(StepGrid.of(steps, stepRatios));
        Arguments.require(
                Arrays.stream(formula.alpha()).allMatch(Double::isFinite),
                "the steps differ too much for the coefficients to be held in doubles");
        return new LinearMultistep(formula);
    }

    private static void requireSteps(int steps) {
        Arguments.require(steps >= 1 && steps <= MAX_STEPS, "the number of steps must be from 1 to 30, not %d", steps);
    }

    /** Returns a copy of the coefficients α₀..αₖ of y, oldest first. */
    public double[] alpha() {
        return formula.alpha().clone();
    }

    /** Returns a copy of the coefficients β₀..βₖ of f, oldest first. */
    public double[] beta() {
        return formula.beta().clone();
    }

    /**
     * Returns the threshold factor S, such that steps with hρ ≤ S are contractive under a {@link CircleCondition} with
     * radius ρ. It is computed exactly from the stored coefficients {@link #alpha αⱼ} of y and {@link #beta βⱼ} of f,
     * and then rounded down.
     *
     * @return the minimum of −αⱼ/βⱼ over the past points j with βⱼ &gt; 0, or positive infinity if there are none. The
     *     result is 0 instead if a past point has a positive αⱼ, or if any βⱼ is negative.
     */
    public double threshold() {
        return formula.threshold();
    }

    /**
     * Returns the threshold factor R for linear problems y′ = Ay with constant A. On such problems, steps with hρ ≤ R
     * are contractive under a {@link CircleCondition} with radius ρ.
     *
     * <p>Like the general {@link #threshold}, R is the minimum of −αⱼ/βⱼ, where αⱼ and βⱼ are the coefficients of y and
     * f. The sign condition is weaker: at a past point j, βⱼ need only be at least αⱼβₖ/αₖ, where k is the new point. R
     * is therefore never below the general threshold.
     */
    public double linearThreshold() {
        return formula.linearThreshold();
    }

    /** Returns a human-readable line with the number of steps and the two threshold factors. */
    @Override
    public String toString() {
        return "a " + formula.steps() + "-step formula with S = " + threshold() + " and R = " + linearThreshold();
    }
}
