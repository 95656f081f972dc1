package io.eigenstep.internal.linalg.sliced;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The {@link RunKernel} that uses the Java Vector API (SIMD). It keeps four vectors of row sums in registers.
 *
 * <p>The loops over the runs end on an inequality test, which keeps the JIT compiler of JDK 17 from unrolling them. A
 * slice has only a few runs, so unrolling would make the code slower, and too large to inline.
 *
 * <p>Only {@link RunKernel#fastest} and {@link SwitchingRunKernel} may refer to this class, because it cannot be loaded
 * without the module {@code jdk.incubator.vector}.
 */
final class VectorRunKernel implements RunKernel {
    /** The widest vector of floats that the processor has and of which four fit in a slice. */
    private static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED.length() > DiagonalRuns.HEIGHT / 4
            ? FloatVector.SPECIES_256
            : FloatVector.SPECIES_PREFERRED;

    /** The widest vector of doubles that the processor has and of which four fit in a slice. */
    private static final VectorSpecies<Double> DOUBLES =
            DoubleVector.SPECIES_PREFERRED.length() > DiagonalRuns.HEIGHT / 4
                    ? DoubleVector.SPECIES_512
                    : DoubleVector.SPECIES_PREFERRED;

    /** Returns true if the processor has SIMD registers. Without them, the Vector API is emulated and slow. */
    static boolean isAccelerated() {
        return DOUBLES.length() > 1;
    }

    @Override
    public void multiply(float[] values, int[] columns, int[] firstRuns, float[] x, float[] y, int from, int to) {
        for (int slice = from; slice < to; slice++) {
            multiplySlice(values, columns, firstRuns[slice], firstRuns[slice + 1], x, y, slice * DiagonalRuns.HEIGHT);
        }
    }

    private static void multiplySlice(
            float[] values, int[] columns, int first, int end, float[] x, float[] y, int row) {
        for (int lane = 0; lane < DiagonalRuns.HEIGHT; lane += 4 * FLOATS.length()) {
            int lanes = FLOATS.length();
            FloatVector sum0 = FloatVector.zero(FLOATS);
            FloatVector sum1 = FloatVector.zero(FLOATS);
            FloatVector sum2 = FloatVector.zero(FLOATS);
            FloatVector sum3 = FloatVector.zero(FLOATS);
            int run = first;
            do {
                int at = run * DiagonalRuns.HEIGHT + lane;
                int column = columns[run] + lane;
                sum0 = addProduct(sum0, values, at, x, column);
                sum1 = addProduct(sum1, values, at + lanes, x, column + lanes);
                sum2 = addProduct(sum2, values, at + 2 * lanes, x, column + 2 * lanes);
                sum3 = addProduct(sum3, values, at + 3 * lanes, x, column + 3 * lanes);
            } while (++run != end);
            sum0.intoArray(y, row + lane);
            sum1.intoArray(y, row + lane + lanes);
            sum2.intoArray(y, row + lane + 2 * lanes);
            sum3.intoArray(y, row + lane + 3 * lanes);
        }
    }

    private static FloatVector addProduct(FloatVector sum, float[] values, int at, float[] x, int column) {
        return FloatVector.fromArray(FLOATS, values, at).fma(FloatVector.fromArray(FLOATS, x, column), sum);
    }

    @Override
    public void multiply(double[] values, int[] columns, int[] firstRuns, double[] x, double[] y, int from, int to) {
        for (int slice = from; slice < to; slice++) {
            multiplySlice(values, columns, firstRuns[slice], firstRuns[slice + 1], x, y, slice * DiagonalRuns.HEIGHT);
        }
    }

    private static void multiplySlice(
            double[] values, int[] columns, int first, int end, double[] x, double[] y, int row) {
        for (int lane = 0; lane < DiagonalRuns.HEIGHT; lane += 4 * DOUBLES.length()) {
            int lanes = DOUBLES.length();
            DoubleVector sum0 = DoubleVector.zero(DOUBLES);
            DoubleVector sum1 = DoubleVector.zero(DOUBLES);
            DoubleVector sum2 = DoubleVector.zero(DOUBLES);
            DoubleVector sum3 = DoubleVector.zero(DOUBLES);
            int run = first;
            do {
                int at = run * DiagonalRuns.HEIGHT + lane;
                int column = columns[run] + lane;
                sum0 = addProduct(sum0, values, at, x, column);
                sum1 = addProduct(sum1, values, at + lanes, x, column + lanes);
                sum2 = addProduct(sum2, values, at + 2 * lanes, x, column + 2 * lanes);
                sum3 = addProduct(sum3, values, at + 3 * lanes, x, column + 3 * lanes);
            } while (++run != end);
            sum0.intoArray(y, row + lane);
            sum1.intoArray(y, row + lane + lanes);
            sum2.intoArray(y, row + lane + 2 * lanes);
            sum3.intoArray(y, row + lane + 3 * lanes);
        }
    }

    private static DoubleVector addProduct(DoubleVector sum, double[] values, int at, double[] x, int column) {
        return DoubleVector.fromArray(DOUBLES, values, at).fma(DoubleVector.fromArray(DOUBLES, x, column), sum);
    }
}
