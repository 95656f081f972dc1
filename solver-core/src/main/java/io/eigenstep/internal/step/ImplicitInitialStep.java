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
     * The size of the short implicit step that yields the derivative, as a fraction of the step size for which the
     * derivative is needed.
     */
    private static final double SHARE = 1.0 / 16;

    /** The smallest ratio of one trial step size to the previous one. */
    private static final double DEEPEST_CUT = 1e-3;
    /** The largest number of trial step sizes. Each costs two factorizations. */
    private static final int PROBES = 6;

    private final RunContext run;
    private final ConsistentInitializer initializer;
    private final double[] change;

    ImplicitInitialStep(RunContext run, ConsistentInitializer initializer) {
        this.run = run;
        this.initializer = initializer;
        this.change = new double[run.size()];
    }

    @Override
    public void slope(double time, double[] y, double stepSize, double[] slope) {
        initializer.standAt(time, y, stepSize);
        initializer.slope(time, SHARE * stepSize, slope);
    }

    @Override
    public double firstStep(double time, double[] y, double limit, double[] slope) {
        double stepSize = Math.max(SHARE_OF_WAY * (limit - time), Double.MIN_VALUE);
        initializer.standAt(time, y, stepSize);
        for (int probe = 1; ; probe++) {
            initializer.slope(time, SHARE * stepSize, slope);
            initializer.slope(time, stepSize, change);
            Vectors.addScaled(-1, slope, change);
            run.norm().dampFor(stepSize);
            double error = stepSize * run.norm().of(change);
            if (error <= 2 * TARGET || probe == PROBES) {
                return stepSize;
            }
            stepSize = Math.max(stepSize * Math.max(DEEPEST_CUT, Math.sqrt(TARGET / error)), Double.MIN_VALUE);
        }
    }
}
