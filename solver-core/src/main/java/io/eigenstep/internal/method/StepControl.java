package io.eigenstep.internal.method;

import io.eigenstep.internal.system.ErrorNorm;

/** Chooses the next step size and order from the differences in the {@link History}. */
final class StepControl {
    /** A new step aims at an error of 1/6, so that it can stay as it is for a while. */
    private static final double SAFETY = 6;

    /** The estimate for the order above is the least certain. */
    private static final double SAFETY_ABOVE = 1.6 * SAFETY;

    /** Less growth than this does not pay for the factorization that it brings. */
    private static final double LEAST_GROWTH = 1.4;

    /** An accepted step with this error is shortened, to forestall a rejection. */
    private static final double ALARMING_ERROR = 0.7;

    private static final double LOW_ORDER_GROWTH = 10;
    private static final double HIGH_ORDER_GROWTH = 3;

    /** Steps within this ratio count as equal. */
    private static final double EQUAL_RATIO = 1.15;

    private static final double DEEPEST_CUT = 0.1;
    private static final double CUT_AFTER_FAILURE = 0.25;

    private final Family family;
    private final int highestOrder;
    private final History history;
    private final ErrorNorm norm;
    private final StabilityGuard guard;
    private int order = 1;
    private double stepSize;
    private double lastStep;
    private int equalSteps;

    StepControl(Family family, int highestOrder, History history, ErrorNorm norm, StabilityGuard guard) {
        this.family = family;
        this.highestOrder = highestOrder;
        this.history = history;
        this.norm = norm;
        this.guard = guard;
    }

    /** Goes back to order 1. */
    void restart(double firstStep) {
        order = 1;
        stepSize = firstStep;
        lastStep = firstStep;
        equalSteps = 0;
    }

    Formula formula() {
        return family.formula(order);
    }

    /** The step to try next. It regains its length gradually after one that was cut short to land on a limit. */
    double stepSize() {
        return Math.min(stepSize, largestGrowth(order) * lastStep);
    }

    /**
     * Plans the next step, once the accepted one has joined the history. Step and order stay as they are for p + 1
     * steps: the high orders are not zero-stable under faster growth, and would amplify rounding beneath the error
     * test's notice.
     */
    void accepted(double taken, double error) {
        boolean equal = taken < EQUAL_RATIO * lastStep && lastStep < EQUAL_RATIO * taken;
        equalSteps = equal ? equalSteps + 1 : 1;
        lastStep = taken;
        guard.observe(order, history.difference(order + 1));
        boolean settled = equalSteps > order;
        boolean alarmed = error > ALARMING_ERROR;
        if (!settled && !alarmed) {
            return;
        }

        int bestOrder = order;
        double best = stepAt(order, SAFETY * Math.max(error, estimate(order)));
        // Past a mode's stability boundary the neighbouring order may be no better, while an A-stable one is.
        int lowest = guard.knowsMode() ? 1 : Math.max(1, order - 1);
        int highest = settled ? Math.min(order + 1, highestOrder) : order;
        for (int q = lowest; q <= highest; q++) {
            double step = q == order ? 0 : stepAt(q, (q > order ? SAFETY_ABOVE : SAFETY) * estimate(q));
            if (step > best) {
                best = step;
                bestOrder = q;
            }
        }
        if (bestOrder != order) {
            order = bestOrder;
            equalSteps = 0;
        }
        if (settled && best >= LEAST_GROWTH * taken) {
            guard.stepGrew();
            stepSize = best;
        } else if (alarmed || guard.admit(formula(), taken) < taken) {
            stepSize = guard.admit(formula(), Math.min(taken, best));
        }
    }

    /** Plans a retry after a step whose error, above 1, was too large. */
    void rejected(double tried, double error) {
        double cut = ratio(order, SAFETY * error);
        boolean comparable = order > 1 && history.highestDifference() > order;
        if (comparable && ratio(order - 1, SAFETY * estimate(order - 1)) > ratio(order, SAFETY * estimate(order))) {
            order--;
        }
        retryWith(tried * (cut > DEEPEST_CUT ? cut : DEEPEST_CUT));
    }

    /** Plans a retry after a step that gave no usable result. */
    void failed(double tried) {
        retryWith(CUT_AFTER_FAILURE * tried);
    }

    private void retryWith(double shorter) {
        stepSize = shorter;
        equalSteps = 0;
    }

    /** The error that order q would make in steps as long as the last: constant · (q + 1)! · ‖Sq₊₁‖. */
    private double estimate(int q) {
        double factor = family.formula(q).errorConstant();
        for (int k = 2; k <= q + 1; k++) {
            factor *= k;
        }
        return factor * norm.of(history.difference(q + 1));
    }

    private double stepAt(int q, double error) {
        return guard.admit(family.formula(q), lastStep * Math.min(ratio(q, error), largestGrowth(q)));
    }

    /** The change of step that would bring an error of order q to 1. */
    private static double ratio(int q, double error) {
        return Math.pow(error, -1.0 / (q + 1));
    }

    private static double largestGrowth(int q) {
        return q < 3 ? LOW_ORDER_GROWTH : HIGH_ORDER_GROWTH;
    }
}
