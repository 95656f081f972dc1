package io.eigenstep.problems;

import io.eigenstep.Problem;
import io.eigenstep.RangedRightHandSide;
import io.eigenstep.SparsityPattern;
import java.util.Arrays;

/**
 * The test problem {@code heat-1d}: the heat equation on n interior points of the unit interval, with zero Dirichlet
 * boundary conditions.
 *
 * <pre>yᵢ′ = (n + 1)² (yᵢ₋₁ − 2yᵢ + yᵢ₊₁),    yᵢ(0) = sin(πi/(n + 1)).</pre>
 */
final class Heat {
    private Heat() {}

    static Problem problem(int size) {
        double diffusion = (size + 1.0) * (size + 1.0);
        RangedRightHandSide rhs = (t, y, f, from, to) -> rightHandSide(diffusion, y, f, from, to);
        return Problem.of(rhs, solution(size, 0))
                .withSparseJacobian(
                        tridiagonal(size),
                        (t, y, values) -> Arrays.setAll(values, k -> k % 3 == 0 ? -2 * diffusion : diffusion));
    }

    /**
     * Returns a tridiagonal sparsity pattern. Entry 3i is the diagonal element of row i, entry 3i + 1 is the element
     * below it, and entry 3i + 2 is the element to its right.
     */
    static SparsityPattern tridiagonal(int size) {
        int[] rows = new int[3 * size - 2];
        int[] columns = new int[rows.length];
        Arrays.setAll(rows, k -> k / 3 + (k % 3 == 1 ? 1 : 0));
        Arrays.setAll(columns, k -> k / 3 + (k % 3 == 2 ? 1 : 0));
        return SparsityPattern.of(size, rows, columns);
    }

    private static void rightHandSide(double diffusion, double[] y, double[] f, int from, int to) {
        int last = y.length - 1;
        for (int i = Math.max(from, 1), end = Math.min(to, last); i < end; i++) {
            f[i] = diffusion * (y[i - 1] - 2 * y[i] + y[i + 1]);
        }
        if (from == 0 && to > 0) {
            f[0] = diffusion * (-2 * y[0] + (last > 0 ? y[1] : 0));
        }
        if (last > 0 && from <= last && to > last) {
            f[last] = diffusion * (y[last - 1] - 2 * y[last]);
        }
    }

    /**
     * Returns the exact solution of the semi-discrete system. The initial state is an eigenvector of the Jacobian, with
     * eigenvalue −(2(n + 1) sin(π/(2(n + 1))))².
     */
    static double[] solution(int size, double time) {
        double angle = Math.PI / (size + 1);
        double decay = Math.exp(-Math.pow(2 * (size + 1.0) * Math.sin(angle / 2), 2) * time);
        double[] y = new double[size];
        Arrays.setAll(y, i -> decay * Math.sin(angle * (i + 1)));
        return y;
    }
}
