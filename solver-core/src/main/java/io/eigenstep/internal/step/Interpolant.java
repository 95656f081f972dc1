package io.eigenstep.internal.step;

/** The dense output over one step. Immutable, so it remains valid after the method has taken further steps. */
public interface Interpolant {
    /** Writes into y the state at an elapsed time within the step. */
    void evaluate(double elapsed, double[] y);

    /**
     * Returns the memory that this interpolant occupies, in state vectors, not counting vectors shared with the
     * interpolants of earlier steps.
     */
    double vectors();
}
