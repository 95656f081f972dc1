package io.eigenstep.internal.step;

/**
 * The local error estimation, step size selection and, for a variable-order method, order selection that belong to one
 * {@link Scheme}. The {@link AdaptiveStepper} calls the controller before and after each step attempt.
 */
public interface StepController {
    /**
     * Discards any information gathered about the problem, such as a stability limit. Called at a restart, where f may
     * have changed.
     */
    default void reset() {}

    /**
     * Starts the method from a single point: reduces the history of the {@link Scheme} to its newest state and the
     * given derivative there, and sets the next step size.
     */
    void startFromDerivative(double[] derivative, double stepSize);

    /**
     * Returns the step size to try next. The caller shortens the step if it would pass {@code limit}, the elapsed time
     * beyond which f must not be evaluated.
     */
    double stepSize(double limit);

    /**
     * Returns a strict upper bound on the size of the next step, which must not be exceeded even to end exactly on a
     * breakpoint or target time. The default is infinity.
     */
    default double bound() {
        return Double.POSITIVE_INFINITY;
    }

    /**
     * Asks a variable-order method to raise its order to {@code lowest} as soon as it can, and to stay at or above it.
     * Low orders damp a growing mode that is too small to show in their error estimates. A value of 1 ends the request.
     */
    default void preferOrder(int lowest) {}

    /**
     * Called with the actual interval of a step just before it is attempted, so that the controller can choose a
     * suitable order.
     */
    default void prepare(double start, double end) {}

    /**
     * Estimates the local error of the attempted step, and stores it in the {@link StepAttempt}. Returns false, with a
     * failure recorded there, if no valid estimate can be computed.
     */
    boolean estimateError(double end);

    /**
     * Chooses the next step size after a step has been accepted and committed.
     *
     * @param taken the size of the accepted step
     * @param error its local error estimate, relative to the tolerance
     */
    void accepted(double taken, double error);

    /**
     * Chooses a smaller step size after a step has failed the error test.
     *
     * @param tried the size of the rejected step
     * @param error its local error estimate relative to the tolerance, which is above 1 or NaN
     */
    void rejected(double tried, double error);

    /**
     * Chooses a smaller step size after a step of size {@code tried} gave no usable result, for example because the
     * Newton iteration did not converge.
     */
    void failed(double tried);
}
