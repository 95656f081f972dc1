package io.eigenstep.problems;

import io.eigenstep.Problem;

/**
 * The test problem {@code caraxis}: a car axle on two springs, a DAE of index 3. The state holds four position
 * coordinates, their four velocities, and two Lagrange multipliers.
 */
final class CarAxle {
    static final int POSITIONS = 4;

    private static final double MASS = 5e-4;
    private static final double REST_LENGTH = 0.5;

    private CarAxle() {}

    static Problem problem() {
        return Problem.of(CarAxle::forces, new double[] {0, 0.5, 1, 0.5, -0.5, 0, -0.5, 0, 0, 0})
                .withDiagonalMassMatrix(1, 1, 1, 1, MASS, MASS, MASS, MASS, 0, 0)
                .withIndexTwo(4, 5, 6, 7)
                .withIndexThree(8, 9);
    }

    /**
     * Evaluates the right-hand side: velocities, forces and the two position constraints. The left wheel is fixed at
     * the origin, and the right wheel follows the bumps of the road at (a, b).
     */
    private static void forces(double t, double[] y, double[] f) {
        double b = 0.1 * Math.sin(10 * t);
        double a = Math.sqrt(1 - b * b);
        double left = REST_LENGTH / Math.sqrt(y[0] * y[0] + y[1] * y[1]) - 1;
        double right = REST_LENGTH / Math.sqrt((y[2] - a) * (y[2] - a) + (y[3] - b) * (y[3] - b)) - 1;
        double across = y[0] - y[2];
        double up = y[1] - y[3];
        System.arraycopy(y, POSITIONS, f, 0, POSITIONS);
        f[4] = left * y[0] + a * y[8] + 2 * y[9] * across;
        f[5] = left * y[1] + b * y[8] + 2 * y[9] * up - MASS;
        f[6] = right * (y[2] - a) - 2 * y[9] * across;
        f[7] = right * (y[3] - b) - 2 * y[9] * up - MASS;
        f[8] = a * y[0] + b * y[1];
        f[9] = across * across + up * up - 1;
    }
}
