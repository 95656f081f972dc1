package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.step.Interpolant;

/**
 * The output within a contractive step: Hermite's cubic, or after backward Euler the straight line.
 *
 * <p>The cubic is a convex combination of y₀, y₀ + hf₀/3, y₁ − hf₁/3 and y₁. The second is a forward Euler step that is
 * shorter than 1/ρ. The third lies between y₁ and the explicit part of the formula, y₁ − hβₖf₁, since βₖ ≥ 1/3. All
 * four keep the bounds of the steps, and so does the cubic.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HermiteInterpolant(
        double start, double end, double[] first, double[] last, double[] firstSlope, double[] lastSlope)
        implements Interpolant {
    /** Stands for the slopes of a straight line. */
    static final double[] NO_SLOPE = {};

    @Override
    public void evaluate(double elapsed, double[] y) {
        evaluate((elapsed - start) / (end - start), end - start, first, last, firstSlope, lastSlope, y);
    }

    /**
     * Writes the state at a share of the step. Rounding may put a time just outside the step, which is not followed.
     */
    static void evaluate(
            double share,
            double stepSize,
            double[] first,
            double[] last,
            double[] firstSlope,
            double[] lastSlope,
            double[] y) {
        double done = Math.max(0, Math.min(1, share));
        double left = 1 - done;
        for (int i = 0; i < y.length; i++) {
            double rise = last[i] - first[i];
            double bend = firstSlope.length == 0
                    ? 0
                    : left * (stepSize * firstSlope[i] - rise) - done * (stepSize * lastSlope[i] - rise);
            y[i] = (done < 0.5 ? first[i] + done * rise : last[i] - left * rise) + done * left * bend;
        }
    }

    @Override
    public double vectors() {
        return firstSlope.length == 0 ? 1 : 2;
    }
}
