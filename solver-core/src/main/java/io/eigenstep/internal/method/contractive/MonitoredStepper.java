package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.contractivity.CircleConditionMonitor;
import io.eigenstep.internal.step.Interpolant;
import io.eigenstep.internal.step.StepAttempt;
import io.eigenstep.internal.step.Stepper;
import io.eigenstep.internal.tolerance.ErrorNorm;

/** A stepper that asks for ρ, has another take the step, and enters that in the ledger. */
abstract class MonitoredStepper implements Stepper {
    final CircleConditionMonitor circle;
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

    /** ρ where the run stands. */
    final double radius(double limit) {
        circle.aimAt(limit);
        norm.weighBy(state());
        return circle.radiusAt(elapsed(), state());
    }

    /** Has the active stepper take a step, and returns its length. */
    final double step(double limit) {
        double start = elapsed();
        circle.aimAt(limit);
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
    public final Interpolant keep() {
        return active.keep();
    }
}
