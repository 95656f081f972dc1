package io.eigenstep.internal.jacobian;

/** Where the Jacobian is taken. The arrays belong to Newton's iteration, which keeps them current. */
public final class BasePoint {
    final double[] state;

    /** f at the state. */
    final double[] slope;

    double time;
    double stepSize;

    public BasePoint(double[] state, double[] slope) {
        this.state = state;
        this.slope = slope;
    }

    /** Sets the time of the point, and the length of the step that the Jacobian is to serve. */
    public void place(double time, double stepSize) {
        this.time = time;
        this.stepSize = stepSize;
    }
}
