package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.contractivity.CertificateCounters;
import io.eigenstep.internal.step.AdaptiveStepper;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Holds the steps of a method that is not contractive to hρ ≤ 1. The eigenvalues of hJ then lie in the disk |z + 1| ≤
 * 1, but no step is certified.
 */
public final class CappedStepper extends MonitoredStepper {
    /** Leaves room for the rounding of the times. */
    private static final double JUST_BELOW_ONE = 1 - 1e-8;

    private final AdaptiveStepper stepper;

    public CappedStepper(AdaptiveStepper stepper, StepAttempt attempt) {
        super(stepper, attempt);
        this.stepper = stepper;
    }

    @Override
    public void stepToward(double limit) {
        double radius = radius(limit);
        double known = Double.isFinite(radius) ? radius : 0;
        stepper.capAt(JUST_BELOW_ONE / known);
        CertificateCounters certificateCounters = circle.certificateCounters();
        certificateCounters.worstRatio = Math.max(certificateCounters.worstRatio, step(limit) * known);
        certificateCounters.count(stepper.decidedBy(), false);
    }
}
