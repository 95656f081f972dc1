package io.eigenstep.internal.jacobian;

/** Where the Jacobian is taken. The arrays belong to Newton's iteration, which keeps them current. */
public final class BasePoint {
    double[] state = {};
    /** f at the state. */
    double[] slope = {};

    double time;
    double stepSize;

    /** Sets the point, and the length of the step that the Jacobian is to serve. */
    public void place(double time, double stepSize, double[] state, double[] slope) {
        this.time = time;
        this.stepSize = stepSize;
        this.state = state;
        this.slope = slope;
    }
}
