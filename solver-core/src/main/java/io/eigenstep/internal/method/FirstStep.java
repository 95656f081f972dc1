package io.eigenstep.internal.method;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.system.RunContext;

/** Sizes the first step after a restart from a difference estimate of y″ along the tangent. */
final class FirstStep {
    /** The step aims at h²‖y″‖ = 1/4, well inside the error test of any first-order formula. */
    private static final double TARGET = 0.25;

    /**
     * A state at rest says nothing of what is to come, so the first step never covers more of the way than this. The
     * share is irrational: round steps over a round span would see a periodic forcing always in the same phase.
     */
    private static final double SHARE_OF_WAY = 1e-3 / Math.E;

    /** The step may be this many times as long as the probe that it rests on. */
    private static final double TRUST = 100;

    private static final int PROBES = 3;

    private final RunContext run;
    private final double[] point;
    private final double[] change;

    FirstStep(RunContext run) {
        this.run = run;
        this.point = new double[run.size()];
        this.change = new double[run.size()];
    }

    /** A step from y at the time {@code start}, where f is {@code slope}. No probe goes as far as {@code limit}. */
    double choose(double start, double[] y, double[] slope, double limit) {
        double longest = Math.max(SHARE_OF_WAY * (limit - start), Double.MIN_VALUE);
        double stepSize = longest;
        // The first probe moves no component by more than its tolerance.
        for (int i = 0; i < y.length; i++) {
            stepSize = Math.min(stepSize, run.norm().tolerance(i) / Math.abs(slope[i]));
        }
        for (int probe = 0; probe < PROBES; probe++) {
            Vectors.copy(y, point);
            Vectors.addScaled(stepSize, slope, point);
            run.evaluate(start + stepSize, point, change);
            Vectors.addScaled(-1, slope, change);
            Vectors.scale(stepSize, change, change);
            double growth = Math.sqrt(TARGET / run.norm().of(change));
            if (!(growth > 0)) {
                break;
            }
            stepSize = Math.min(longest, stepSize * Math.min(growth, TRUST));
            if (growth < TRUST || stepSize == longest) {
                break;
            }
        }
        return Math.max(stepSize, Double.MIN_VALUE);
    }
}
