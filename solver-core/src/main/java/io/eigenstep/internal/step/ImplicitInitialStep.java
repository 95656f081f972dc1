package io.eigenstep.internal.step;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.ConsistentInitializer;
import io.eigenstep.internal.problem.RunContext;

/**
 * Computes the initial derivative and step size for M y′ = f(t, y), where M may be singular. The derivative is obtained
 * from a short linearly implicit step, and y″ is estimated by comparing it with the derivative from a longer one.
 */
final class ImplicitInitialStep implements InitialStep {
    /**
     * With a mass matrix, y′ at a start is computed from a short linearly implicit step. This is the size of that step,
     * as a fraction of the integration step that will use y′.
     */
    private static final double SHORT_STEP_FRACTION = 1.0 / 16;

    /**
     * The initial step size is found by shrinking a trial step until its estimated error is small enough. This is the
     * smallest ratio of one trial step size to the previous one.
     */
    private static final double MIN_STEP_RATIO = 1e-3;
    /** The largest number of trials in the search for the initial step size. Each costs two factorizations. */
    private static final int MAX_PROBES = 6;

    private final RunContext run;
    private final ConsistentInitializer initializer;
    private final double[] change;

    ImplicitInitialStep(RunContext run, ConsistentInitializer initializer) {
        this.run = run;
        this.initializer = initializer;
        this.change = new double[run.size()];
    }

    @Override
    public void derivative(double time, double[] y, double stepSize, double[] derivative) {
        initializer.linearizeAt(time, y, stepSize);
        initializer.derivative(time, SHORT_STEP_FRACTION * stepSize, derivative);
    }

    @Override
    public double firstStep(double time, double[] y, double limit, double[] derivative) {
        double stepSize = Math.max(MAX_INTERVAL_FRACTION * (limit - time), Double.MIN_VALUE);
        initializer.linearizeAt(time, y, stepSize);
        for (int probe = 1; ; probe++) {
            initializer.derivative(time, SHORT_STEP_FRACTION * stepSize, derivative);
            initializer.derivative(time, stepSize, change);
            Vectors.addScaled(-1, derivative, change);
            run.norm().scaleHighIndexWeights(stepSize);
            double error = stepSize * run.norm().of(change);
            if (error <= 2 * TARGET_ERROR || probe == MAX_PROBES) {
                return stepSize;
            }
            stepSize = Math.max(stepSize * Math.max(MIN_STEP_RATIO, Math.sqrt(TARGET_ERROR / error)), Double.MIN_VALUE);
        }
    }
}
