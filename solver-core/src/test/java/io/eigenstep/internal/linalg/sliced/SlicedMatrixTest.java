package io.eigenstep.internal.linalg.sliced;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.RowMatrix;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Samples;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/**
 * Tests that the sliced products equal a plain loop over compressed rows, bit for bit. The build runs this test with
 * and without the Vector API.
 */
class SlicedMatrixTest {
    /** Returns a random matrix whose entries lie on a few diagonals or, if {@code scattered}, anywhere. */
    private static RowMatrix sample(int rowCount, int columnCount, boolean scattered, Random random) {
        int[] offsets = random.ints(5, -40, 40).toArray();
        int[] starts = new int[rowCount + 1];
        IntList columns = new IntList();
        for (int i = 0; i < rowCount; i++) {
            int row = i;
            (scattered
                            ? random.ints(random.nextInt(9), 0, columnCount)
                            : Arrays.stream(offsets).map(offset -> row + offset))
                    .filter(j -> j >= 0 && j < columnCount && random.nextInt(10) > 0)
                    .sorted()
                    .distinct()
                    .forEach(columns::add);
            starts[i + 1] = columns.size();
        }
        RowMatrix matrix = new RowMatrix(new CompressedLists(starts, columns.toArray()), columnCount);
        Arrays.setAll(matrix.values, slot -> random.nextGaussian());
        return matrix;
    }

    @Property(tries = 200, seed = "1")
    void productsEqualThoseOfCompressedRows(
            @ForAll @IntRange(min = 1, max = 300) int rowCount,
            @ForAll @IntRange(min = 1, max = 300) int columnCount,
            @ForAll boolean scattered,
            @ForAll long seed) {
        Random random = new Random(seed);
        RowMatrix matrix = sample(rowCount, columnCount, scattered, random);
        double[] x = Arrays.copyOf(random.doubles(columnCount).toArray(), SlicedLayout.paddedLength(columnCount));
        float[] singleX = new float[x.length];
        for (int j = 0; j < x.length; j++) {
            singleX[j] = (float) x[j];
        }
        boolean isFused = SlicedLayout.hasDiagonalStructure(matrix);
        double[] expected = new double[rowCount];
        float[] singleExpected = new float[rowCount];
        for (int i = 0; i < rowCount; i++) {
            for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
                double value = matrix.values[slot];
                int j = matrix.columns[slot];
                expected[i] = isFused ? Math.fma(value, x[j], expected[i]) : expected[i] + value * x[j];
                singleExpected[i] = isFused
                        ? Math.fma((float) value, singleX[j], singleExpected[i])
                        : singleExpected[i] + (float) value * singleX[j];
            }
        }
        SlicedMatrix sliced = new SlicedMatrix(matrix, true);
        double[] y = new double[SlicedLayout.paddedLength(rowCount)];
        float[] singleY = new float[y.length];
        Arrays.fill(y, Double.NaN);
        Arrays.fill(singleY, Float.NaN);
        new RowSweep(matrix, Workers.SERIAL, (tile, from, to) -> {
                    sliced.multiply(x, y, from, to);
                    sliced.multiply(singleX, singleY, from, to);
                })
                .run();
        assertThat(Arrays.copyOf(y, rowCount)).isEqualTo(expected);
        assertThat(Arrays.copyOf(singleY, rowCount)).isEqualTo(singleExpected);
    }

    @Test
    void aGridIsStoredAlongItsDiagonalsWithLittlePadding() {
        SparseLayout grid = Samples.grid(20, 3);
        SlicedLayout layout = SlicedLayout.of(new RowMatrix(grid.columns(), grid.order));
        assertThat(layout).isInstanceOf(DiagonalRuns.class);
        assertThat((double) layout.length()).isLessThan(1.05 * grid.entryCount());
        assertThat(SlicedLayout.of(sample(300, 300, true, new Random(1)))).isInstanceOf(PaddedRows.class);
    }

    @Test
    void theVectorKernelIsUsedIfTheModuleIsLoaded() {
        assertThat(RunKernel.fastest().getClass().getSimpleName())
                .isEqualToIgnoringCase(System.getProperty("expected.kernel", "plain") + "RunKernel");
    }
}
