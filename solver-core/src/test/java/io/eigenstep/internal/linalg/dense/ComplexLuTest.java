package io.eigenstep.internal.linalg.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.internal.work.Reversed;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Tests {@link ComplexLu} against EJML's solution of the equivalent real system of twice the order. The build runs this
 * class both with and without the Vector API.
 */
class ComplexLuTest {
    /**
     * Returns the columns of a random complex matrix, followed by a right-hand side, with real and imaginary parts
     * interleaved. For orders above 1 the diagonal is zero, which forces pivoting.
     */
    private static double[][] system(int order, long seed, double scale) {
        Random random = new Random(seed);
        double[][] columns = new double[order + 1][];
        Arrays.setAll(columns, j -> random.doubles(2L * order, -scale, scale).toArray());
        for (int j = 0; j < order && order > 1; j++) {
            Arrays.fill(columns[j], 2 * j, 2 * j + 2, 0);
        }
        return columns;
    }

    private static boolean factor(ComplexLu lu, double[][] system) {
        for (int j = 0; j < system.length - 1; j++) {
            System.arraycopy(system[j], 0, lu.column(j), 0, system[j].length);
        }
        return lu.factor();
    }

    private static double[] solve(double[][] system, Workers workers) {
        ComplexLu lu = new ComplexLu(system.length - 1, workers);
        assertThat(factor(lu, system)).isTrue();
        double[] x = system[system.length - 1].clone();
        lu.solve(x);
        return x;
    }

    private static void assertAgreesWithEjml(int order, long seed, double scale) {
        double[][] system = system(order, seed, 1);
        DMatrixRMaj real = new DMatrixRMaj(2 * order, 2 * order);
        for (int j = 0; j < order; j++) {
            for (int i = 0; i < 2 * order; i++) {
                real.set(i, 2 * j, system[j][i]);
                real.set(i, 2 * j + 1, i % 2 == 0 ? -system[j][i + 1] : system[j][i - 1]);
            }
        }
        DMatrixRMaj expected = new DMatrixRMaj(2 * order, 1);
        assertThat(CommonOps_DDRM.solve(real, new DMatrixRMaj(system[order]), expected))
                .isTrue();
        assertThat(solve(system(order, seed, scale), Workers.SERIAL))
                .containsExactly(expected.data, within(1e-8 * CommonOps_DDRM.elementMaxAbs(expected)));
    }

    @Property(tries = 100, seed = "1")
    void agreesWithEjmlAtAnyScale(
            @ForAll @IntRange(min = 1, max = 140) int order,
            @ForAll long seed,
            @ForAll @IntRange(min = -250, max = 250) int exponent) {
        assertAgreesWithEjml(order, seed, Math.pow(10, exponent));
    }

    @Example
    void crossesEveryBlockBoundary() {
        assertAgreesWithEjml(677, 2, 1);
    }

    @Property(tries = 8, seed = "3")
    void parallelFactorizationMatchesSerialBitForBit(
            @ForAll @IntRange(min = 150, max = 450) int order, @ForAll @IntRange(min = 2, max = 9) int threads) {
        Reversed workers = new Reversed(threads);
        double[][] system = system(order, order, 1);
        assertThat(solve(system, workers)).containsExactly(solve(system, Workers.SERIAL));
        assertThat(workers.parallelBatches()).isPositive();
    }

    @Property(tries = 40, seed = "4")
    void reportsASingularMatrix(
            @ForAll @IntRange(min = 1, max = 90) int order, @ForAll long seed, @ForAll boolean withNan) {
        double[][] system = system(order, seed, 1);
        Arrays.fill(system[new Random(seed).nextInt(order)], withNan ? Double.NaN : 0);
        assertThat(factor(new ComplexLu(order, Workers.SERIAL), system)).isFalse();
    }
}
