package io.eigenstep.internal.method.oneleg;

import io.eigenstep.internal.formula.contractivity.ShiftedNorm;
import io.eigenstep.internal.step.BackValues;

/**
 * How much a step of a {@link OneLegMethod} family may grow. For real hλ ≤ 0 its companion matrix is a convex
 * combination of those at 0 and at infinity (Sand, Lemma 3.1), so it is enough that these two have norm 1.
 */
final class StepRatioLimit {
    private static final double ROUNDING = 1e-12;
    private static final int BISECTIONS = 6;
    /** A ratio that was searched for stays this far inside, for a step that rounding lengthens. */
    private static final double MARGIN = 0.999;

    private final OneLegMethod method;
    private final ShiftedNorm norm;
    private final double[] grid;
    private final double[] alpha;
    private final double[] beta;

    StepRatioLimit(OneLegMethod method) {
        this.method = method;
        this.norm = new ShiftedNorm(method.shift, method.dimension);
        this.grid = new double[method.highestOrder() + 1];
        this.alpha = new double[grid.length];
        this.beta = new double[grid.length];
    }

    /** The longest step of an order after the given points. Every shorter one is contractive too. */
    double longestStep(int order, BackValues points) {
        double lastStep = points.time(0) - points.time(1);
        double high = method.largestRatio(order) * lastStep;
        if (order <= 2) {
            return high;
        }
        if (lastStep > method.largestRatio(order) * (points.time(1) - points.time(2)) / MARGIN) {
            return 0;
        }
        if (admits(order, points, high / MARGIN)) {
            return high;
        }
        double low = 0;
        for (int bisection = 0; bisection < BISECTIONS; bisection++) {
            double middle = (low + high) / 2;
            if (admits(order, points, middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return MARGIN * low;
    }

    private boolean admits(int order, BackValues points, double stepSize) {
        points.grid(order, stepSize, grid);
        method.rule(order).fill(grid, alpha, beta);
        return Math.max(norm.of(order, alpha), norm.of(order, beta)) <= 1 + ROUNDING;
    }
}
