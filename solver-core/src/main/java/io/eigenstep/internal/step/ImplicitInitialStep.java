package io.eigenstep.internal.step;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.ConsistentInitializer;
import io.eigenstep.internal.problem.RunContext;

/** With a mass matrix: the slope is that of a short implicit step, and y″ shows in that of a longer one. */
final class ImplicitInitialStep implements InitialStep {
    /** The short step over the one that the slope is to serve. */
    private static final double SHARE = 1.0 / 16;

    private static final double DEEPEST_CUT = 1e-3;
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
