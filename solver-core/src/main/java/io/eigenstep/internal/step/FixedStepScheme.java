package io.eigenstep.internal.step;

/**
 * A {@link Scheme} that the {@link FixedStepper} can run on a grid of equal steps, with starting values supplied from
 * outside.
 */
public interface FixedStepScheme extends Scheme {
    /** Returns the number of starting values that the formula needs in addition to the initial state. */
    int startingValues();

    /**
     * Returns the number of starting steps to compute when the user supplies no starting values. It may exceed
     * {@link #startingValues} if accurate dense output needs more points.
     */
    default int startingSteps() {
        return startingValues();
    }

    /**
     * Returns true if the formula can take the step to {@code end} without evaluating f before elapsed time zero or
     * beyond {@code limit}. If the result is false, the adaptive method that computes the starting values takes the
     * step instead.
     *
     * @param whole whether the step has the full fixed step size
     */
    default boolean canStep(double end, double limit, boolean whole) {
        return true;
    }

    /**
     * Appends to the history a point that was computed elsewhere, such as a starting value. The state y is used as
     * given.
     */
    void seed(double time, double[] y);
}
