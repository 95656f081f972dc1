package io.eigenstep.internal.linalg.multigrid;

/**
 * The coefficients of the Chebyshev iteration for eigenvalues in an ellipse (Manteuffel, Numer. Math. 28, 1977). One
 * axis of the ellipse runs from a given point to 1. That point is complex if γ is.
 *
 * <p>With c the centre and r the preconditioned residual, step k is xₖ₊₁ = xₖ₋₁ + ωₖ (xₖ − xₖ₋₁ + r/c), where ω₀ = 1.
 */
final class Chebyshev {
    /** The highest degree of a polynomial. Beyond it, the acceleration of the outer iteration gains more. */
    static final int MAX_DEGREE = 40;

    /** The real parts of the coefficients ωₖ. */
    final float[] real = new float[MAX_DEGREE];

    /** The imaginary parts of the coefficients ωₖ. */
    final float[] imaginary = new float[MAX_DEGREE];

    double centreReal;
    double centreImaginary;

    /** The factor by which each step reduces the error in the long run. */
    private double rate;

    /**
     * Computes the coefficients for the ellipse that has one axis from {@code lowReal + i·lowImaginary} to 1.
     *
     * @param width half the length of the other axis
     */
    void fit(double lowReal, double lowImaginary, double width) {
        centreReal = (1 + lowReal) / 2;
        centreImaginary = lowImaginary / 2;
        // The half axis relative to the centre is p + iq, and the squared relative focal distance is u + iv.
        double squaredCentre = centreReal * centreReal + centreImaginary * centreImaginary;
        double p = centreReal / squaredCentre - 1;
        double q = -centreImaginary / squaredCentre;
        double along = Math.sqrt(p * p + q * q);
        double across = width / Math.sqrt(squaredCentre);
        double shrink = along > 0 ? 1 - across * across / (along * along) : 0;
        double u = along > 0 ? (p * p - q * q) * shrink : -across * across;
        double v = 2 * p * q * shrink;
        double omegaReal = 2;
        double omegaImaginary = 0;
        real[0] = 1;
        for (int k = 1; k < MAX_DEGREE; k++) {
            double a = 1 - (u * omegaReal - v * omegaImaginary) / 4;
            double b = -(u * omegaImaginary + v * omegaReal) / 4;
            omegaReal = a / (a * a + b * b);
            omegaImaginary = -b / (a * a + b * b);
            real[k] = (float) omegaReal;
            imaginary[k] = (float) omegaImaginary;
        }
        // The rate is (along + across) / |1 + s|, where s² = 1 − u − iv.
        double squaredRoot = Math.sqrt((1 - u) * (1 - u) + v * v);
        double rootReal = Math.sqrt((squaredRoot + 1 - u) / 2);
        rate = (along + across) / Math.sqrt(1 + 2 * rootReal + squaredRoot);
    }

    /**
     * Returns the lowest degree that is expected to reduce the error to the given fraction, up to {@link #MAX_DEGREE}.
     */
    int degreeFor(double reduction) {
        int degree = 1;
        for (double bound = 2 * rate; bound > reduction && degree < MAX_DEGREE; bound *= rate) {
            degree++;
        }
        return degree;
    }
}
