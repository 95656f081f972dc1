package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.contractivity.CircleConditionMonitor;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.step.Stepper;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * The base class of steppers that monitor the circle condition ‖J + ρI‖ ≤ ρ, from which contractive step sizes follow,
 * and delegate the steps to another stepper. Subclasses record each step in the counters of the contractivity
 * certificate.
 */
abstract class MonitoredStepper implements Stepper {
    final CircleConditionMonitor circle;
    /** The stepper to which steps and dense output are currently delegated. */
    Stepper active;

    private final ErrorNorm norm;

    MonitoredStepper(Stepper first, StepAttempt attempt) {
        this.circle = attempt.circle();
        this.norm = attempt.run().norm();
        this.active = first;
    }

    @Override
    public void restart(double[] y) {
        circle.restart();
        active.restart(y);
    }

    /**
     * Returns the radius ρ of the circle condition ‖J + ρI‖ ≤ ρ at the current state. Returns infinity if no ρ
     * satisfies the condition and the run may continue regardless.
     *
     * @param limit the elapsed time of the next breakpoint or target time
     */
    final double radius(double limit) {
        circle.setSpan(limit);
        norm.updateWeights(state());
        return circle.radiusAt(elapsed(), state());
    }

    /** Takes one step towards {@code limit} with the active stepper, and returns the step size. */
    final double step(double limit) {
        double start = elapsed();
        circle.setSpan(limit);
        active.stepToward(limit);
        return elapsed() - start;
    }

    @Override
    public final double elapsed() {
        return active.elapsed();
    }

    @Override
    public final double[] state() {
        return active.state();
    }

    @Override
    public final void interpolate(double elapsed, double[] y) {
        active.interpolate(elapsed, y);
    }

    @Override
    public final Interpolant saveInterpolant() {
        return active.saveInterpolant();
    }
}
