package io.eigenstep.internal.jacobian;

/**
 * The point (t, y) at which the Jacobian is evaluated, with f there and the step size. The arrays are not copied: they
 * belong to the caller, usually the Newton iteration, which keeps them up to date.
 */
public final class BasePoint {
    double[] state = {};
    /** The right-hand side f at {@link #time} and {@link #state}. */
    double[] rhs = {};

    double time;
    double stepSize;
    /**
     * If positive, the absolute increment of central differences, the same for all components. Zero selects one-sided
     * differences.
     */
    double centralIncrement;
    /**
     * For each row of the Jacobian, the largest gap between a central and a one-sided difference quotient, which
     * measures the nonlinearity of f. Accumulated only when central differences are used.
     */
    double[] nonlinearity = {};

    /**
     * Sets the evaluation point, without copying the arrays.
     *
     * @param stepSize the size of the step in which the Jacobian will be used
     * @param rhs the right-hand side f at {@code time} and {@code state}
     */
    public void set(double time, double stepSize, double[] state, double[] rhs) {
        this.time = time;
        this.stepSize = stepSize;
        this.state = state;
        this.rhs = rhs;
    }
}
