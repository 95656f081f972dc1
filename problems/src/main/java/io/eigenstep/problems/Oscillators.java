package io.eigenstep.problems;

import io.eigenstep.Problem;

/** The small oscillatory test problems: van der Pol's equation and problem B5. */
final class Oscillators {
    private static final double[] B5_RATES = {4, 1, 0.5, 0.1};

    private Oscillators() {}

    /**
     * Returns van der Pol's equation y″ = damping · (1 − y²) y′ − stiffness · y as a first-order system, with y(0) = 2
     * and y′(0) = 0.
     */
    static Problem vanDerPol(double damping, double stiffness) {
        return Problem.of(
                        (t, y, f) -> {
                            f[0] = y[1];
                            f[1] = damping * (1 - y[0] * y[0]) * y[1] - stiffness * y[0];
                        },
                        new double[] {2, 0})
                .withJacobian((t, y, jacobian) -> {
                    jacobian[0][1] = 1;
                    jacobian[1][0] = -2 * damping * y[0] * y[1] - stiffness;
                    jacobian[1][1] = damping * (1 - y[0] * y[0]);
                });
    }

    /**
     * Returns problem B5 of Enright, Hull and Lindberg (1975), a linear system whose eigenvalues include −10 ± 100i.
     */
    static Problem b5() {
        return Problem.of(
                        (t, y, f) -> {
                            f[0] = -10 * y[0] + 100 * y[1];
                            f[1] = -100 * y[0] - 10 * y[1];
                            for (int i = 2; i < 6; i++) {
                                f[i] = -B5_RATES[i - 2] * y[i];
                            }
                        },
                        b5At(0))
                .withJacobian((t, y, jacobian) -> {
                    jacobian[0][0] = -10;
                    jacobian[0][1] = 100;
                    jacobian[1][0] = -100;
                    jacobian[1][1] = -10;
                    for (int i = 2; i < 6; i++) {
                        jacobian[i][i] = -B5_RATES[i - 2];
                    }
                });
    }

    /** Returns the exact solution of problem B5 at time t. */
    static double[] b5At(double t) {
        double[] y = new double[6];
        y[0] = Math.exp(-10 * t) * (Math.cos(100 * t) + Math.sin(100 * t));
        y[1] = Math.exp(-10 * t) * (Math.cos(100 * t) - Math.sin(100 * t));
        for (int i = 2; i < 6; i++) {
            y[i] = Math.exp(-B5_RATES[i - 2] * t);
        }
        return y;
    }
}
