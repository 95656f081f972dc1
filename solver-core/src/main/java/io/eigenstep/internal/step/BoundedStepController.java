package io.eigenstep.internal.step;

import java.util.Arrays;

/**
 * Performs step size selection and order selection for formulas whose contractivity or stability is proved only up to a
 * bound on the step size. The bound depends on the order and on the previous steps.
 *
 * <p>For each order, the candidate step size is the smaller of its bound and the step size that accuracy allows. The
 * order with the largest candidate is planned. The actual step may be shorter, to end on a breakpoint or target time or
 * after a rejection. Such a step uses the most accurate order whose bound it satisfies.
 */
public abstract class BoundedStepController implements StepController {
    /**
     * The safety factor on the error estimate: a new step size aims at a local error of the tolerance divided by this
     * factor.
     */
    private static final double SAFETY = 6;
    /**
     * Order selection compares the local error estimates of all available orders. The estimates of orders other than
     * the current one are multiplied by this factor, because they are less reliable.
     */
    private static final double OTHER_ORDER_PENALTY = 1.6;
    /**
     * At an unchanged order, the step size is increased only if the error estimate allows growth by at least this
     * ratio. A smaller increase would not repay the cost of the new factorization.
     */
    private static final double MIN_GROWTH = 1.2;
    /**
     * At an unchanged order, an error estimate below this fraction of the tolerance causes no reduction of the step
     * size. So small an estimate may be noise that no reduction would lower.
     */
    private static final double REDUCTION_THRESHOLD = 0.4;

    /** The largest ratio of a new step size to the last one. */
    private static final double MAX_GROWTH = 10;
    /**
     * A step without a usable result, such as a Newton convergence failure, lowers the largest allowed ratio of
     * consecutive step sizes to 1. Each accepted step then multiplies that limit by this factor, up to
     * {@link #MAX_GROWTH}.
     */
    private static final double GROWTH_RECOVERY = 1.1;

    /**
     * A change of order or step size disturbs the error estimates of some methods, so both may be held for a few steps
     * afterwards. They are not held if the local error is at most this fraction of the tolerance.
     */
    private static final double NEGLIGIBLE_ERROR = 0.01;

    /** The smallest ratio of a new step size to the last one that an error estimate may cause. */
    private static final double MIN_STEP_RATIO = 0.1;
    /**
     * The ratio of the new step size to the failed one after a step that gave no usable result, such as a Newton
     * convergence failure.
     */
    private static final double STEP_RATIO_AFTER_FAILURE = 0.25;

    /**
     * For each order, the estimated local error of a step as long as the last one, relative to the tolerance. The
     * entries for orders other than that of the last accepted step include the {@link #OTHER_ORDER_PENALTY}.
     */
    private final double[] errors;

    /** For each order, the largest size of the next step that contractivity or stability allows. */
    private final double[] bounds;

    private final int holdSteps;
    /** The number of consecutive accepted steps without a change of order or a significant change of step size. */
    private int unchangedSteps;

    private int plannedOrder = 1;
    private int lastOrder;
    private int order = 1;
    /**
     * The highest order that may be chosen for the next step. The arrays {@code errors} and {@code bounds} are valid up
     * to this order.
     */
    private int highestKnown = 1;
    /**
     * Whether the order is kept and the step size may not grow, because a recent change of either has disturbed the
     * error estimates. A large error can still reduce the step size.
     */
    private boolean holding;

    private double lastStep;
    private double stepSize;
    private double bound;
    /** The current limit on the ratio of a new step size to the last one; see {@link #GROWTH_RECOVERY}. */
    private double maxGrowth;

    /** The order set by {@link #preferOrder}. */
    private int preferredOrder = 1;

    /**
     * Creates a controller for the orders 1 to {@code highestOrder}.
     *
     * @param holdSteps the number of steps for which order and step size are normally held after a change, which
     *     disturbs some error estimates; 0 for none. A negligible error or a much lower step size bound ends the hold,
     *     and a large error still reduces the step size.
     */
    protected BoundedStepController(int highestOrder, int holdSteps) {
        this.holdSteps = holdSteps;
        errors = new double[highestOrder + 1];
        bounds = new double[highestOrder + 1];
    }

