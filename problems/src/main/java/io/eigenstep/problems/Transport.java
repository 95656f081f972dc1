package io.eigenstep.problems;

import io.eigenstep.Problem;
import io.eigenstep.SparsityPattern;
import java.util.Arrays;

/**
 * Upwind differences for a block of height 1 on 0.1 ≤ i/n ≤ 0.3 that moves to the right, for i = 1..n. Nothing flows
 * in, and the true solutions stay within [0, 1].
 */
final class Transport {
    private Transport() {}

    /** yᵢ′ = n (yᵢ₋₁ − yᵢ). It has ρ = n in every norm. */
    static Problem advection(int size) {
        // Entry 2i is on the diagonal, and the next one below it.
        int[] rows = new int[2 * size - 1];
        int[] columns = new int[rows.length];
        Arrays.setAll(rows, k -> (k + 1) / 2);
        Arrays.setAll(columns, k -> k / 2);
        return Problem.of(
                        (t, y, f) -> {
                            for (int i = 0; i < size; i++) {
                                f[i] = size * ((i > 0 ? y[i - 1] : 0) - y[i]);
                            }
                        },
                        block(size))
                .withSparseJacobian(SparsityPattern.of(size, rows, columns), (t, y, values) -> {
                    for (int k = 0; k < values.length; k++) {
                        values[k] = k % 2 == 0 ? -size : size;
                    }
                });
    }

    /** Matter hops one cell at a time at the rate n, so the number of its hops follows Poisson's distribution. */
    static double[] advectionAt(int size, double time) {
        double mean = size * time;
        // The weights are built outwards from the mode, since the first ones underflow.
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

    private static double upTo(double[] sums, int hops) {
        return hops < 0 ? 0 : sums[hops];
    }

    /**
     * Burgers' equation uₜ + (u²/2)ₓ = 0 with the monotone flux of Engquist and Osher: each cell
     * sends yᵢ²/2 in the direction of its sign. It has ρ = n max |yᵢ| in the 1-norm, and none in the maximum norm.
     */
    static Problem burgers(int size) {
        return Problem.of(
                        (t, y, f) -> {
                            for (int i = 0; i < size; i++) {
                                f[i] = size * (sent(y, i - 1, 1) - sent(y, i + 1, -1) - y[i] * Math.abs(y[i]) / 2);
                            }
                        },
                        block(size))
                .withSparseJacobian(Heat.tridiagonal(size), (t, y, values) -> {
                    for (int k = 0; k < values.length; k++) {
                        int i = k / 3;
                        double speed = k % 3 == 0 ? -Math.abs(y[i]) : Math.max(0, k % 3 == 1 ? y[i] : -y[i + 1]);
                        values[k] = size * speed;
                    }
                });
    }

    /** The flux of cell i in a direction, which is 0 outside the grid. */
    private static double sent(double[] y, int i, int direction) {
        return i >= 0 && i < y.length && direction * y[i] > 0 ? y[i] * y[i] / 2 : 0;
    }

    private static double[] block(int size) {
        double[] y = new double[size];
        Arrays.fill(y, first(size) - 1, last(size), 1);
        return y;
    }

    /** The cells of the block, counted from 1. Integers keep rounding from moving its edges. */
    private static int first(int size) {
        return (size + 9) / 10;
    }

    private static int last(int size) {
        return 3 * size / 10;
    }
}
