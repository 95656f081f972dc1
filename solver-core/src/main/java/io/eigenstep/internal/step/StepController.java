package io.eigenstep.internal.step;

/** A method's error estimate, and its choice of the next step. */
public interface StepController {
    /** Forgets what it has learnt of the problem, because f may have changed. */
    default void forget() {}

    /** Cuts the history of the {@link Scheme} back to its newest point and the slope there. */
    void startFromTangent(double[] slope, double stepSize);

    /** The step to try next, on the way to the limit. */
    double stepSize(double limit);

    /** A length that the next step must not exceed, not even to land. */
    default double bound() {
        return Double.POSITIVE_INFINITY;
    }

    /** Learns the step that is about to be attempted. */
    default void prepare(double start, double end) {}

    /** Gives the {@link StepAttempt} the error of the step that has been attempted, or returns false if it fails it. */
    boolean assess(double end);

    /** Plans the next step, once the accepted one has been committed. */
    void accepted(double taken, double error);

    /** Plans a retry after a step whose error, above 1, was too large. */
    void rejected(double tried, double error);

    /** Plans a retry after a step that gave no usable result. */
    void failed(double tried);
}
