package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.contractivity.CertificateCounters;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.step.Stepper;

/**
 * Contractive steps where the circle condition holds. Where it fails and the user allows that, no formula can keep the
 * promise, and another method does better at a stiff problem. Each change between the two is a restart.
 */
public final class CertifiedStepper extends MonitoredStepper {
    /** The condition is asked again after this many uncertified steps. Each time costs a Jacobian. */
    private static final int STEPS_BETWEEN_SAMPLES = 20;

    private final Stepper contractive;
    private final Stepper fallback;
    private boolean fresh;
    private boolean certifying;
    private boolean outOfPlace;
    private int stepsSinceSample;

    /** The fallback is used only if the {@link StepAttempt#circle watch} lets the run go on. */
    public CertifiedStepper(Stepper contractive, Stepper fallback, StepAttempt attempt) {
        super(contractive, attempt);
        this.contractive = contractive;
        this.fallback = fallback;
    }

    @Override
    public void restart(double[] y) {
        active = contractive;
        super.restart(y);
        fresh = true;
        outOfPlace = false;
        stepsSinceSample = 0;
    }

    @Override
    public void stepToward(double limit) {
        if (fresh) {
            fresh = false;
            certifying = Double.isFinite(radius(limit));
            if (!certifying) {
                fallback.restart(state());
                active = fallback;
            }
        }
        long failures = circle.failures();
        CertificateCounters certificateCounters = circle.certificateCounters();
        // It stays 0 if no formula takes the step, because the user has given its result.
        certificateCounters.lastOrder = 0;
        step(limit);
        boolean failed = circle.failures() > failures;
        certificateCounters.count(active.decidedBy(), certificateCounters.lastOrder > 0 && !failed && !outOfPlace);
        if (certifying) {
            outOfPlace = failed;
        } else if (++stepsSinceSample == STEPS_BETWEEN_SAMPLES) {
            stepsSinceSample = 0;
            outOfPlace = Double.isFinite(radius(limit));
        }
    }

    @Override
    public boolean needsRestart() {
        return outOfPlace || active.needsRestart();
    }
}
