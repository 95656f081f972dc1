package io.eigenstep.problems;

import io.eigenstep.HigherOrderProblem;
import io.eigenstep.Problem;

/**
 * The test problems {@code suleiman-1} and {@code suleiman-2}: the two higher-order equations of M. B. Suleiman,
 * Mathematics of Computation 60 (1993), section 2.
 */
final class Suleiman {
    private Suleiman() {}

    /** Returns the problem y″ = −300t y′ − 300y + 900t² + 302, which becomes stiff as t increases. */
    static Problem first() {
        return HigherOrderProblem.of(
                        (t, y, f) -> f[0] = -300 * t * y[1][0] - 300 * y[0][0] + 900 * t * t + 302,
                        new double[] {2},
                        new double[] {0})
                .withJacobian((t, y, partials) -> {
                    partials[0][0][0] = -300;
                    partials[1][0][0] = -300 * t;
                })
                .toProblem();
    }

    /** Returns the exact y and y′ of {@code suleiman-1} at time t. */
    static double[] firstAt(double t) {
        double peak = Math.exp(-150 * t * t);
        return new double[] {1 + t * t + peak, 2 * t - 300 * t * peak};
    }

    /**
     * Returns a linear third-order equation with decay rates 1e5, 1e3 and 10. The minus sign of the y″ term is missing
     * in the paper.
     */
    static Problem second() {
        double[] start = secondAt(0);
        return HigherOrderProblem.of(
                        (t, y, f) -> f[0] = -101010 * y[2][0] - 101010000 * y[1][0] - 1e9 * y[0][0] + 1e8,
                        new double[] {start[0]},
                        new double[] {start[1]},
                        new double[] {start[2]})
                .withJacobian((t, y, partials) -> {
                    partials[0][0][0] = -1e9;
                    partials[1][0][0] = -101010000;
                    partials[2][0][0] = -101010;
                })
                .toProblem();
    }

    /** Returns the exact y, y′ and y″ of {@code suleiman-2} at time t. */
    static double[] secondAt(double t) {
        double[] y = {0, 0, 0};
        for (double rate : new double[] {1e5, 1e3, 10}) {
            double mode = Math.exp(-rate * t);
            y[0] += mode;
            y[1] -= rate * mode;
            y[2] += rate * rate * mode;
        }
        y[0] += 0.1;
        return y;
    }
}
