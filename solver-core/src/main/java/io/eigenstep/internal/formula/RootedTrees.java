package io.eigenstep.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Determines the order of a multistep Runge-Kutta formula from Butcher's order conditions, one for each rooted tree.
 * The back values (previous solution values) are assumed to be exact, and the formula must satisfy the simplifying
 * condition C(1). For a tree t of order n and density γ(t), the stage weights Φᵢ(t) and the order condition are
 * <pre>
 * Φᵢ(t) = Σₖ C₁₁[i,k] Φ′ₖ(t) + Σⱼ C₁₂[i,j] ζⱼⁿ/γ(t),      Σₖ γₖ Φ′ₖ(t) + Σⱼ αⱼ ζⱼⁿ/γ(t) = 1/γ(t).
 * </pre>
 *
 * <p>Here Φ′ₖ(t) is the product of Φₖ over the subtrees attached to the root of t, and ζⱼ is the time of back value j.
 * As in {@link Coefficients}, C₁₁ and C₁₂ weight the stage derivatives and the back values in the stages, and γₖ and αⱼ
 * weight them in the new value.
 */
final class RootedTrees {
    /** The highest order for which the order conditions are checked. There are 7,813 rooted trees up to this order. */
    private static final int MAX_ORDER = 12;

    private final Coefficients formula;
    /** The rooted trees generated so far, sorted by ascending order (number of vertices). */
    private final List<Tree> trees = new ArrayList<>();

    /**
     * A rooted tree with its elementary weights.
     *
     * @param lastBranch the index in {@link RootedTrees#trees} of the subtree that was attached to the root last;
     *     subtrees are attached by nondecreasing index, so that each tree is generated exactly once
     * @param derivativeWeights the derivative weights Φ′ᵢ(t), one per stage
     * @param values the stage weights Φᵢ(t), one per stage
     */
    @SuppressWarnings("ArrayRecordComponent") // Instances are never compared with equals.
    private record Tree(int order, double density, int lastBranch, double[] derivativeWeights, double[] values) {}

    private RootedTrees(Coefficients formula) {
        this.formula = formula;
    }

    /** Returns the classical order of the formula, capped at {@code limit} and at {@link #MAX_ORDER}. */
    static int order(Coefficients formula, int limit) {
        RootedTrees forest = new RootedTrees(formula);
        int order = 0;
        while (order < Math.min(limit, MAX_ORDER) && forest.growTo(order + 1)) {
            order++;
        }
        return order;
    }

    /**
     * Generates the rooted trees of the given order from those of all lower orders. Returns true if all their order
     * conditions hold, and false as soon as one fails.
     */
    private boolean growTo(int order) {
        int known = trees.size();
        if (order == 1) {
            double[] ones = new double[formula.stageCount()];
            Arrays.fill(ones, 1);
            return add(1, 1, 0, ones);
        }
        for (int k = 0; k < known; k++) {
            Tree stem = trees.get(k);
            for (int m = stem.lastBranch; m < known && stem.order + trees.get(m).order <= order; m++) {
                if (stem.order + trees.get(m).order == order && !graft(stem, m)) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean graft(Tree stem, int index) {
        Tree branch = trees.get(index);
        int order = stem.order + branch.order;
        double[] derivativeWeights = new double[formula.stageCount()];
        Arrays.setAll(derivativeWeights, i -> stem.derivativeWeights[i] * branch.values[i]);
        return add(order, order * (stem.density / stem.order) * branch.density, index, derivativeWeights);
    }

    private boolean add(int order, double density, int lastBranch, double[] derivativeWeights) {
        double[] values = new double[derivativeWeights.length];
        Arrays.setAll(
                values,
                i -> scaledWeight(formula.stageRows()[i], formula.backRows()[i], order, density, derivativeWeights)
                                .value()
                        / density);
        trees.add(new Tree(order, density, lastBranch, derivativeWeights, values));
        return scaledWeight(formula.gamma(), formula.alpha(), order, density, derivativeWeights)
                .plus(-1)
                .vanishes();
    }

    /**
     * Returns the elementary weight of a rooted tree multiplied by the tree's density. The coefficient rows passed in
     * select a stage or the new solution value.
     */
    private SimplifyingConditions.Residual scaledWeight(
            double[] stageCoefficients,
            double[] backCoefficients,
            int order,
            double density,
            double[] derivativeWeights) {
        return SimplifyingConditions.Residual.of(0)
                .plus(derivativeWeights.length, k -> density * stageCoefficients[k] * derivativeWeights[k])
                .plus(backCoefficients.length, j -> backCoefficients[j] * Math.pow(formula.backNode(j), order));
    }
}
