package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.contractivity.CertificateCounters;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.step.Stepper;

/**
 * Runs the contractive method where the circle condition ‖J + ρI‖ ≤ ρ holds for some ρ. Each step is recorded for the
 * certificate, the run's report on which steps were guaranteed to be contractive.
 *
 * <p>Where the condition fails, no formula can guarantee contractivity. If the user allows steps without that
 * guarantee, this class then switches to a fallback method that is more efficient on stiff problems. Each switch
 * between the two methods is a restart.
 */
public final class CertifiedStepper extends MonitoredStepper {
    /**
     * Where the circle condition ‖J + ρI‖ ≤ ρ holds for no ρ, a non-contractive fallback method takes the steps. The
     * condition is then tested again each time that method has taken this many steps, to see whether the contractive
     * method can resume. Each test costs a Jacobian evaluation.
     */
    private static final int STEPS_BETWEEN_SAMPLES = 20;

    private final Stepper contractive;
    private final Stepper fallback;
    /**
     * Whether no step has been taken since the last restart. The first step after a restart chooses between the
     * contractive and the fallback method.
     */
    private boolean justRestarted;
    /**
     * Whether the contractive method, and not the non-contractive fallback method, was chosen for the steps since the
     * last restart.
     */
    private boolean certifying;
    /**
     * Whether a restart is needed to switch between the contractive and the fallback method, because the circle
     * condition ‖J + ρI‖ ≤ ρ has begun or ceased to hold.
     */
    private boolean needsSwitch;

    private int stepsSinceSample;

    /**
     * Creates a stepper that switches between the contractive method and a fallback.
     *
     * @param fallback takes the steps where the circle condition ‖J + ρI‖ ≤ ρ holds for no ρ; unused if the run must
     *     stop there
     */
    public CertifiedStepper(Stepper contractive, Stepper fallback, StepAttempt attempt) {
        super(contractive, attempt);
        this.contractive = contractive;
        this.fallback = fallback;
    }

    @Override
    public void restart(double[] y) {
        active = contractive;
        super.restart(y);
        justRestarted = true;
        needsSwitch = false;
        stepsSinceSample = 0;
    }

    @Override
    public void stepToward(double limit) {
        if (justRestarted) {
            justRestarted = false;
            certifying = Double.isFinite(radius(limit));
            if (!certifying) {
                fallback.restart(state());
                active = fallback;
            }
        }
        long failures = circle.failures();
        CertificateCounters certificateCounters = circle.certificateCounters();
        // Clear lastOrder to find out whether a contractive formula takes this step, because only such a formula sets
        // it. The value stays 0, and the step counts as having no contractivity guarantee, if the fallback method takes
        // the step or the user supplied its result as a starting value.
        certificateCounters.lastOrder = 0;
        step(limit);
        boolean failed = circle.failures() > failures;
        certificateCounters.count(active.decidedBy(), certificateCounters.lastOrder > 0 && !failed && !needsSwitch);
        if (certifying) {
            needsSwitch = failed;
        } else if (++stepsSinceSample == STEPS_BETWEEN_SAMPLES) {
            stepsSinceSample = 0;
            needsSwitch = Double.isFinite(radius(limit));
        }
    }

    @Override
    public boolean needsRestart() {
        return needsSwitch || active.needsRestart();
    }
}
