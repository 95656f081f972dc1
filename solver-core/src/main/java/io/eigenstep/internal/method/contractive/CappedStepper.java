package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.contractivity.CertificateCounters;
import io.eigenstep.internal.step.AdaptiveStepper;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Limits the step size of a method that is not contractive to hρ ≤ 1, where ρ is the radius of the circle condition ‖J
 * + ρI‖ ≤ ρ. The eigenvalues of hJ then lie in the disc |z + 1| ≤ 1. This does not guarantee contractivity, so every
 * step is counted as uncertified. Where the circle condition fails and the run may continue, the step size is not
 * limited.
 */
public final class CappedStepper extends MonitoredStepper {
    /**
     * The limit on hρ, where ρ is the radius of the circle condition ‖J + ρI‖ ≤ ρ. The margin below 1 allows for
     * roundoff error in the times of the step points.
     */
    private static final double JUST_BELOW_ONE = 1 - 1e-8;

    private final AdaptiveStepper stepper;

    public CappedStepper(AdaptiveStepper stepper, StepAttempt attempt) {
        super(stepper, attempt);
        this.stepper = stepper;
    }

    @Override
    public void stepToward(double limit) {
        double radius = radius(limit);
        double finiteRadius = Double.isFinite(radius) ? radius : 0;
        stepper.capAt(JUST_BELOW_ONE / finiteRadius);
        CertificateCounters certificateCounters = circle.certificateCounters();
        certificateCounters.worstRatio = Math.max(certificateCounters.worstRatio, step(limit) * finiteRadius);
        certificateCounters.count(stepper.decidedBy(), false);
    }
}
