package io.eigenstep.problems;

import io.eigenstep.Problem;
import io.eigenstep.RangedRightHandSide;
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
@SuppressWarnings("ThreadLocalUsage") // The per-thread array does not refer to this instance, so cannot keep it alive.
final class Nonlocal implements RangedRightHandSide {
    private static final double GROWTH = 20;

    /**
     * Index distance between the components of y that one vectorized loop multiplies by the kernel. JDK 17 vectorizes a
     * loop only if its array indices differ by constant multiples of the vector length, which is at most 8 doubles.
     */
    private static final int SPACING = 8;

    /** Number of components of y that one vectorized loop multiplies by the kernel. */
    private static final int TERMS = 4;

    private final int size;
    private final double diffusion;

    /** The competition kernel. The weight of yⱼ in equation i is {@code kernel[size - 1 - i + j]}. */
    private final double[] kernel;

    /** Per-thread workspace for a shifted copy of the kernel, which a loop can read at the indices of its result. */
    private final ThreadLocal<double[]> window;

    /** Per-thread workspace for the competition terms on the diagonal of the Jacobian. */
    private final ThreadLocal<double[]> diagonal;

    private Nonlocal(int size) {
        double intervals = size + 1.0;
        this.size = size;
        this.diffusion = 0.01 * intervals * intervals;
        this.kernel = new double[2 * size - 1];
        Arrays.setAll(kernel, k -> 5 * Math.exp(-10.0 * Math.abs(k - size + 1) / intervals) / intervals);
        this.window = ThreadLocal.withInitial(() -> new double[size + TERMS * SPACING]);
        this.diagonal = ThreadLocal.withInitial(() -> new double[size]);
    }

    static Problem problem(int size) {
        double[] start = new double[size];
        Arrays.setAll(start, i -> Math.exp(-400 * Math.pow((i + 1.0) / (size + 1) - 0.25, 2)));
        Nonlocal model = new Nonlocal(size);
        return Problem.of(model, start).withJacobian((t, y, jacobian) -> model.jacobian(y, jacobian));
    }

    @Override
    public void evaluate(double t, double[] y, double[] f, int from, int to) {
        competition(y, f, from, to);
        for (int i = from; i < to; i++) {
            double neighbours = (i > 0 ? y[i - 1] : 0) + (i + 1 < size ? y[i + 1] : 0);
            f[i] = diffusion * (neighbours - 2 * y[i]) + GROWTH * y[i] * (1 - f[i]);
        }
    }

    private void jacobian(double[] y, double[][] jacobian) {
        double[] sums = diagonal.get();
        competition(y, sums, 0, size);
        for (int i = 0; i < size; i++) {
            double[] row = jacobian[i];
            double factor = -GROWTH * y[i];
            System.arraycopy(kernel, size - 1 - i, row, 0, size);
            for (int j = 0; j < size; j++) {
                row[j] *= factor;
            }
            row[i] += GROWTH * (1 - sums[i]) - 2 * diffusion;
            if (i > 0) {
                row[i - 1] += diffusion;
            }
            if (i + 1 < size) {
                row[i + 1] += diffusion;
            }
        }
    }

    /**
     * Writes the competition terms, the kernel-weighted sums of y, of the equations from ≤ i &lt; to into {@code sums}.
     * The matrix-vector product runs by columns, because the JIT compiler may not reorder the additions of a dot
     * product and so cannot vectorize a product by rows.
     */
    private void competition(double[] y, double[] sums, int from, int to) {
        double[] shifted = window.get();
        int reach = (TERMS - 1) * SPACING;
        int grouped = size - size % (TERMS * SPACING);
        Arrays.fill(sums, from, to, 0);
        for (int group = 0; group < grouped; group += TERMS * SPACING) {
            for (int j = group + reach; j < group + reach + SPACING; j++) {
                // The kernel is symmetric, so the weight of yⱼ in equation i is also kernel[size - 1 - j + i].
                System.arraycopy(kernel, size - 1 - j + from, shifted, from, to - from + reach);
                addColumns(shifted, y, j, sums, from, to);
            }
        }
        for (int j = grouped; j < size; j++) {
            System.arraycopy(kernel, size - 1 - j + from, shifted, from, to - from);
            addColumn(shifted, y[j], sums, from, to);
        }
    }

    /**
     * Adds the contributions of yⱼ and of three earlier components, {@link #SPACING} apart, to a range of the sums.
     *
     * @param weights the weight of yⱼ in equation i, at index i
     */
    private static void addColumns(double[] weights, double[] y, int j, double[] sums, int from, int to) {
        double first = y[j];
        double second = y[j - SPACING];
        double third = y[j - 2 * SPACING];
        double fourth = y[j - 3 * SPACING];
        for (int i = from; i < to; i++) {
            sums[i] += (weights[i] * first + weights[i + SPACING] * second)
                    + (weights[i + 2 * SPACING] * third + weights[i + 3 * SPACING] * fourth);
        }
    }

    private static void addColumn(double[] weights, double factor, double[] sums, int from, int to) {
        for (int i = from; i < to; i++) {
            sums[i] += weights[i] * factor;
        }
    }
}
