package io.eigenstep.internal.step;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import org.jspecify.annotations.Nullable;

/**
 * Wraps a stepper for a DAE of index 2 or 3, and avoids very short steps just before a breakpoint or target time.
 *
 * <p>A step of size h removes the remaining constraint error, and in doing so changes the velocities by that error
 * divided by h. A very short remaining interval is therefore covered by extrapolation instead: from the last step's
 * interpolant or, directly after a restart, linearly along the derivative.
 */
public final class HighIndexStepper implements Stepper {
    /**
     * The largest distance over which the last step's interpolant is extrapolated in place of a very short step, as a
     * fraction of the last step size. Over that distance the interpolant is about as accurate as within the step.
     */
    private static final double MAX_EXTRAPOLATION = 0.05;

    /**
     * Directly after a restart, a very short step is replaced by extrapolation along y′ if two quantities are at most
     * this multiple of √rtol. One is the relative change of the state. The other is the ratio of the distance to the
     * last step size, which must also be at most {@link #MAX_EXTRAPOLATION}.
     */
    private static final double LINEAR_EXTRAPOLATION_FACTOR = 10;

    private final Stepper method;
    private final InitialStep initialStep;
    private final RunContext run;
    private final double[] derivative;
    private final double[] state;
    private @Nullable Interpolant savedInterpolant;
    private double lastStep;
    private double elapsed;

    public HighIndexStepper(Stepper method, InitialStep initialStep, RunContext run) {
        this.method = method;
        this.initialStep = initialStep;
        this.run = run;
        this.derivative = new double[run.size()];
        this.state = new double[run.size()];
    }

    @Override
    public void restart(double[] y) {
        method.restart(y);
        elapsed = 0;
    }

    @Override
    public void stepToward(double limit) {
        double from = method.elapsed();
        if (from > 0 ? limit - from <= MAX_EXTRAPOLATION * lastStep : canExtrapolateLinearly(limit)) {
            elapsed = limit;
            return;
        }
        method.stepToward(limit);
        elapsed = method.elapsed();
        lastStep = elapsed - from;
        savedInterpolant = null;
    }

    /**
     * Returns true if linear extrapolation from the restart state is accurate enough to reach the limit, and in that
     * case leaves y′ in {@code derivative}. The relative error of the extrapolation is taken to be the square of the
     * relative change of the state.
     */
    private boolean canExtrapolateLinearly(double limit) {
        double root = Math.sqrt(run.norm().relative());
        if (limit > Math.min(LINEAR_EXTRAPOLATION_FACTOR * root, MAX_EXTRAPOLATION) * lastStep) {
            return false;
        }
        run.norm().updateWeights(method.state());
        initialStep.derivative(0, method.state(), lastStep, derivative);
        run.norm().scaleHighIndexWeights(limit);
        return root * limit * run.norm().of(derivative) <= LINEAR_EXTRAPOLATION_FACTOR;
    }

    @Override
    public boolean needsRestart() {
        return method.elapsed() > 0 && method.needsRestart();
    }

    @Override
    public double elapsed() {
        return elapsed;
    }

    @Override
    public double[] state() {
        interpolate(elapsed, state);
        return state;
    }

    @Override
    public void interpolate(double time, double[] y) {
        if (method.elapsed() > 0) {
            method.interpolate(time, y);
        } else {
            Vectors.copy(method.state(), y);
            Vectors.addScaled(time, derivative, y);
        }
    }

    @Override
    public Interpolant saveInterpolant() {
        if (method.elapsed() == 0) {
            return new LagrangeInterpolant(
                    new double[] {0, elapsed}, new double[][] {method.state().clone(), state().clone()});
        }
        if (savedInterpolant == null) {
            savedInterpolant = method.saveInterpolant();
        }
        return savedInterpolant;
    }
}
