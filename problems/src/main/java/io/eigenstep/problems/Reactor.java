package io.eigenstep.problems;

import io.eigenstep.Problem;

/**
 * The test problem {@code chemakzo}: a chemical reactor with an inflow of carbon dioxide (y₂). It is a DAE of index 1,
 * in which an equilibrium condition determines y₆.
 */
final class Reactor {
    private static final double EQUILIBRIUM = 115.83;

    private Reactor() {}

    static Problem problem() {
        return Problem.of(Reactor::rightHandSide, new double[] {0.444, 0.00123, 0, 0.007, 0, 0.35999964})
                .withDiagonalMassMatrix(1, 1, 1, 1, 1, 0);
    }

    /**
     * Evaluates the right-hand side. For a negative y₂ the square root gives NaN, so that the solver retries the step.
     */
    private static void rightHandSide(double t, double[] y, double[] f) {
        double root = Math.sqrt(y[1]);
        double r1 = 18.7 * y[0] * y[0] * y[0] * y[0] * root;
        double r2 = 0.58 * y[2] * y[3];
        double r3 = 0.58 / 34.4 * y[0] * y[4];
        double r4 = 0.09 * y[0] * y[3] * y[3];
        double r5 = 0.42 * y[5] * y[5] * root;
        double feed = 3.3 * (0.9 / 737 - y[1]);
        f[0] = -2 * r1 + r2 - r3 - r4;
        f[1] = -0.5 * r1 - r4 - 0.5 * r5 + feed;
        f[2] = r1 - r2 + r3;
        f[3] = -r2 + r3 - 2 * r4;
        f[4] = r2 - r3 + r5;
        f[5] = EQUILIBRIUM * y[0] * y[3] - y[5];
    }
}
