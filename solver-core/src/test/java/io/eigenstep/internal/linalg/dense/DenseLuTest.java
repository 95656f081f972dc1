package io.eigenstep.internal.linalg.dense;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.internal.work.Reversed;
import io.eigenstep.internal.work.Workers;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/**
 * Tests {@link DenseLu} against EJML. Also checks that the result is bitwise the same with the scalar and the SIMD
 * arithmetic kernel, and on any number of threads. The build runs this class both with and without the Vector API.
 */
class DenseLuTest {
    /**
     * Returns an LU that uses the Vector API kernel, if available, at any matrix order. That kernel is normally
     * reserved for large matrices, but small ones exercise its edge cases.
     */
    private static DenseLu lu(int order) {
        return new DenseLu(order, new RealRecursiveLu(order, 1e9, Workers.SERIAL));
    }

    private static boolean factor(DenseLu lu, DMatrixRMaj a) {
        for (int j = 0; j < a.numCols; j++) {
            for (int i = 0; i < a.numRows; i++) {
                lu.column(j)[i] = a.get(i, j);
            }
        }
        return lu.factor();
    }

    private static double[] solve(DenseLu lu, DMatrixRMaj a, DMatrixRMaj b) {
        assertThat(factor(lu, a)).isTrue();
        double[] x = b.data.clone();
        lu.solve(x);
        return x;
    }

    private static void assertAgreesWithEjml(DenseLu lu, DMatrixRMaj a, DMatrixRMaj b) {
        DMatrixRMaj expected = new DMatrixRMaj(b.numRows, 1);
        assertThat(CommonOps_DDRM.solve(a.copy(), b.copy(), expected)).isTrue();
        assertThat(solve(lu, a, b))
                .containsExactly(expected.data, within(1e-8 * CommonOps_DDRM.elementMaxAbs(expected)));
    }

    private static DMatrixRMaj random(int rows, int columns, Random random) {
        return RandomMatrices_DDRM.rectangle(rows, columns, -1, 1, random);
    }

    @Example
    void theKernelIsChosenByTheModulesPresent() {
        assertThat(RealRecursiveLu.kernelName(1e9)).isEqualTo(System.getProperty("expected.kernel", "plain"));
    }

    @Property(tries = 150, seed = "1")
    void agreesWithEjml(@ForAll @IntRange(min = 1, max = 140) int order, @ForAll long seed) {
        Random random = new Random(seed);
        assertAgreesWithEjml(lu(order), random(order, order, random), random(order, 1, random));
    }

    @Property(tries = 50, seed = "2")
    void pivotsPastZeroDiagonalsAndBadScaling(@ForAll @IntRange(min = 2, max = 100) int order, @ForAll long seed) {
        Random random = new Random(seed);
        DMatrixRMaj a = random(order, order, random);
        DMatrixRMaj b = random(order, 1, random);
        for (int i = 0; i < order; i++) {
            double scale = Math.pow(10, random.nextInt(-20, 20));
            b.times(i, scale);
            for (int j = 0; j < order; j++) {
                a.set(i, j, i == j ? 0 : scale * a.get(i, j));
            }
        }
        assertAgreesWithEjml(lu(order), a, b);
    }

    @Example
    void crossesEveryBlockBoundaryWithTheSameBitsAsThePlainKernel() {
        Random random = new Random(3);
        DMatrixRMaj a = random(1077, 1077, random);
        DMatrixRMaj b = random(1077, 1, random);
        assertAgreesWithEjml(new DenseLu(1077, Workers.SERIAL), a, b);
        assertThat(solve(new DenseLu(1077, Workers.SERIAL), a, b))
                .containsExactly(solve(new DenseLu(1077, new RealRecursiveLu(1077, 0, Workers.SERIAL)), a, b));
    }

    @Property(tries = 12, seed = "5")
    void parallelFactorizationMatchesSerialBitForBit(
            @ForAll @IntRange(min = 150, max = 500) int order, @ForAll @IntRange(min = 2, max = 9) int threads) {
        Random random = new Random(order);
        DMatrixRMaj a = random(order, order, random);
        DMatrixRMaj b = random(order, 1, random);
        Reversed workers = new Reversed(threads);
        assertThat(solve(new DenseLu(order, workers), a, b)).containsExactly(solve(lu(order), a, b));
        assertThat(workers.parallelBatches()).isPositive();
    }

    @Property(tries = 60, seed = "4")
    void reportsASingularMatrixAndRecovers(
            @ForAll @IntRange(min = 1, max = 90) int order, @ForAll long seed, @ForAll boolean withNan) {
        Random random = new Random(seed);
        DMatrixRMaj broken = random(order, order, random);
        int column = random.nextInt(order);
        for (int i = 0; i < order; i++) {
            broken.set(i, column, withNan ? Double.NaN : 0);
        }
        DenseLu lu = lu(order);
        assertThat(factor(lu, broken)).isFalse();
        assertAgreesWithEjml(lu, random(order, order, random), random(order, 1, random));
    }
}
