package io.eigenstep.internal.step;

import io.eigenstep.internal.formula.LagrangeBasis;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;

/** The polynomial through some points. Neighbouring steps share their states. */
public final class LagrangeInterpolant implements Interpolant {
    private final double[] times;
    private final double[][] states;

    /** Takes over both arrays. */
    public LagrangeInterpolant(double[] times, double[][] states) {
        this.times = times;
        this.states = states;
    }

    @Override
    public void evaluate(double elapsed, double[] y) {
        // Summing departures from the nearest point keeps constants, and the states at the points, exact.
        int nearest = 0;
        for (int j = 1; j < times.length; j++) {
            nearest = Math.abs(elapsed - times[j]) < Math.abs(elapsed - times[nearest]) ? j : nearest;
        }
        double[] base = states[nearest];
        Arrays.fill(y, 0);
        for (int j = 0; j < times.length; j++) {
            double weight = LagrangeBasis.value(times, 0, times.length, j, elapsed);
            double[] state = states[j];
            for (int i = 0; i < y.length; i++) {
                y[i] += weight * (state[i] - base[i]);
            }
        }
        Vectors.addScaled(1, base, y);
    }

    @Override
    public double vectors() {
        return 1;
    }
}
