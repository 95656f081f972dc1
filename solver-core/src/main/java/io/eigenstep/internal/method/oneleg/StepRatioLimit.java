package io.eigenstep.internal.method.oneleg;

import io.eigenstep.internal.formula.contractivity.ShiftedNorm;
import io.eigenstep.internal.step.BackValues;

/**
 * Computes the largest step size at which a formula of a {@link OneLegMethod} is contractive, given the preceding step
 * sizes.
 *
 * <p>For y′ = λy, a step multiplies the vector of recent solution values by a companion matrix. The step is contractive
 * if that matrix has a norm of at most 1 in {@link ShiftedNorm}, a maximum norm after a change of basis. For real hλ ≤
 * 0, the matrix is a convex combination of those at hλ = 0 and at infinity (Sand 1983, Lemma 3.1). It is therefore
 * enough to check these two.
 */
final class StepRatioLimit {
    /**
     * The allowance for roundoff error in the contractivity test. A step passes if the computed norm of its companion
     * matrix exceeds 1 by no more than this amount.
     */
    private static final double NORM_TOLERANCE = 1e-12;
    /**
     * At order 3, a step with the method's maximum step size ratio may not be contractive, depending on the earlier
     * steps. The largest contractive step size is then approximated from below by this many bisections.
     */
    private static final int BISECTIONS = 6;
    /**
     * The safety factor on the step size limit at order 3, where contractivity is tested numerically. The limit is this
     * fraction of a step size that passed the test, so that a step lengthened by roundoff error is still contractive.
     */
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

    /**
     * Returns the largest contractive step size for the given order after the given step points, or 0 if that order
     * cannot be used for the next step. Every shorter step is also contractive.
     */
    double longestStep(int order, BackValues points) {
        double lastStep = points.time(0) - points.time(1);
        double high = method.maxStepRatio(order) * lastStep;
        if (order <= 2) {
            return high;
        }
        if (lastStep > method.maxStepRatio(order) * (points.time(1) - points.time(2)) / MARGIN) {
            return 0;
        }
        if (isContractive(order, points, high / MARGIN)) {
            return high;
        }
        double low = 0;
        for (int bisection = 0; bisection < BISECTIONS; bisection++) {
            double middle = (low + high) / 2;
            if (isContractive(order, points, middle)) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return MARGIN * low;
    }

    /** Returns true if a next step of the given order and size is contractive for y′ = λy with any real λ ≤ 0. */
    private boolean isContractive(int order, BackValues points, double stepSize) {
        points.grid(order, stepSize, grid);
        method.rule(order).fill(grid, alpha, beta);
        return Math.max(norm.of(order, alpha), norm.of(order, beta)) <= 1 + NORM_TOLERANCE;
    }
}
