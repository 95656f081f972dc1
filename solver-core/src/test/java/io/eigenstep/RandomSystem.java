package io.eigenstep;

import java.util.Random;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.simple.SimpleMatrix;

/**
 * A random system f(t, y) = ρ (Bφ(y) − y) + g(t) for contractivity tests. It satisfies the circle condition ‖J + ρI‖ ≤
 * ρ, because ‖B‖ = 1 and |φᵢ′| ≤ 1. If φ is the identity, the condition holds with equality.
 *
 * @param radius the radius ρ
 * @param matrix the random matrix B
 * @param linear true if the function φ is the identity, false if it is the componentwise sine
 * @param forcing the amplitude of the forcing term g
 */
record RandomSystem(double radius, SimpleMatrix matrix, boolean linear, double forcing) {
    static RandomSystem of(Random random, Norm norm) {
        int size = 1 + random.nextInt(6);
        SimpleMatrix matrix = new SimpleMatrix(size, size);
        for (int i = 0; i < size; i++) {
            // The matrix is close to a signed permutation matrix. This puts the eigenvalues of the Jacobian near the
            // boundary of the disk that the circle condition allows.
            matrix.set(i, (i + 1) % size, random.nextInt(3) == 0 ? -1 : 1);
            matrix.set(i, random.nextInt(size), random.nextBoolean() ? random.nextGaussian() : 1e-3);
        }
        double radius = Math.exp(-2 + 8 * random.nextDouble());
        return new RandomSystem(
                radius, matrix.divide(norm(matrix, norm)), random.nextBoolean(), random.nextInt(2) * radius);
    }

    static double norm(SimpleMatrix matrix, Norm norm) {
        return switch (norm) {
            case ONE -> NormOps_DDRM.inducedP1(matrix.getDDRM());
            case TWO -> NormOps_DDRM.inducedP2(matrix.getDDRM());
            default -> NormOps_DDRM.inducedPInf(matrix.getDDRM());
        };
    }

    int size() {
        return matrix.getNumRows();
    }

    /**
     * Returns one problem made of independent copies of this system, so that all copies are integrated on the same
     * grid.
     *
     * @param start the initial states of the copies, concatenated; its length determines their number
     */
    Problem copies(double[] start) {
        int n = size();
        return Problem.of(
                (t, y, dy) -> {
                    for (int i = 0; i < y.length; i++) {
                        dy[i] = forcing * Math.cos(0.1 * radius * t + i % n) - radius * y[i];
                        for (int j = 0; j < n; j++) {
                            double x = y[i - i % n + j];
                            dy[i] += radius * matrix.get(i % n, j) * (linear ? x : Math.sin(x));
                        }
                    }
                },
                start);
    }
}
