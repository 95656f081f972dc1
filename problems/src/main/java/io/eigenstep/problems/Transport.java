package io.eigenstep.problems;

import io.eigenstep.Problem;
import io.eigenstep.RangedRightHandSide;
import io.eigenstep.SparsityPattern;
import java.util.Arrays;

/**
 * The test problems {@code advection} and {@code burgers}: upwind discretizations on cells i = 1..n of a square pulse
 * that moves to the right. The pulse initially has height 1 on 0.1 ≤ i/n ≤ 0.3. There is no inflow, and the exact
 * solutions stay within [0, 1].
 */
final class Transport {
    private Transport() {}

    /**
     * Returns the linear advection problem yᵢ′ = n (yᵢ₋₁ − yᵢ) on n cells. Its Jacobian satisfies the circle condition
     * ‖J + ρI‖ ≤ ρ with radius ρ = n in the 1-norm, the 2-norm and the maximum norm.
     */
    static Problem advection(int size) {
        // Entry 2i of the pattern is at (i, i), and entry 2i + 1 is at (i + 1, i).
        int[] rows = new int[2 * size - 1];
        int[] columns = new int[rows.length];
        Arrays.setAll(rows, k -> (k + 1) / 2);
        Arrays.setAll(columns, k -> k / 2);
        RangedRightHandSide rhs = (t, y, f, from, to) -> {
            double upwind = from > 0 ? y[from - 1] : 0;
            for (int i = from; i < to; i++) {
                double own = y[i];
                f[i] = size * (upwind - own);
                upwind = own;
            }
        };
        return Problem.of(rhs, pulse(size))
                .withSparseJacobian(SparsityPattern.of(size, rows, columns), (t, y, values) -> {
                    for (int k = 0; k < values.length; k++) {
                        values[k] = k % 2 == 0 ? -size : size;
                    }
                });
    }

    /**
     * Returns the exact solution of the semi-discrete advection problem. Mass moves one cell at a time at rate n, so
     * the solution is the initial pulse convolved with a Poisson distribution of mean n · time.
     */
    static double[] advectionAt(int size, double time) {
        double mean = size * time;
        // The Poisson weights are computed outwards from the mode and normalized afterwards, because starting from
        // exp(−mean) would underflow.
        double[] weights = new double[2 * (int) mean + size + 200];
        int mode = (int) mean;
        weights[mode] = 1;
        for (int k = mode + 1; k < weights.length; k++) {
            weights[k] = weights[k - 1] * mean / k;
        }
        for (int k = mode - 1; k >= 0; k--) {
            weights[k] = weights[k + 1] * (k + 1) / mean;
        }
        for (int k = 1; k < weights.length; k++) {
            weights[k] += weights[k - 1];
        }
        double total = weights[weights.length - 1];
        double[] y = new double[size];
        Arrays.setAll(y, i -> (upTo(weights, i + 1 - first(size)) - upTo(weights, i - last(size))) / total);
        return y;
    }

    /**
     * Returns the unnormalized probability that mass has moved at most {@code hops} cells, or 0 if that number is
     * negative.
     *
     * @param sums the cumulative sums of the unnormalized Poisson probabilities
     */
    private static double upTo(double[] sums, int hops) {
        return hops < 0 ? 0 : sums[hops];
    }

    /**
     * Returns Burgers' equation uₜ + (u²/2)ₓ = 0 on n cells, discretized with the monotone flux of Engquist and Osher.
     * Cell i contributes the flux yᵢ²/2 at its right edge if yᵢ is positive, and at its left edge if yᵢ is negative.
     *
     * <p>In the 1-norm, the Jacobian satisfies the circle condition ‖J + ρI‖ ≤ ρ with radius ρ = n max |yᵢ|. In the
     * maximum norm, the condition fails.
     */
    static Problem burgers(int size) {
        RangedRightHandSide rhs = (t, y, f, from, to) -> {
            for (int i = from; i < to; i++) {
                f[i] = size * (outflow(y, i - 1, 1) - outflow(y, i + 1, -1) - y[i] * Math.abs(y[i]) / 2);
            }
        };
        return Problem.of(rhs, pulse(size)).withSparseJacobian(Heat.tridiagonal(size), (t, y, values) -> {
            for (int k = 0; k < values.length; k++) {
                int i = k / 3;
                double speed = k % 3 == 0 ? -Math.abs(y[i]) : Math.max(0, k % 3 == 1 ? y[i] : -y[i + 1]);
                values[k] = size * speed;
            }
        });
    }

    /**
     * Returns the contribution of cell i to the Burgers flux at its right edge (direction +1) or left edge (direction
     * −1). This is yᵢ²/2 if yᵢ has the sign of the direction, and 0 otherwise or if i is outside the grid.
     */
    private static double outflow(double[] y, int i, int direction) {
        return i >= 0 && i < y.length && direction * y[i] > 0 ? y[i] * y[i] / 2 : 0;
    }

    private static double[] pulse(int size) {
        double[] y = new double[size];
        Arrays.fill(y, first(size) - 1, last(size), 1);
        return y;
    }

    /**
     * Returns the first cell of the initial pulse, counted from 1. Integer arithmetic keeps roundoff error from
     * shifting the edge of the pulse.
     */
    private static int first(int size) {
        return (size + 9) / 10;
    }

    /** Returns the last cell of the initial pulse, counted from 1. */
    private static int last(int size) {
        return 3 * size / 10;
    }
}
