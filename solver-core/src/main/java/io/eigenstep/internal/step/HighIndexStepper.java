package io.eigenstep.internal.step;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a system of index 2 or 3 from taking a very short step to land on a limit. Such a step would mend what is left
 * of the constraints' error within its length h, and so change the velocities by that error over h. The way is covered
 * without a step instead: on the last step's polynomial, or after a restart, on the tangent.
 */
public final class HighIndexStepper implements Stepper {
    /** So far beyond its step, as a share of it, a polynomial is about as good as within. */
    private static final double REACH = 0.05;

    /** The same for the tangent, over the root of the relative tolerance. */
    private static final double TANGENT_REACH = 10;

    private final Stepper method;
    private final InitialStep initialStep;
    private final RunContext run;
    private final double[] slope;
    private final double[] state;
    private @Nullable Interpolant kept;
    private double lastStep;
    private double elapsed;

    public HighIndexStepper(Stepper method, InitialStep initialStep, RunContext run) {
        this.method = method;
        this.initialStep = initialStep;
        this.run = run;
        this.slope = new double[run.size()];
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
        if (from > 0 ? limit - from <= REACH * lastStep : tangentReaches(limit)) {
            elapsed = limit;
            return;
        }
        method.stepToward(limit);
        elapsed = method.elapsed();
        lastStep = elapsed - from;
        kept = null;
    }

    /** Its error is the square of the relative change along it. */
    private boolean tangentReaches(double limit) {
        double root = Math.sqrt(run.norm().relative());
        if (limit > Math.min(TANGENT_REACH * root, REACH) * lastStep) {
            return false;
        }
        run.norm().weighBy(method.state());
        initialStep.slope(0, method.state(), lastStep, slope);
        run.norm().dampFor(limit);
        return root * limit * run.norm().of(slope) <= TANGENT_REACH;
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
            Vectors.addScaled(time, slope, y);
        }
    }

    @Override
    public Interpolant keep() {
        if (method.elapsed() == 0) {
            return new LagrangeInterpolant(
                    new double[] {0, elapsed}, new double[][] {method.state().clone(), state().clone()});
        }
        if (kept == null) {
            kept = method.keep();
        }
        return kept;
    }
}
