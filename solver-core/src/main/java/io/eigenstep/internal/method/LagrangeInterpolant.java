package io.eigenstep.internal.method;

import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;

/** The polynomial through some step points. Neighbours share their states, so a kept step costs one vector. */
final class LagrangeInterpolant implements Interpolant {
    private final double[] times;
    private final double[][] states;

    /** Takes over both arrays, which list the newest point first. */
    LagrangeInterpolant(double[] times, double[][] states) {
        this.times = times;
        this.states = states;
    }

    @Override
    public void evaluate(double elapsed, double[] y) {
        // Summing departures from the nearer end keeps constants, and the states at both ends, exact.
        double[] base = states[times[0] - elapsed < elapsed - times[1] ? 0 : 1];
        Arrays.fill(y, 0);
        for (int j = 0; j < times.length; j++) {
            double weight = 1;
            for (int k = 0; k < times.length; k++) {
                weight *= k == j ? 1 : (elapsed - times[k]) / (times[j] - times[k]);
            }
            double[] state = states[j];
            for (int i = 0; i < y.length; i++) {
                y[i] += weight * (state[i] - base[i]);
            }
        }
        Vectors.addScaled(1, base, y);
    }
}
