package io.eigenstep.internal.step;

/** A method's formula and its past, without any rule for the step size. Times are elapsed ones. */
public interface Scheme {
    /** Drops all history and stands at y. */
    void restart(double time, double[] y);

    /** The end of the last step. */
    double time();

    /** The state there. The caller leaves the array as it is. */
    double[] state();

    /** Solves for the state at {@code end}, and leaves it or the failure in the {@link StepAttempt}. */
    boolean attempt(double end);

    /** Makes that state the newest point, unless the trial refuses it. */
    boolean commit(double end);

    /** See {@link Stepper#interpolate}. */
    void interpolate(double time, double[] y);

    /** See {@link Stepper#keep}. */
    Interpolant keep();
}
