package io.eigenstep.problems;

import io.eigenstep.Problem;
import java.util.Arrays;

/**
 * The test problem {@code nonlocal}: the Fisher-KPP equation with nonlocal competition, on n interior points of the
 * unit interval with grid spacing Δ.
 *
 * <pre>yᵢ′ = 0.01 (yᵢ₋₁ − 2yᵢ + yᵢ₊₁)/Δ² + 20 yᵢ (1 − Σⱼ 5Δ exp(−10Δ|i − j|) yⱼ).</pre>
 *
 * <p>The problem represents general problems with a dense Jacobian, so the sum is evaluated term by term, without
 * exploiting the exponential form of the kernel.
 */
final class Nonlocal {
    private static final double GROWTH = 20;

    private final int size;
    private final double diffusion;

    /** The competition kernel. The weight of yⱼ in equation i is {@code kernel[size - 1 - i + j]}. */
    private final double[] kernel;

    private Nonlocal(int size) {
        double intervals = size + 1.0;
        this.size = size;
        this.diffusion = 0.01 * intervals * intervals;
        this.kernel = new double[2 * size - 1];
        Arrays.setAll(kernel, k -> 5 * Math.exp(-10.0 * Math.abs(k - size + 1) / intervals) / intervals);
    }

    static Problem problem(int size) {
        double[] start = new double[size];
        Arrays.setAll(start, i -> Math.exp(-400 * Math.pow((i + 1.0) / (size + 1) - 0.25, 2)));
        Nonlocal model = new Nonlocal(size);
        return Problem.of((t, y, f) -> model.rightHandSide(y, f), start)
                .withJacobian((t, y, jacobian) -> model.jacobian(y, jacobian));
    }

    private void rightHandSide(double[] y, double[] f) {
        for (int i = 0; i < size; i++) {
            double neighbours = (i > 0 ? y[i - 1] : 0) + (i + 1 < size ? y[i + 1] : 0);
            f[i] = diffusion * (neighbours - 2 * y[i]) + GROWTH * y[i] * (1 - competition(y, i));
        }
    }

    private void jacobian(double[] y, double[][] jacobian) {
        for (int i = 0; i < size; i++) {
            double[] row = jacobian[i];
            double factor = -GROWTH * y[i];
            System.arraycopy(kernel, size - 1 - i, row, 0, size);
            for (int j = 0; j < size; j++) {
                row[j] *= factor;
            }
            row[i] += GROWTH * (1 - competition(y, i)) - 2 * diffusion;
            if (i > 0) {
                row[i - 1] += diffusion;
            }
            if (i + 1 < size) {
                row[i + 1] += diffusion;
            }
        }
    }

    /**
     * Returns the competition term of equation i, the kernel-weighted sum of y. Four partial sums are used because Java
     * may not reorder floating-point additions, so a single sum would be limited by the latency of each addition.
     */
    private double competition(double[] y, int i) {
        int offset = size - 1 - i;
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int j = 0;
        for (; j < size - 3; j += 4) {
            first += kernel[offset + j] * y[j];
            second += kernel[offset + j + 1] * y[j + 1];
            third += kernel[offset + j + 2] * y[j + 2];
            fourth += kernel[offset + j + 3] * y[j + 3];
        }
        for (; j < size; j++) {
            first += kernel[offset + j] * y[j];
        }
        return (first + second) + (third + fourth);
    }
}
