package io.eigenstep.internal.step;

/**
 * Performs step size selection and order selection for a variable-order multistep method, from local error estimates at
 * the current order and the orders near it. The order that allows the largest next step is chosen. Subclasses supply
 * the estimates and any stability limit.
 *
 * <p>The step size stays constant for several steps at a time. While the error estimates are rising, the control is
 * therefore predictive: it follows their trend, and chooses the step size that will be ideal in the middle of the next
 * such stretch. Falling estimates are not extrapolated, because they often turn and cause rejections.
 */
public abstract class StepAndOrderController implements StepController {
    /**
     * The limit on Newton iterations in one solve with a variable step size; Radau IIA and Li's methods have higher
     * limits of their own. If more are needed, a new Jacobian or a smaller step size is cheaper. Extra iterations may
     * be allowed when a factorization from another step size is reused.
     */
    public static final int MAX_NEWTON_ITERATIONS = 4;
    /**
     * The safety factor on the error estimate: a new step size aims at a local error of the tolerance divided by this
     * factor, so that it can stay constant for several steps.
     */
    private static final double SAFETY = 7;
    /**
     * The safety factor on the error estimate for the next higher order. It is larger than {@link #SAFETY}, the factor
     * for the other orders, because that estimate is the least reliable.
     */
    private static final double HIGHER_ORDER_SAFETY = 1.2 * SAFETY;
    /**
     * The smallest ratio by which the step size is increased. A smaller increase would not repay the cost of the new
     * factorization.
     */
    private static final double MIN_GROWTH = 1.4;
    /**
     * If an accepted step has a local error above this fraction of the tolerance, the step size or the order is reduced
     * at once to prevent a rejection.
     */
    private static final double REDUCTION_THRESHOLD = 0.7;

    /**
     * The step size is also reduced when the local error rises past this fraction of the tolerance at a constant step
     * size, so that a few steps do not make most of the global error. An error that stays above it may be noise, which
     * a smaller step would not lower. One that follows a change of the step size is usually transient.
     */
    private static final double EARLY_REDUCTION_THRESHOLD = 0.25;

    /** The largest ratio of a new step size to the last one at orders 1 and 2. */
    private static final double LOW_ORDER_GROWTH = 10;
    /** The largest ratio of a new step size to the last one at orders 3 and above. */
    private static final double HIGH_ORDER_GROWTH = 3;
    /** Two step sizes count as equal if the ratio of the larger to the smaller is below this value. */
    private static final double EQUAL_RATIO = 1.15;

    /** The smallest ratio of the new step size to the rejected one after an error test failure. */
    private static final double MIN_STEP_RATIO = 0.1;
    /**
     * The ratio of the new step size to the failed one after a step that gave no usable result, such as a Newton
     * convergence failure.
     */
    private static final double STEP_RATIO_AFTER_FAILURE = 0.25;

    /** The weight of the latest step in the moving average that gives the trend of the ideal step size. */
    private static final double TREND_WEIGHT = 0.25;

    /**
     * The largest change of the logarithm of the ideal step size in one step that enters its trend. Larger changes come
     * from noise or from a zero of the error estimate.
     */
    private static final double MAX_TREND = 0.3;

    /** Error estimates below this fraction of the tolerance are too noisy to show a trend. */
    private static final double NEGLIGIBLE_ERROR = 1e-10;

    private int order = 1;
    private double stepSize;
    private double lastStep;
    /**
     * The number of consecutive accepted steps of nearly equal size since the last change of order or step rejection.
     * The step size and the order may increase only when this count exceeds the order.
     */
    private int equalSteps;

    /** The average change per step of the logarithm of the step size that would give a constant local error. */
    private double trend;

    /** The error estimate of the last accepted step, or 0 if there has been none at the current order. */
    private double lastEstimate;

    /** Whether the error of the last accepted step was within {@link #EARLY_REDUCTION_THRESHOLD}. */
    private boolean wasErrorLow;

    /** The order set by {@link #preferOrder}. Above 1, it also suspends the stability limit, which enforces damping. */
    private int preferredOrder = 1;

    protected abstract int highestOrder();

    /** Makes the scheme use order q for the following steps. */
    protected abstract void useOrder(int q);

    /**
     * Returns the estimated local error, relative to the tolerance, that order q would make with the last step size.
     */
    protected abstract double estimate(int q);

    /** Returns the {@link #estimate} for the current order, directly after a step of that order was accepted. */
    protected double estimateOfAcceptedStep() {
        return estimate(order);
    }

    /**
     * Returns true if a step has been accepted since the last start, so that an {@link #estimate} exists for the
     * current order.
     */
    protected abstract boolean hasEstimate();

    /**
     * Returns the lowest order that is considered as an alternative to the current one. The default is one order lower,
     * but at least 1.
     */
    protected int lowestCandidate() {
        return Math.max(1, order - 1);
    }

    /**
     * Returns the largest step size, at most {@code wanted}, that stability allows at order q. The default
     * implementation imposes no limit.
     */
    protected double limitByStability(int q, double wanted) {
        return wanted;
    }

    /** Called when the controller increases the step size. The default implementation does nothing. */
    protected void stepGrew() {}

    @Override
    public final void preferOrder(int lowest) {
        preferredOrder = Math.min(lowest, highestOrder());
    }

    public final int order() {
        return order;
    }

