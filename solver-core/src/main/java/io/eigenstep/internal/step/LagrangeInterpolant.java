package io.eigenstep.internal.step;

import io.eigenstep.internal.formula.LagrangeBasis;
import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * Dense output by the Lagrange interpolation polynomial through a set of step points. The interpolants of neighbouring
 * steps share their state arrays.
 */
public final class LagrangeInterpolant implements Interpolant {
    private final double[] times;
    private final double[][] states;

    /**
     * Creates the polynomial through the given points. The arrays are not copied, and the caller must not modify them
     * afterwards.
     */
    public LagrangeInterpolant(double[] times, double[][] states) {
        this.times = times;
        this.states = states;
    }

    @Override
    public void evaluate(double elapsed, double[] y) {
        // Sum differences from the state at the nearest node, so that constant components and the states at the nodes
        // are reproduced exactly.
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
