package io.eigenstep.internal.step;

/**
 * The formula of a method together with its history: computes a step of a given size and provides dense output.
 * Choosing the step size is left to a {@link StepController}. All times are elapsed times.
 */
public interface Scheme {
    /** Discards the history, and restarts from the state y at the given elapsed time. */
    void restart(double time, double[] y);

    /** Returns the elapsed time at the end of the last committed step. */
    double time();

    /** Returns the state at the end of the last committed step. The caller must not modify the array. */
    double[] state();

    /**
     * Solves the formula's equations for the state at {@code end}, without committing the step. Returns true with the
     * new state in the {@link StepAttempt}, or false with the reason for the failure recorded there.
     */
    boolean attempt(double end);

    /**
     * Adds the state of the last attempt to the history as the newest point, and returns true. Returns false, without
     * advancing, if the final check in {@link StepAttempt#projectAndCheck} rejects the state.
     */
    boolean commit(double end);

    /** Writes into y the dense output at an elapsed time within the last step. */
    void interpolate(double time, double[] y);

    /**
     * Returns the dense output of the last step as an immutable object. The caller must call this method after every
     * step since the last restart, or after none.
     */
    Interpolant saveInterpolant();
}
