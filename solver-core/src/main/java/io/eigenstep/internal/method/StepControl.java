package io.eigenstep.internal.method;

import io.eigenstep.internal.system.ErrorNorm;

/** Chooses the next step size and order from the differences in the {@link History}. */
final class StepControl {
    /** A new step aims at an error of 1/6, so that it can stay as it is for a while. */
    private static final double SAFETY = Double.parseDouble(System.getProperty("safety", "6"));

    /** The estimate for the order above is the least certain. */
    private static final double SAFETY_ABOVE = 1.6 * SAFETY;

    /** Less growth than this does not pay for the factorization that it brings. */
    private static final double LEAST_GROWTH = Double.parseDouble(System.getProperty("grow", "1.5"));

    /** An accepted step with this error is shortened, to forestall a rejection. */
    private static final double ALARMING_ERROR = Double.parseDouble(System.getProperty("alarm", "0.7"));

    private static final double LOW_ORDER_GROWTH = 10;
    private static final double HIGH_ORDER_GROWTH = 3;

    /** The formulas are not zero-stable under steady growth, so equal steps come between two increases. */
    private static final int EQUAL_STEPS_BEFORE_GROWTH = 2;

    /** Steps within this ratio count as equal. */
    private static final double EQUAL_RATIO = 1.15;

    private static final double DEEPEST_CUT = 0.1;
    private static final double MILDEST_CUT = 0.9;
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
    private int stepsAtOrder;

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
        stepsAtOrder = 0;
    }

    Formula formula() {
        return family.formula(order);
    }

    /** The step to try next. It regains its length gradually after one that was cut short to land on a limit. */
    double stepSize() {
        return Math.min(stepSize, largestGrowth(order) * lastStep);
    }

    /** Plans the next step, once the accepted one has joined the history. */
    void accepted(double taken, double error) {
        boolean equal = taken < EQUAL_RATIO * lastStep && lastStep < EQUAL_RATIO * taken;
        equalSteps = equal ? equalSteps + 1 : 1;
        stepsAtOrder++;
        lastStep = taken;
        guard.observe(order, history.difference(order + 1));
        boolean alarmed = error > ALARMING_ERROR;
        if (equalSteps < EQUAL_STEPS_BEFORE_GROWTH && !alarmed) {
            return;
        }

        int bestOrder = order;
        double best = stepAt(order, SAFETY * Math.max(error, estimate(order)));
        boolean settled = Math.min(equalSteps, stepsAtOrder) > order;
        if (settled || alarmed) {
            int lowest = guard.knowsMode() ? 1 : Math.max(1, order - 1);
            int highest = settled && history.highestDifference() > order + 1 ? order + 1 : order;
            for (int candidate = lowest; candidate <= Math.min(highest, highestOrder); candidate++) {
                double step = candidate == order
                        ? 0
                        : stepAt(candidate, (candidate > order ? SAFETY_ABOVE : SAFETY) * estimate(candidate));
                if (step > best) {
                    best = step;
                    bestOrder = candidate;
                }
            }
        }
        adopt(bestOrder, best, alarmed);
    }

    private void adopt(int bestOrder, double best, boolean alarmed) {
        if (best >= LEAST_GROWTH * lastStep) {
            guard.stepGrew();
            stepSize = best;
            changeOrder(bestOrder);
            return;
        }
        if (bestOrder < order || Boolean.getBoolean("up")) {
            changeOrder(bestOrder);
        }
        double admitted = guard.admit(formula(), lastStep);
        if (alarmed || admitted < lastStep) {
            stepSize = Math.min(admitted, best);
        }
    }

    /** Plans a retry after a step whose error, above 1, was too large. */
    void rejected(double tried, double error) {
        double best = tried * Math.pow(SAFETY * error, -1.0 / (order + 1));
        if (order > 1 && history.highestDifference() >= order) {
            // The history does not know the trouble ahead. Assume that it raises the lower order's error as much.
            double below = lastStep * Math.pow(SAFETY * estimate(order - 1), -1.0 / order);
            if (history.highestDifference() > order
                    && below > lastStep * Math.pow(SAFETY * estimate(order), -1.0 / (order + 1))) {
                changeOrder(order - 1);
            }
        }
        retryWith(best > DEEPEST_CUT * tried ? Math.min(best, MILDEST_CUT * tried) : DEEPEST_CUT * tried);
    }

    /** Plans a retry after a step that gave no usable result. */
    void failed(double tried) {
        retryWith(CUT_AFTER_FAILURE * tried);
    }

    private void retryWith(double shorter) {
        stepSize = shorter;
        equalSteps = 0;
    }

    private void changeOrder(int newOrder) {
        if (newOrder != order) {
            order = newOrder;
            stepsAtOrder = 0;
        }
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
        double ratio = Math.min(Math.pow(error, -1.0 / (q + 1)), largestGrowth(q));
        return guard.admit(family.formula(q), ratio * lastStep);
    }

    private static double largestGrowth(int q) {
        return q < 3 ? LOW_ORDER_GROWTH : HIGH_ORDER_GROWTH;
    }
}
