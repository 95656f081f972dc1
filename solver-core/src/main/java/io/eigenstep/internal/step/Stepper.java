package io.eigenstep.internal.step;

import io.eigenstep.internal.contractivity.CertificateCounters;

/**
 * An integration method as the driver uses it: takes one accepted step at a time and provides dense output over that
 * step. All times are elapsed times, counted from the last restart.
 */
public interface Stepper {
    /** Discards the history, and restarts from the state y at elapsed time zero. */
    void restart(double[] y);

    /**
     * Takes one accepted step that ends at or before the elapsed time {@code limit}, without evaluating f beyond that
     * limit.
     *
     * @throws io.eigenstep.internal.problem.StepFailureException if no step can be taken; the stepper must then be
     *     restarted before further use
     */
    void stepToward(double limit);

    /**
     * Returns true if the method cannot safely continue from its history after the last step, and must be restarted
     * first.
     */
    default boolean needsRestart() {
        return false;
    }

    /**
     * Returns what limited the size of the last step: accuracy, the step size bound for contractivity, or something
     * else. The run's contractivity report counts the steps of each kind.
     */
    default CertificateCounters.Limit decidedBy() {
        return CertificateCounters.Limit.OTHER;
    }

    /** Returns the elapsed time at the end of the last step. */
    double elapsed();

    /** Returns the state at the end of the last step. The caller must not modify the array. */
    double[] state();

    /** Writes into y the dense output at an elapsed time within the last step. */
    void interpolate(double elapsed, double[] y);

    /**
     * Returns the dense output of the last step as an immutable object. The caller must call this method after every
     * step since the last restart, or after none.
     */
    Interpolant saveInterpolant();
}
