package io.eigenstep.internal.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Butcher's order conditions, one for each rooted tree, for a formula with exact back values and the condition C(1). A
 * tree t of order n and density γ(t) has the stage weights and the condition
 *
 * <pre>
 * Φᵢ(t) = Σₖ C₁₁[i,k] Φ′ₖ(t) + Σⱼ C₁₂[i,j] ζⱼⁿ/γ(t),      Σₖ γₖ Φ′ₖ(t) + Σⱼ αⱼ ζⱼⁿ/γ(t) = 1/γ(t),
 * </pre>
 *
 * where Φ′(t) is the product of Φ over the branches at its root.
 */
final class RootedTrees {
    /** There are 7,813 trees up to this order. */
    private static final int HIGHEST_ORDER = 12;

    private final Coefficients formula;
    /** By ascending order. */
    private final List<Tree> trees = new ArrayList<>();

    /** Branches are added in the order of the list, so that each tree arises once. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Tree(int order, double density, int lastBranch, double[] slopes, double[] values) {}

    private RootedTrees(Coefficients formula) {
        this.formula = formula;
    }

    /** The order of the formula, as far as the limit and as far as 12. */
    static int order(Coefficients formula, int limit) {
        RootedTrees forest = new RootedTrees(formula);
        int order = 0;
        while (order < Math.min(limit, HIGHEST_ORDER) && forest.growTo(order + 1)) {
            order++;
        }
        return order;
    }

    /** Adds the trees of the next order, and tells whether all their conditions hold. */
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
        double[] slopes = new double[formula.stageCount()];
        Arrays.setAll(slopes, i -> stem.slopes[i] * branch.values[i]);
        return add(order, order * (stem.density / stem.order) * branch.density, index, slopes);
    }

    private boolean add(int order, double density, int lastBranch, double[] slopes) {
        double[] values = new double[slopes.length];
        Arrays.setAll(
                values,
                i -> scaledWeight(formula.stageRows()[i], formula.backRows()[i], order, density, slopes)
                                .value()
                        / density);
        trees.add(new Tree(order, density, lastBranch, slopes, values));
        return scaledWeight(formula.gamma(), formula.alpha(), order, density, slopes)
                .plus(-1)
                .vanishes();
    }

    /** γ(t) Φ(t), for a stage or for the new value. */
    private SimplifyingConditions.Residual scaledWeight(
            double[] ofSlopes, double[] ofBackValues, int order, double density, double[] slopes) {
        return SimplifyingConditions.Residual.of(0)
                .plus(slopes.length, k -> density * ofSlopes[k] * slopes[k])
                .plus(ofBackValues.length, j -> ofBackValues[j] * Math.pow(formula.backNode(j), order));
    }
}
