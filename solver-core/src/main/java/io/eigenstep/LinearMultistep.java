package io.eigenstep;

import io.eigenstep.internal.formula.contractivity.LinearMultistepFormula;
import io.eigenstep.internal.formula.contractivity.OptimalMethods;
import io.eigenstep.internal.formula.contractivity.SandFormula;
import io.eigenstep.internal.problem.Arguments;
import java.util.Arrays;
import java.util.Optional;

/**
 * A linear multistep formula Σ αⱼyⱼ = h Σ βⱼfⱼ, for j = 0..k from the oldest point, and its threshold factors from H.
 * W. J. Lenferink, Math. Comp. 56 (1991). h is the newest step.
 *
 * <p>If f meets a {@link CircleCondition} with the radius ρ, a step with hρ ≤ S is contractive: it leaves two solutions
 * no farther apart than they were at the worst of the last k points. Immutable, and arrays are copied on the way in and
 * out.
 */
public final class LinearMultistep {
    private static final int MOST_STEPS = 30;
    private static final int HIGHEST_OPTIMAL_ORDER = 10;
    /** The share of Σ|αⱼ| by which Σαⱼ may miss zero. */
    private static final double ROUNDING = 1e-9;

    private final LinearMultistepFormula formula;

    private LinearMultistep(LinearMultistepFormula formula) {
        this.formula = formula;
    }

    /**
     * The formula with the given α₀..αₖ and β₀..βₖ.
     *
     * @throws IllegalArgumentException unless both have the same length, at least 2, all are finite, αₖ is positive,
     *     and the α add up to 0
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
                        <= ROUNDING * Arrays.stream(alpha).map(Math::abs).sum(),
                "the alphas must add up to 0, to nine digits");
        return new LinearMultistep(new LinearMultistepFormula(alpha.clone(), beta.clone()));
    }

    /**
     * A formula for equal steps whose {@link #threshold} is S(k, p), the largest among those of k steps and at least
     * order p; empty if none has a positive one. It has αₖ = 1. Its threshold is never above the true S(k, p).
     *
     * @throws IllegalArgumentException unless 1 ≤ k ≤ 30 and 1 ≤ p ≤ 10
     */
    public static Optional<LinearMultistep> optimal(int steps, int order) {
        requireSteps(steps);
        Arguments.require(
                order >= 1 && order <= HIGHEST_OPTIMAL_ORDER, "the order must be from 1 to 10, not %d", order);
        return OptimalMethods.forThreshold(steps, order).map(LinearMultistep::new);
    }

    /**
     * Likewise, a formula whose {@link #linearThreshold} is R(k, p).
     *
     * @throws IllegalArgumentException unless 1 ≤ k ≤ 30, and the case is one that Lenferink settles: orders 1 and 2,
     *     order 3 with k ≥ 2, order 4 with k ≥ 4, or order 6 with k ≥ 9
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
        // Theorem 4.3.
        return optimal(steps, order).orElseThrow();
    }

    /**
     * The formula of J. Sand, report DAIMI PB-164 (1983), Lemma 2.2, which has its order on any grid. It uses y and f
     * at the given nodes, but at an odd order no f at node 0. It has αₖ = 1, and its {@link #threshold} is Sand's
     * radius of this step.
     *
     * @param nodes (p + 2)/2 of them, rounded up, ascending from 0 to k ≤ 30
     * @param stepRatios each step over the one before it, oldest first: k − 1 of them, or none for equal steps
     * @throws IllegalArgumentException if those do not fit together, or a ratio lies outside 1e-3 to 1e3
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
        Arguments.require(steps >= 1 && steps <= MOST_STEPS, "the number of steps must be from 1 to 30, not %d", steps);
    }

    /** α₀..αₖ. */
    public double[] alpha() {
        return formula.alpha().clone();
    }

    /** β₀..βₖ. */
    public double[] beta() {
        return formula.beta().clone();
    }

    /**
     * S: the least −αⱼ/βⱼ over the old points with βⱼ &gt; 0, or infinity if there is none. It is 0 if an old α is
     * positive or any β is negative. It is exact for {@link #alpha} and {@link #beta} as they are, and rounded down.
     */
    public double threshold() {
        return formula.threshold();
    }

    /**
     * R, which takes the place of S for f = Ay with a constant A. It is the same minimum, but an old βⱼ may be as low
     * as αⱼβₖ/αₖ. So R ≥ S.
     */
    public double linearThreshold() {
        return formula.linearThreshold();
    }

    /** A line for a person. */
    @Override
    public String toString() {
        return "a " + formula.steps() + "-step formula with S = " + threshold() + " and R = " + linearThreshold();
    }
}
