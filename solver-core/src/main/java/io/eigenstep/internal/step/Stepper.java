package io.eigenstep.internal.step;

import io.eigenstep.internal.contractivity.CertificateCounters;

/** A method as the integrator sees it: a step and an interpolant, both in elapsed time. */
public interface Stepper {
    /** Drops all history and stands at y, at elapsed time zero. */
    void restart(double[] y);

    /**
     * Takes one accepted step, which ends at {@code limit} or before it, and never evaluates f beyond it.
     *
     * @throws io.eigenstep.internal.problem.StepFailureException if there is no such step; only a restart can follow
     */
    void stepToward(double limit);

    /** Whether the last step has left a history from which the method cannot safely go on. */
    default boolean needsRestart() {
        return false;
    }

    /** What decided the length of the last step. */
    default CertificateCounters.Limit decidedBy() {
        return CertificateCounters.Limit.OTHER;
    }

    /** The end of the last step. */
    double elapsed();

    /** The state there. The caller leaves the array as it is. */
    double[] state();

    /** Writes the state at a time within the last step. */
    void interpolate(double elapsed, double[] y);

    /** The last step's interpolant, for keeping. A caller keeps either every step since the restart, or none. */
    Interpolant keep();
}
