package io.eigenstep.internal.step;

import java.util.Arrays;

/**
 * The step and order of formulas that a theorem allows up to some length only, which depends on the order and on the
 * steps before. Each order may go as far as both its accuracy and its bound allow, and the longest such step is
 * planned. A step that comes out shorter, to land or to retry, is taken by the most accurate order whose bound it
 * keeps.
 */
public abstract class BoundedStepController implements StepController {
    /** A new step aims at an error of 1/6. */
    private static final double SAFETY = 6;
    /** The estimates for the orders that were not used are the less certain. */
    private static final double DOUBT = 1.6;
    /** Less growth than this does not pay for the factorization that it brings. */
    private static final double LEAST_GROWTH = 1.2;
    /** A step is not shortened for less error than this, which may be noise that no shorter step would lower. */
    private static final double ALARMING_ERROR = 0.4;

    private static final double LARGEST_GROWTH = 10;
    /** After a failure the step may not grow, and that limit is raised by this factor with each step. */
    private static final double RECOVERY = 1.1;

    /** An error below this disturbs no estimate that matters. */
    private static final double NEGLIGIBLE_ERROR = 0.01;

    private static final double DEEPEST_CUT = 0.1;
    private static final double CUT_AFTER_FAILURE = 0.25;

    /** By order: the error in a step as long as the last, and the longest next step. */
    private final double[] errors;

    private final double[] bounds;
    private final int settlingSteps;
    private int calmSteps;
    private int plannedOrder = 1;
    private int lastOrder;
    private int order = 1;
    private int highestKnown = 1;
    private boolean settling;
    private double lastStep;
    private double stepSize;
    private double bound;
    private double largestGrowth;

    /**
     * Controls the orders up to the given one.
     *
     * @param settlingSteps for estimates that a change of order or step disturbs: how long each is kept after that
     */
    protected BoundedStepController(int highestOrder, int settlingSteps) {
        this.settlingSteps = settlingSteps;
        errors = new double[highestOrder + 1];
        bounds = new double[highestOrder + 1];
    }

    /** The highest order for whose {@link #estimate} there are points. */
    protected abstract int highestEstimate();

    /** The error that order q would make in steps as long as the last. */
    protected abstract double estimate(int q);

    /** The longest next step of order q. It is infinite for order 1, and may be 0 or less. */
    protected abstract double longestStep(int q);

    /** Makes the scheme use this order. */
    protected abstract void useOrder(int q);

    /** Whether a step keeps a bound, but for the rounding of its times. */
    public static boolean keeps(double start, double end, double bound) {
        double step = end - start;
        return step - bound <= Math.min(1e-6 * step, 1e-11 * step + 4 * Math.ulp(end));
    }

    /** That of the step in hand. */
    protected final int order() {
        return order;
    }

    /** Goes on at order 1. */
    protected final void begin(double firstStep) {
        highestKnown = 1;
        plannedOrder = 1;
        largestGrowth = LARGEST_GROWTH;
        stepSize = firstStep;
        lastStep = firstStep;
        bound = Double.POSITIVE_INFINITY;
        Arrays.fill(errors, 0);
    }

    @Override
    public double stepSize(double limit) {
        return stepSize;
    }

    @Override
    public final double bound() {
        return bound;
    }

    @Override
    public final void prepare(double start, double end) {
        double ratio = (end - start) / lastStep;
        boolean asPlanned = OrderController.areEqual(end - start, Math.min(stepSize, bound));
        order = asPlanned && keeps(start, end, bound) ? plannedOrder : 1;
        for (int q = order + 1; q <= highestKnown && !(asPlanned && settling); q++) {
            if (keeps(start, end, bounds[q]) && errors[q] * Math.pow(ratio, q - order) <= errors[order]) {
                order = q;
            }
        }
        useOrder(order);
    }

    @Override
    public final void accepted(double taken, double error) {
        calmSteps = order == lastOrder && OrderController.areEqual(taken, lastStep) ? calmSteps + 1 : 0;
        lastOrder = order;
        lastStep = taken;
        highestKnown = Math.min(highestEstimate(), errors.length - 1);
        for (int q = 1; q <= highestKnown; q++) {
            errors[q] = q == order ? Math.max(error, estimate(q)) : DOUBT * estimate(q);
            bounds[q] = longestStep(q);
        }
        settling = calmSteps < settlingSteps && error > NEGLIGIBLE_ERROR && bounds[order] > taken / 2;
        plannedOrder = order;
        for (int q = highestKnown; q >= 1 && !settling; q--) {
            if (Math.min(wanted(q), bounds[q]) > Math.min(wanted(plannedOrder), bounds[plannedOrder])) {
                plannedOrder = q;
            }
        }
        stepSize = wanted(plannedOrder);
        bound = bounds[plannedOrder];
        largestGrowth = Math.min(RECOVERY * largestGrowth, LARGEST_GROWTH);
    }

    /** The step that accuracy allows at order q. */
    private double wanted(int q) {
        double ratio = OrderController.ratio(q, SAFETY * errors[q]);
        if (q == order && errors[q] < ALARMING_ERROR && (settling || ratio < LEAST_GROWTH)) {
            return lastStep;
        }
        return lastStep * (ratio > DEEPEST_CUT ? Math.min(ratio, largestGrowth) : DEEPEST_CUT);
    }

    @Override
    public final void rejected(double tried, double error) {
        double cut = OrderController.ratio(order, SAFETY * error);
        stepSize = tried * (cut > DEEPEST_CUT ? cut : DEEPEST_CUT);
    }

    @Override
    public final void failed(double tried) {
        stepSize = CUT_AFTER_FAILURE * tried;
        largestGrowth = 1;
    }
}
