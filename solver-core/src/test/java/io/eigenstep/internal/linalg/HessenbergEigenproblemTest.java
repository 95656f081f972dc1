package io.eigenstep.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HessenbergEigenproblemTest {
    /** The eigenvalues of a cyclic shift are the roots of unity. The standard shifts make no progress on it. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 7, 32})
    void findsTheRootsOfUnityAndTheirEigenvectors(int order) {
        double[][] shift = new double[order][order];
        for (int i = 0; i < order; i++) {
            shift[(i + 1) % order][i] = 1;
        }
        HessenbergEigenproblem problem = new HessenbergEigenproblem(32);
        assertThat(problem.solve(shift, order)).isTrue();
        double[] re = new double[order];
        double[] im = new double[order];
        for (int root = 0; root < order; root++) {
            double x = Math.cos(2 * Math.PI * root / order);
            double y = Math.sin(2 * Math.PI * root / order);
            int[] matches = IntStream.range(0, order)
                    .filter(k -> Math.hypot(problem.real(k) - x, problem.imaginary(k) - y) < 1e-13)
                    .toArray();
            assertThat(matches).hasSize(1);
            assertThat(problem.eigenvector(shift, order, matches[0], re, im))
                    .isCloseTo(Math.sqrt(order), within(1e-11));
            // The first entry is the reciprocal of the eigenvalue.
            assertThat(new double[] {re[0], im[0]}).containsExactly(new double[] {x, -y}, within(1e-11));
        }
    }

    /** The eigenvalues of the second difference are 2 cos(kπ/(n + 1)) − 2. */
    @ParameterizedTest
    @ValueSource(ints = {2, 5, 20})
    void findsTheRealEigenvaluesOfTheSecondDifference(int order) {
        double[][] matrix = new double[order][order];
        for (int i = 0; i < order; i++) {
            for (int j = Math.max(0, i - 1); j <= Math.min(i + 1, order - 1); j++) {
                matrix[i][j] = i == j ? -2 : 1;
            }
        }
        HessenbergEigenproblem problem = new HessenbergEigenproblem(order);
        assertThat(problem.solve(matrix, order)).isTrue();
        double[] exact = IntStream.rangeClosed(1, order)
                .mapToDouble(k -> 2 * Math.cos(k * Math.PI / (order + 1)) - 2)
                .sorted()
                .toArray();
        assertThat(IntStream.range(0, order).mapToDouble(problem::real).sorted().toArray())
                .containsExactly(exact, within(1e-13));
    }
}
