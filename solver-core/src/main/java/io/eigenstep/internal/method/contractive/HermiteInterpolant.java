package io.eigenstep.internal.method.contractive;

import io.eigenstep.internal.step.Interpolant;

/**
 * The dense output of a contractive step: the cubic Hermite interpolant, or the linear interpolant after a backward
 * Euler step.
 *
 * <p>The cubic is a convex combination of y₀, y₀ + hf₀/3, y₁ − hf₁/3 and y₁. The second of these is a forward Euler
 * step shorter than 1/ρ, where ρ is the radius of the circle condition ‖J + ρI‖ ≤ ρ. The third lies between y₁ and the
 * explicit part of the formula, y₁ − hβf₁, because the formula's coefficient β of f₁ is at least 1/3. All four
 * therefore satisfy the bounds that the method guarantees at the step points, and so does the cubic.
 *
 * @param first the state y₀ at the start of the step
 * @param last the state y₁ at the end of the step
 * @param firstDerivative the derivative f₀ at the start, or {@link #NO_DERIVATIVE} for linear interpolation
 * @param lastDerivative the derivative f₁ at the end, which linear interpolation ignores
 */
@SuppressWarnings("ArrayRecordComponent") // Instances are never compared.
record HermiteInterpolant(
        double start, double end, double[] first, double[] last, double[] firstDerivative, double[] lastDerivative)
        implements Interpolant {
    /** The empty array that is passed in place of the derivatives to select linear interpolation. */
    static final double[] NO_DERIVATIVE = {};

    @Override
    public void evaluate(double elapsed, double[] y) {
        evaluate((elapsed - start) / (end - start), end - start, first, last, firstDerivative, lastDerivative, y);
    }

    /**
     * Evaluates the interpolant at a fraction of the step, and writes the result to y. The fraction is clamped to [0,
     * 1], because roundoff error may put a time just outside the step.
     */
    static void evaluate(
            double fraction,
            double stepSize,
            double[] first,
            double[] last,
            double[] firstDerivative,
            double[] lastDerivative,
            double[] y) {
        double done = Math.max(0, Math.min(1, fraction));
        double left = 1 - done;
        for (int i = 0; i < y.length; i++) {
            double change = last[i] - first[i];
            double cubicTerm = firstDerivative.length == 0
                    ? 0
                    : left * (stepSize * firstDerivative[i] - change) - done * (stepSize * lastDerivative[i] - change);
            y[i] = (done < 0.5 ? first[i] + done * change : last[i] - left * change) + done * left * cubicTerm;
        }
    }

    @Override
    public double vectors() {
        return firstDerivative.length == 0 ? 1 : 2;
    }
}
