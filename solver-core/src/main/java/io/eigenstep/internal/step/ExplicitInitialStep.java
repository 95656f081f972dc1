package io.eigenstep.internal.step;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;

/**
 * Computes the initial derivative and step size for y′ = f(t, y), without a mass matrix. The derivative is f itself,
 * and y″ is estimated by a finite difference of f along an explicit Euler step.
 */
final class ExplicitInitialStep implements InitialStep {
    /**
     * The initial step size is chosen from y″, which is estimated over a trial Euler step. The result may be at most
     * this multiple of the trial step. If it reaches that limit, it becomes the next trial step, up to
     * {@link #MAX_PROBES} trials.
     */
    private static final double MAX_GROWTH = 100;

    /** The largest number of trial steps used to estimate y″. Each costs one evaluation of f. */
    private static final int MAX_PROBES = 3;

    private final RunContext run;
    private final double[] point;
    private final double[] change;

    ExplicitInitialStep(RunContext run) {
        this.run = run;
        this.point = new double[run.size()];
        this.change = new double[run.size()];
    }

    @Override
    public void derivative(double time, double[] y, double stepSize, double[] derivative) {
        Vectors.copy(y, point);
        run.evaluateFinite(time, point, derivative);
    }

    @Override
    public double firstStep(double start, double[] y, double limit, double[] derivative) {
        derivative(start, y, 0, derivative);
        double longest = Math.max(MAX_INTERVAL_FRACTION * (limit - start), Double.MIN_VALUE);
        double stepSize = longest;
        // Choose the first trial step so that no component changes by more than its tolerance.
        for (int i = 0; i < y.length; i++) {
            stepSize = Math.min(stepSize, run.norm().tolerance(i) / Math.abs(derivative[i]));
        }
        for (int probe = 0; probe < MAX_PROBES; probe++) {
            Vectors.copy(y, point);
            Vectors.addScaled(stepSize, derivative, point);
            run.evaluate(start + stepSize, point, change);
            Vectors.addScaled(-1, derivative, change);
            Vectors.scale(stepSize, change, change);
            double growth = Math.sqrt(TARGET_ERROR / run.norm().of(change));
            if (!(growth > 0)) {
                break;
            }
            stepSize = Math.min(longest, stepSize * Math.min(growth, MAX_GROWTH));
            if (growth < MAX_GROWTH || stepSize == longest) {
                break;
            }
        }
        return Math.max(stepSize, Double.MIN_VALUE);
    }
}