    /** Returns the highest order for which the history has enough points to compute an {@link #estimate}. */
    protected abstract int highestEstimate();

    /**
     * Returns the estimated local error, relative to the tolerance, that order q would make with the last step size.
     */
    protected abstract double estimate(int q);

    /**
     * Returns the largest size allowed for the next step at order q. It is infinite for order 1, and may be zero or
     * negative if no step of order q is allowed.
     */
    protected abstract double longestStep(int q);

    /** Makes the scheme use order q for the next step attempt. */
    protected abstract void useOrder(int q);

    /**
     * Returns true if the step from {@code start} to {@code end} is no longer than {@code bound}, allowing for roundoff
     * error in the two times.
     */
    public static boolean isWithinBound(double start, double end, double bound) {
        double step = end - start;
        return step - bound <= Math.min(1e-6 * step, 1e-11 * step + 4 * Math.ulp(end));
    }

    /** Returns the order of the current step attempt. */
    protected final int order() {
        return order;
    }

    /** Restarts the controller at order 1 with the given step size, and discards its error estimates. */
    protected final void begin(double firstStep) {
        highestKnown = 1;
        plannedOrder = 1;
        maxGrowth = MAX_GROWTH;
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
    public final void preferOrder(int lowest) {
        preferredOrder = lowest;
    }

    @Override
    public final double bound() {
        return bound;
    }

    @Override
    public final void prepare(double start, double end) {
        double ratio = (end - start) / lastStep;
        boolean asPlanned = StepAndOrderController.areEqual(end - start, Math.min(stepSize, bound));
        order = asPlanned && isWithinBound(start, end, bound) ? plannedOrder : 1;
        for (int q = order + 1; q <= highestKnown && !(asPlanned && holding); q++) {
            if (isWithinBound(start, end, bounds[q])
                    && (q <= preferredOrder || errors[q] * Math.pow(ratio, q - order) <= errors[order])) {
                order = q;
            }
        }
        useOrder(order);
    }

    @Override
    public final void accepted(double taken, double error) {
        unchangedSteps =
                order == lastOrder && StepAndOrderController.areEqual(taken, lastStep) ? unchangedSteps + 1 : 0;
        lastOrder = order;
        lastStep = taken;
        highestKnown = Math.min(highestEstimate(), errors.length - 1);
        for (int q = 1; q <= highestKnown; q++) {
            errors[q] = q == order ? Math.max(error, estimate(q)) : OTHER_ORDER_PENALTY * estimate(q);
            bounds[q] = longestStep(q);
        }
        holding = unchangedSteps < holdSteps && error > NEGLIGIBLE_ERROR && bounds[order] > taken / 2;
        plannedOrder = order;
        for (int q = highestKnown; q >= 1 && !holding; q--) {
            if (Math.min(accuracyLimitedStep(q), bounds[q])
                    > Math.min(accuracyLimitedStep(plannedOrder), bounds[plannedOrder])) {
                plannedOrder = q;
            }
        }
        stepSize = accuracyLimitedStep(plannedOrder);
        bound = bounds[plannedOrder];
        maxGrowth = Math.min(GROWTH_RECOVERY * maxGrowth, MAX_GROWTH);
    }

    /**
     * Returns the next step size that accuracy allows at order q, within the limits on growth and reduction. The
     * contractivity or stability bound from {@link #longestStep} is not applied.
     */
    private double accuracyLimitedStep(int q) {
        double ratio = StepAndOrderController.ratio(q, SAFETY * errors[q]);
        if (q == order && errors[q] < REDUCTION_THRESHOLD && (holding || ratio < MIN_GROWTH)) {
            return lastStep;
        }
        return lastStep * (ratio > MIN_STEP_RATIO ? Math.min(ratio, maxGrowth) : MIN_STEP_RATIO);
    }

    @Override
    public final void rejected(double tried, double error) {
        double cut = StepAndOrderController.ratio(order, SAFETY * error);
        stepSize = tried * (cut > MIN_STEP_RATIO ? cut : MIN_STEP_RATIO);
    }

    @Override
    public final void failed(double tried) {
        stepSize = STEP_RATIO_AFTER_FAILURE * tried;
        maxGrowth = 1;
    }
}
