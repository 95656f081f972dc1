package io.eigenstep.internal.step;

/** The solution over one step. Immutable. */
public interface Interpolant {
    /** Writes the state at an elapsed time within the step. */
    void evaluate(double elapsed, double[] y);

    /** The memory that it holds beyond what its neighbours do, in states. */
    double vectors();
}
