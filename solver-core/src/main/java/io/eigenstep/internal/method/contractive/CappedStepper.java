package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.method.AdaptiveStepper;
import io.eigenstep.internal.method.Trial;
import io.eigenstep.internal.system.Ledger;

/**
 * Holds the steps of a method that is not contractive to hρ ≤ 1. The eigenvalues of hJ then lie in the disk |z + 1| ≤
 * 1, but no step is certified.
 */
public final class CappedStepper extends WatchedStepper {
    /** Leaves room for the rounding of the times. */
    private static final double JUST_BELOW_ONE = 1 - 1e-8;

    private final AdaptiveStepper stepper;

    public CappedStepper(AdaptiveStepper stepper, Trial trial) {
        super(stepper, trial);
        this.stepper = stepper;
    }

    @Override
    public void stepToward(double limit) {
        double radius = radius(limit);
        double known = Double.isFinite(radius) ? radius : 0;
        stepper.capAt(JUST_BELOW_ONE / known);
        Ledger ledger = circle.ledger();
        ledger.worstRatio = Math.max(ledger.worstRatio, step(limit) * known);
        ledger.count(stepper.decidedBy(), false);
    }
}
