package io.eigenstep.problems;

import io.eigenstep.Problem;
import io.eigenstep.SparsityPattern;
import java.util.Arrays;

/**
 * The heat equation on n inner points of the unit interval, with zeros beyond both ends:
 *
 * <pre>yᵢ′ = (n + 1)² (yᵢ₋₁ − 2yᵢ + yᵢ₊₁),    yᵢ(0) = sin(πi/(n + 1)).</pre>
 */
final class Heat {
    private Heat() {}

    static Problem problem(int size) {
        double diffusion = (size + 1.0) * (size + 1.0);
        return Problem.of((t, y, f) -> slope(diffusion, y, f), solution(size, 0))
                .withSparseJacobian(
                        tridiagonal(size),
                        (t, y, values) -> Arrays.setAll(values, k -> k % 3 == 0 ? -2 * diffusion : diffusion));
    }

    /** Entry 3i is on the diagonal. The next two join i and i + 1, below the diagonal and above it. */
    static SparsityPattern tridiagonal(int size) {
        int[] rows = new int[3 * size - 2];
        int[] columns = new int[rows.length];
        Arrays.setAll(rows, k -> k / 3 + (k % 3 == 1 ? 1 : 0));
        Arrays.setAll(columns, k -> k / 3 + (k % 3 == 2 ? 1 : 0));
        return SparsityPattern.of(size, rows, columns);
    }

    private static void slope(double diffusion, double[] y, double[] f) {
        for (int i = 0; i < y.length; i++) {
            f[i] = diffusion * ((i > 0 ? y[i - 1] : 0) - 2 * y[i] + (i + 1 < y.length ? y[i + 1] : 0));
        }
    }

    /** The start is an eigenvector, with the eigenvalue −(2(n + 1) sin(π/(2(n + 1))))². */
    static double[] solution(int size, double time) {
        double angle = Math.PI / (size + 1);
        double decay = Math.exp(-Math.pow(2 * (size + 1.0) * Math.sin(angle / 2), 2) * time);
        double[] y = new double[size];
        Arrays.setAll(y, i -> decay * Math.sin(angle * (i + 1)));
        return y;
    }
}