    /**
     * Continues at the given order and step size. The scheme's history must already hold enough points for that order.
     */
    public final void resume(int newOrder, double nextStep) {
        select(newOrder);
        trend = 0;
        stepSize = nextStep;
        lastStep = nextStep;
    }

    /** Switches to the given order, and restarts the count of equal steps. */
    protected final void select(int newOrder) {
        order = newOrder;
        equalSteps = 0;
        lastEstimate = 0;
        useOrder(order);
    }

    /**
     * Returns the planned step size, limited to the largest allowed growth over the last step. After a step that was
     * shortened to end on a breakpoint or target time, the step size therefore recovers gradually.
     */
    @Override
    public final double stepSize(double limit) {
        return Math.min(stepSize, maxGrowth(order) * lastStep);
    }

    /**
     * Selects the next step size and order after an accepted step. At order p, neither is increased until p + 1 equal
     * steps have been taken, but a large error can reduce either one earlier. Under faster growth the high orders are
     * not zero-stable, and would amplify roundoff error without the error test detecting it.
     */
    @Override
    public void accepted(double taken, double error) {
        double estimate = estimateOfAcceptedStep() + NEGLIGIBLE_ERROR;
        updateTrend(taken, estimate);
        equalSteps = areEqual(taken, lastStep) ? equalSteps + 1 : 1;
        lastStep = taken;
        boolean mayIncrease = equalSteps > order;
        boolean mayReduceEarly = wasErrorLow && equalSteps > 1;
        boolean mustReduce = error > (mayReduceEarly ? EARLY_REDUCTION_THRESHOLD : REDUCTION_THRESHOLD);
        wasErrorLow = error <= EARLY_REDUCTION_THRESHOLD;
        // The estimates for the other orders are costly and change slowly, so they are skipped in every second step.
        if (!mustReduce && (!mayIncrease || (equalSteps - order) % 2 == 0)) {
            return;
        }
        if (preferredOrder > 1 && !mustReduce) {
            if (order < preferredOrder) {
                select(order + 1);
            }
            stepSize = taken * Math.min(ratio(order, SAFETY * Math.max(error, estimate)), maxGrowth(order));
            return;
        }
        int bestOrder = order;
        double lead = trend < 0 ? Math.exp(trend * (order + 1) / 2) : 1;
        double best = stepAt(order, SAFETY * Math.max(error, estimate), lead);
        int highest = mayIncrease ? Math.min(order + 1, highestOrder()) : order;
        for (int q = lowestCandidate(); q <= highest; q++) {
            double step = q == order ? 0 : stepAt(q, (q > order ? HIGHER_ORDER_SAFETY : SAFETY) * estimate(q), lead);
            if (step > best) {
                best = step;
                bestOrder = q;
            }
        }
        if (bestOrder != order) {
            select(bestOrder);
        }
        if (mayIncrease && best >= MIN_GROWTH * taken) {
            stepGrew();
            stepSize = best;
        } else if (mustReduce || limitByStability(order, taken) < taken) {
            stepSize = limitByStability(order, Math.min(taken, best));
        }
    }

    private void updateTrend(double taken, double estimate) {
        if (lastEstimate > 0) {
            double change = Math.log(lastEstimate / estimate) / (order + 1);
            change += areEqual(taken, lastStep) ? taken / lastStep - 1 : Math.log(taken / lastStep);
            trend += TREND_WEIGHT
                    * ((change < -MAX_TREND ? -MAX_TREND : change < MAX_TREND ? change : MAX_TREND) - trend);
        }
        lastEstimate = estimate;
    }

    /** Returns true if two step sizes are close enough for a multistep formula to treat the step size as constant. */
    public static boolean areEqual(double step, double other) {
        return step < EQUAL_RATIO * other && other < EQUAL_RATIO * step;
    }

    @Override
    public void rejected(double tried, double error) {
        double cut = ratio(order, SAFETY * error);
        boolean comparable = order > 1 && hasEstimate();
        if (comparable && ratio(order - 1, SAFETY * estimate(order - 1)) > ratio(order, SAFETY * estimate(order))) {
            select(order - 1);
        }
        retryWith(tried * (cut > MIN_STEP_RATIO ? cut : MIN_STEP_RATIO));
    }

    @Override
    public void failed(double tried) {
        retryWith(STEP_RATIO_AFTER_FAILURE * tried);
    }

    private void retryWith(double shorter) {
        stepSize = shorter;
        equalSteps = 0;
    }

    /**
     * Returns the next step size at order q, within the limits on growth and stability.
     *
     * @param error the local error estimate at order q relative to the tolerance, already multiplied by the safety
     *     factor
     * @param lead the factor by which the ideal step size is expected to shrink while the new one is in use
     */
    private double stepAt(int q, double error, double lead) {
        return limitByStability(q, lastStep * Math.min(lead * ratio(q, error), maxGrowth(q)));
    }

    /**
     * Returns error^(−1/(q + 1)), the step size ratio that would bring the local error of a formula of order q to 1.
     */
    public static double ratio(int q, double error) {
        return Math.pow(error, -1.0 / (q + 1));
    }

    private static double maxGrowth(int q) {
        return q < 3 ? LOW_ORDER_GROWTH : HIGH_ORDER_GROWTH;
    }

    /** Returns the factorial k!. */
    public static double factorial(int k) {
        return k < 2 ? 1 : k * factorial(k - 1);
    }
}
