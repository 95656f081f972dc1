package io.eigenstep.internal.step;

/** A {@link Scheme} of one order that can be started on a grid of equal steps. */
public interface FixedStepScheme extends Scheme {
    /** How many states after the first the formula needs. */
    int startingValues();

    /** How many are computed where the caller gives none. More may be needed for an accurate interpolant. */
    default int startingSteps() {
        return startingValues();
    }

    /**
     * Whether the formula can take a step, without evaluating f before time zero or beyond the limit.
     *
     * @param whole whether the step has the length of those before it
     */
    default boolean canStep(double end, double limit, boolean whole) {
        return true;
    }

    /** Takes the next point as it is given. */
    void seed(double time, double[] y);
}
