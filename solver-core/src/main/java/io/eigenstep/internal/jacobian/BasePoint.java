package io.eigenstep.internal.jacobian;

/** Where the Jacobian is taken. The arrays belong to Newton's iteration, which keeps them current. */
public final class BasePoint {
    double[] state = {};
    /** f at the state. */
    double[] slope = {};

    double time;
    double stepSize;
    /** If positive, differences are central and move every component by this much. */
    double centralIncrement;
    /** Central differences raise each row's entry to the most by which they differ from a one-sided difference. */
    double[] bends = {};

    /** Sets the point, and the length of the step that the Jacobian is to serve. */
    public void place(double time, double stepSize, double[] state, double[] slope) {
        this.time = time;
        this.stepSize = stepSize;
        this.state = state;
        this.slope = slope;
    }
}
