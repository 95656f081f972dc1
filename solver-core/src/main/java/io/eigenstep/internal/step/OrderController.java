package io.eigenstep.internal.step;

/** Chooses the next step size and order of a multistep method, from its estimates of the error at each order. */
public abstract class OrderController implements StepController {
    /** If Newton needs more rounds than this, a new Jacobian or a shorter step is cheaper. */
    public static final int NEWTON_ROUNDS = 4;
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

    private int order = 1;
    private double stepSize;
    private double lastStep;
    private int equalSteps;

    protected abstract int highestOrder();

    /** Makes the scheme use this order. */
    protected abstract void useOrder(int q);

    /** The error that order q would make in steps as long as the last. */
    protected abstract double estimate(int q);

    /** Whether there has been a step since the start, so that the present order has an {@link #estimate}. */
    protected abstract boolean hasEstimate();

    /** The lowest order that is weighed against the present one. */
    protected int lowestCandidate() {
        return Math.max(1, order - 1);
    }

    /** The longest step, up to the wanted one, that stability allows at order q. */
    protected double admit(int q, double wanted) {
        return wanted;
    }

    protected void stepGrew() {}

    public final int order() {
        return order;
    }

    /** Goes on at the given order, from a history that has the points for it. */
    public final void resume(int newOrder, double nextStep) {
        select(newOrder);
        stepSize = nextStep;
        lastStep = nextStep;
    }

    protected final void select(int newOrder) {
        order = newOrder;
        equalSteps = 0;
        useOrder(order);
    }

    /** The step regains its length gradually after one that was cut short to land on a limit. */
    @Override
    public final double stepSize(double limit) {
        return Math.min(stepSize, largestGrowth(order) * lastStep);
    }

    /**
     * Step and order stay as they are for p + 1 steps: the high orders are not zero-stable under faster growth, and
     * would amplify rounding beneath the error test's notice.
     */
    @Override
    public void accepted(double taken, double error) {
        equalSteps = areEqual(taken, lastStep) ? equalSteps + 1 : 1;
        lastStep = taken;
        boolean settled = equalSteps > order;
        boolean alarmed = error > ALARMING_ERROR;
        if (!settled && !alarmed) {
            return;
        }
        int bestOrder = order;
        double best = stepAt(order, SAFETY * Math.max(error, estimate(order)));
        int highest = settled ? Math.min(order + 1, highestOrder()) : order;
        for (int q = lowestCandidate(); q <= highest; q++) {
            double step = q == order ? 0 : stepAt(q, (q > order ? SAFETY_ABOVE : SAFETY) * estimate(q));
            if (step > best) {
                best = step;
                bestOrder = q;
            }
        }
        if (bestOrder != order) {
            select(bestOrder);
        }
        if (settled && best >= LEAST_GROWTH * taken) {
            stepGrew();
            stepSize = best;
        } else if (alarmed || admit(order, taken) < taken) {
            stepSize = admit(order, Math.min(taken, best));
        }
    }

    /** Whether two steps are so alike that a multistep formula hardly notices the change. */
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
        retryWith(tried * (cut > DEEPEST_CUT ? cut : DEEPEST_CUT));
    }

    @Override
    public void failed(double tried) {
        retryWith(CUT_AFTER_FAILURE * tried);
    }

    private void retryWith(double shorter) {
        stepSize = shorter;
        equalSteps = 0;
    }

    private double stepAt(int q, double error) {
        return admit(q, lastStep * Math.min(ratio(q, error), largestGrowth(q)));
    }

    /** The change of step that would bring an error of order q to 1. */
    public static double ratio(int q, double error) {
        return Math.pow(error, -1.0 / (q + 1));
    }

    private static double largestGrowth(int q) {
        return q < 3 ? LOW_ORDER_GROWTH : HIGH_ORDER_GROWTH;
    }

    /** k!. */
    public static double factorial(int k) {
        return k < 2 ? 1 : k * factorial(k - 1);
    }
}
