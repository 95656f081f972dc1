package io.eigenstep.problems;

import io.eigenstep.Problem;

/**
 * The small chemical kinetics problems of the Test Set for IVP Solvers: {@code hires}, {@code rober}, {@code orego} and
 * {@code e5}.
 */
final class Kinetics {
    /** The constant part of the Jacobian of {@code hires}, for its first six rows and first seven columns. */
    private static final double[][] HIRES = {
        {-1.71, 0.43, 8.32, 0, 0, 0, 0},
        {1.71, -8.75, 0, 0, 0, 0, 0},
        {0, 0, -10.03, 0.43, 0.035, 0, 0},
        {0, 8.32, 1.71, -1.12, 0, 0, 0},
        {0, 0, 0, 0, -1.745, 0.43, 0.43},
        {0, 0, 0, 0.69, 1.71, -0.43, 0.69}
    };

    private Kinetics() {}

    static Problem hires() {
        return Problem.of(
                        (t, y, f) -> {
                            double binding = 280 * y[5] * y[7];
                            f[0] = -1.71 * y[0] + 0.43 * y[1] + 8.32 * y[2] + 0.0007;
                            f[1] = 1.71 * y[0] - 8.75 * y[1];
                            f[2] = -10.03 * y[2] + 0.43 * y[3] + 0.035 * y[4];
                            f[3] = 8.32 * y[1] + 1.71 * y[2] - 1.12 * y[3];
                            f[4] = -1.745 * y[4] + 0.43 * y[5] + 0.43 * y[6];
                            f[5] = -binding + 0.69 * y[3] + 1.71 * y[4] - 0.43 * y[5] + 0.69 * y[6];
                            f[6] = binding - 1.81 * y[6];
                            f[7] = -f[6];
                        },
                        new double[] {1, 0, 0, 0, 0, 0, 0, 0.0057})
                .withJacobian((t, y, jacobian) -> {
                    for (int i = 0; i < HIRES.length; i++) {
                        System.arraycopy(HIRES[i], 0, jacobian[i], 0, HIRES[i].length);
                    }
                    jacobian[5][5] -= 280 * y[7];
                    jacobian[5][7] = -280 * y[5];
                    jacobian[6][5] = 280 * y[7];
                    jacobian[6][6] = -1.81;
                    jacobian[6][7] = 280 * y[5];
                    for (int j = 5; j < 8; j++) {
                        jacobian[7][j] = -jacobian[6][j];
                    }
                });
    }

    static Problem robertson() {
        return Problem.of(
                        (t, y, f) -> {
                            f[0] = -0.04 * y[0] + 1e4 * y[1] * y[2];
                            f[2] = 3e7 * y[1] * y[1];
                            f[1] = -f[0] - f[2];
                        },
                        new double[] {1, 0, 0})
                .withJacobian((t, y, jacobian) -> {
                    jacobian[0][0] = -0.04;
                    jacobian[0][1] = 1e4 * y[2];
                    jacobian[0][2] = 1e4 * y[1];
                    jacobian[2][1] = 6e7 * y[1];
                    for (int j = 0; j < 3; j++) {
                        jacobian[1][j] = -jacobian[0][j] - jacobian[2][j];
                    }
                })
                .withNonNegative();
    }

    static Problem oregonator() {
        double s = 77.27;
        double q = 8.375e-6;
        double w = 0.161;
        return Problem.of(
                        (t, y, f) -> {
                            f[0] = s * (y[1] + y[0] * (1 - y[1] - q * y[0]));
                            f[1] = (y[2] - (1 + y[0]) * y[1]) / s;
                            f[2] = w * (y[0] - y[2]);
                        },
                        new double[] {1, 2, 3})
                .withJacobian((t, y, jacobian) -> {
                    jacobian[0][0] = s * (1 - y[1] - 2 * q * y[0]);
                    jacobian[0][1] = s * (1 - y[0]);
                    jacobian[1][0] = -y[1] / s;
                    jacobian[1][1] = -(1 + y[0]) / s;
                    jacobian[1][2] = 1 / s;
                    jacobian[2][0] = w;
                    jacobian[2][2] = -w;
                });
    }

    /**
     * Returns the problem {@code e5}. The third component of f is computed as y₃′ = y₂′ − y₄′, so that roundoff error
     * does not destroy the invariant y₂ = y₃ + y₄.
     */
    static Problem pyrolysis() {
        double k1 = 7.89e-10;
        double k2 = 1.13e9;
        double k3 = 1.1e7;
        double k4 = 1130;
        return Problem.of(
                        (t, y, f) -> {
                            f[0] = -k1 * y[0] - k3 * y[0] * y[2];
                            f[1] = k1 * y[0] - k2 * y[1] * y[2];
                            f[3] = k3 * y[0] * y[2] - k4 * y[3];
                            f[2] = f[1] - f[3];
                        },
                        new double[] {1.76e-3, 0, 0, 0})
                .withJacobian((t, y, jacobian) -> {
                    jacobian[0][0] = -k1 - k3 * y[2];
                    jacobian[0][2] = -k3 * y[0];
                    jacobian[1][0] = k1;
                    jacobian[1][1] = -k2 * y[2];
                    jacobian[1][2] = -k2 * y[1];
                    jacobian[3][0] = k3 * y[2];
                    jacobian[3][2] = k3 * y[0];
                    jacobian[3][3] = -k4;
                    for (int j = 0; j < 4; j++) {
                        jacobian[2][j] = jacobian[1][j] - jacobian[3][j];
                    }
                });
    }
}
