package io.eigenstep.internal.switching;

/**
 * Limits the number of samples of the dense output that a run spends on switches that are not held. In a large model
 * with many kinks, some are always near their thresholds, and examining all of them would cost more than the steps.
 */
final class SampleBudget {
    /** The number of samples that each step earns in a model of any size. */
    private static final double MIN_PER_STEP = 0.5;

    /** Each step earns further samples: this number divided by the total number of components and switches. */
    private static final double WORK_PER_STEP = 2000;

    /** The number of samples earned by a step that is cut short, which shows that the search is needed. */
    private static final double PER_CUT = 300;

    /** The number of samples with which a run starts, and the largest number that it can save up or owe. */
    private static final double RESERVE = 4000;

    private final double perStep;
    private double left = RESERVE;

    /** Creates a budget for a model with the given total number of components and switches. */
    SampleBudget(int size) {
        this.perStep = MIN_PER_STEP + WORK_PER_STEP / size;
    }

    boolean isAvailable() {
        return left > 0;
    }

    void spend(double samples) {
        left = Math.max(-RESERVE, Math.min(RESERVE, left - samples));
    }

    void earnForStep() {
        spend(-perStep);
    }

    void earnForCut() {
        spend(-PER_CUT);
    }
}
