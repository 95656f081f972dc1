package io.eigenstep.problems;

import io.eigenstep.Problem;

/**
 * The test problem {@code beam}: a clamped elastic beam. The state holds the angles z of the segments, followed by
 * their angular velocities w.
 *
 * <p>Each evaluation of f solves C u = D v + w² for an auxiliary vector u, and sets w′ = C v + D u. The vector v holds
 * the bending and load terms, and w² is taken componentwise. C and D are tridiagonal matrices built from the cosines
 * and sines, respectively, of the angles between neighbouring segments.
 */
final class Beam {
    static final int SEGMENTS = 40;

    /** One instance per thread, whose arrays are the workspace of f, so that f is thread-safe and does not allocate. */
    private static final ThreadLocal<Beam> WORK_SPACE = ThreadLocal.withInitial(Beam::new);

    // These arrays are indexed by segment, from 1. Entry j of cosines and sines belongs to the angle between segments j
    // and j + 1, so it stays zero for the last segment. The padding entries at both ends also stay zero, so the
    // products with neighbouring entries need no boundary cases.
    private final double[] cosines = new double[SEGMENTS + 2];
    private final double[] sines = new double[SEGMENTS + 2];
    private final double[] v = new double[SEGMENTS + 2];
    private final double[] u = new double[SEGMENTS + 2];
    private final double[] pivots = new double[SEGMENTS + 2];

    private Beam() {}

    static Problem problem() {
        return Problem.of((t, y, f) -> WORK_SPACE.get().rightHandSide(t, y, f), new double[2 * SEGMENTS]);
    }

    private void rightHandSide(double t, double[] y, double[] f) {
        double squared = SEGMENTS * SEGMENTS;
        double load = t <= Math.PI ? 1.5 * Math.sin(t) * Math.sin(t) : 0;
        for (int j = 1; j <= SEGMENTS; j++) {
            double z = y[j - 1];
            double before = j == 1 ? -z : y[j - 2];
            double after = j == SEGMENTS ? z : y[j];
            v[j] = squared * squared * (before - 2 * z + after) + squared * load * (Math.cos(z) + Math.sin(z));
            if (j < SEGMENTS) {
                cosines[j] = Math.cos(after - z);
                sines[j] = Math.sin(after - z);
            }
        }
        // Solves C u = D v + w² for u, where w holds the angular velocities, and the tridiagonal matrices C and D are
        // built from the cosines and the sines. C is positive definite, so no pivoting is needed.
        for (int j = 1; j <= SEGMENTS; j++) {
            double w = y[SEGMENTS + j - 1];
            double multiplier = j == 1 ? 0 : cosines[j - 1] / pivots[j - 1];
            pivots[j] = diagonal(j) - multiplier * cosines[j - 1];
            u[j] = timesD(v, j) + w * w + multiplier * u[j - 1];
        }
        for (int j = SEGMENTS; j >= 1; j--) {
            u[j] = (u[j] + cosines[j] * u[j + 1]) / pivots[j];
        }
        for (int j = 1; j <= SEGMENTS; j++) {
            f[j - 1] = y[SEGMENTS + j - 1];
            f[SEGMENTS + j - 1] = diagonal(j) * v[j] - cosines[j - 1] * v[j - 1] - cosines[j] * v[j + 1] + timesD(u, j);
        }
    }

    /**
     * Returns component j of the product D x, where D is the skew-symmetric tridiagonal matrix of the sines of the
     * angles between neighbouring segments.
     */
    private double timesD(double[] x, int j) {
        return sines[j] * x[j + 1] - sines[j - 1] * x[j - 1];
    }

    /**
     * Returns the diagonal entry in row j, counted from 1, of the tridiagonal matrix C of the linear system that each
     * evaluation of f solves.
     */
    private static double diagonal(int j) {
        return j == 1 ? 1 : j == SEGMENTS ? 3 : 2;
    }
}
