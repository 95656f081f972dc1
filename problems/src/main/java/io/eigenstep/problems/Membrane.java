package io.eigenstep.problems;

import io.eigenstep.HigherOrderProblem;
import io.eigenstep.Problem;
import io.eigenstep.SparsityPattern;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The test problem {@code wave-2d}: a membrane with internal damping, on a square grid of interior points of the unit
 * square with zero boundary values. With the displacement u and the five-point Laplacian Δ,
 *
 * <pre>u″ = Δu + 0.02 Δu′.</pre>
 *
 * <p>The membrane starts at rest from a sum of three eigenmodes. Two of them oscillate, and the one with the highest
 * wave numbers is overdamped on a fine mesh.
 */
final class Membrane {
    private static final double FRICTION = 0.02;
    /**
     * The eigenmodes in the initial state. Each row holds the numbers of half waves in the two directions, and the
     * amplitude.
     */
    private static final double[][] MODES = {{1, 1, 1}, {3, 2, 0.5}, {40, 25, 0.01}};

    private Membrane() {}

    static Problem problem(int side) {
        int size = side * side;
        double stiffness = (side + 1.0) * (side + 1.0);
        // Each grid point i has five candidate Jacobian entries in row i. Candidate 5i is the diagonal, and 5i + 1 to
        // 5i + 4 are the four neighbours. This array lists the numbers of the candidates that lie inside the grid.
        int[] positions = IntStream.range(0, 5 * size)
                .filter(k -> neighbour(side, k / 5, k % 5) >= 0)
                .toArray();
        int[] rows = IntStream.of(positions).map(k -> k / 5).toArray();
        int[] columns =
                IntStream.of(positions).map(k -> neighbour(side, k / 5, k % 5)).toArray();
        return HigherOrderProblem.of(
                        (t, y, f) -> accelerate(side, stiffness, y[0], y[1], f),
                        Arrays.copyOf(solution(side, 0), size),
                        new double[size])
                .withSparseJacobian(SparsityPattern.of(size, rows, columns), (t, y, values) -> {
                    for (int k = 0; k < rows.length; k++) {
                        values[0][k] = rows[k] == columns[k] ? -4 * stiffness : stiffness;
                        values[1][k] = FRICTION * values[0][k];
                    }
                })
                .toProblem();
    }

    /**
     * Returns the index of grid point i itself ({@code which} = 0) or of one of its four neighbours ({@code which} = 1
     * to 4), or −1 if that neighbour is outside the grid.
     */
    private static int neighbour(int side, int i, int which) {
        int row = i / side + (which == 1 ? -1 : which == 2 ? 1 : 0);
        int column = i % side + (which == 3 ? -1 : which == 4 ? 1 : 0);
        return Math.min(row, column) < 0 || Math.max(row, column) >= side ? -1 : row * side + column;
    }

    private static void accelerate(int side, double stiffness, double[] u, double[] v, double[] f) {
        for (int row = 0, i = 0; row < side; row++) {
            for (int column = 0; column < side; column++, i++) {
                double sum = -4 * (u[i] + FRICTION * v[i]);
                sum += row > 0 ? u[i - side] + FRICTION * v[i - side] : 0;
                sum += row < side - 1 ? u[i + side] + FRICTION * v[i + side] : 0;
                sum += column > 0 ? u[i - 1] + FRICTION * v[i - 1] : 0;
                sum += column < side - 1 ? u[i + 1] + FRICTION * v[i + 1] : 0;
                f[i] = stiffness * sum;
            }
        }
    }

    /**
     * Returns the exact solution of the semi-discrete system, as all displacements followed by all velocities. Each of
     * the {@link #MODES} is an eigenvector of the discrete Laplacian, and evolves as a damped harmonic oscillator.
     */
    static double[] solution(int side, double time) {
        int size = side * side;
        double angle = Math.PI / (side + 1);
        double[] y = new double[2 * size];
        for (double[] mode : MODES) {
            double frequency =
                    2 * (side + 1) * Math.hypot(Math.sin(mode[0] * angle / 2), Math.sin(mode[1] * angle / 2));
            double[] motion = dampedOscillator(frequency * frequency, time);
            for (int i = 0; i < size; i++) {
                int row = i / side;
                double shape =
                        mode[2] * Math.sin(mode[0] * angle * (row + 1)) * Math.sin(mode[1] * angle * (i % side + 1));
                y[i] += shape * motion[0];
                y[size + i] += shape * motion[1];
            }
        }
        return y;
    }

    /**
     * Returns q(t) and q′(t) for the damped oscillator q″ = −k (q + FRICTION · q′), which starts at rest from q(0) = 1.
     */
    private static double[] dampedOscillator(double k, double t) {
        double damping = FRICTION * k / 2;
        double root = Math.sqrt(Math.abs(damping * damping - k));
        boolean underdamped = damping * damping < k;
        // The solution is q = even + δ·odd, with δ = damping, even = exp(−δt) cos(root·t) and odd = exp(−δt)
        // sin(root·t)/root. If the oscillator is overdamped, cosh and sinh replace cos and sin.
        double slow = Math.exp(-(underdamped ? damping : k / (damping + root)) * t);
        double even = slow * (underdamped ? Math.cos(root * t) : (1 + Math.exp(-2 * root * t)) / 2);
        double odd =
                slow * (root == 0 ? t : (underdamped ? Math.sin(root * t) : -Math.expm1(-2 * root * t) / 2) / root);
        return new double[] {even + damping * odd, -k * odd};
    }
}
