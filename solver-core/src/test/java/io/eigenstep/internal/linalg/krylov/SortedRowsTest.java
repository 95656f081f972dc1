package io.eigenstep.internal.linalg.krylov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.internal.linalg.Samples;
import io.eigenstep.internal.linalg.Samples.Shape;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Tests the products of {@link SortedRows} against EJML. */
class SortedRowsTest {
    private static void assertAgreesWithEjml(SortedRows copy, SparseMatrix a, Random random) {
        int order = a.layout.order;
        double[] v = random.doubles(order, -1, 1).toArray();
        DMatrixRMaj expected = CommonOps_DDRM.mult(Samples.toEjml(a), new DMatrixRMaj(v), null);
        double[] product = new double[order];
        Arrays.fill(product, Double.NaN);
        copy.assign(a);
        copy.multiply(v, product);
        assertThat(product).containsExactly(expected.data, within(1e-12));
    }

    @Property(tries = 200, seed = "1")
    void agreesWithEjmlAsEntriesVanishAndReturn(
            @ForAll Shape shape, @ForAll @IntRange(min = 1, max = 100) int order, @ForAll long seed) {
        Random random = new Random(seed);
        SparseLayout layout = Samples.layout(shape, order, random);
        SortedRows copy = new SortedRows(layout);
        for (double zeroFraction : new double[] {0.5, 0, 1, 0.9}) {
            SparseMatrix a = Samples.random(layout, random);
            Arrays.setAll(a.values, slot -> random.nextDouble() < zeroFraction ? 0 : a.values[slot]);
            assertAgreesWithEjml(copy, a, random);
        }
    }

    @Property(seed = "2")
    void hasRoomForThePaddingOfOneDenseRow(@ForAll @IntRange(min = 1, max = 20) int order) {
        Random random = new Random(order);
        SparseLayout layout =
                SparseLayout.of(order, new int[order], IntStream.range(0, order).toArray());
        assertAgreesWithEjml(new SortedRows(layout), Samples.random(layout, random), random);
    }
}
