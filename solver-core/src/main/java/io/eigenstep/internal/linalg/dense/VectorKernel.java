package io.eigenstep.internal.linalg.dense;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The matrix product update of the dense LU, which subtracts a block of L times a block of U. It is implemented with
 * the Java Vector API (SIMD) following Goto and van de Geijn. The block of L is copied ("packed") into strips of rows
 * that are read sequentially from cache. A small tile of the result stays in registers while its products are
 * accumulated. The block of U needs no packing, because its columns are already contiguous.
 *
 * <p>Only {@link Kernels} may refer to this class, because it cannot be loaded without the
 * module {@code jdk.incubator.vector}.
 */
final class VectorKernel implements UpdateKernel {
    private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED.length() > ALIGNMENT
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;
    private static final int LANES = SPECIES.length();

    /**
     * The kernel keeps a tile of the result, four columns wide and this many rows high, in SIMD registers. L is copied
     * into contiguous strips of the same height. A tile is three SIMD vectors high with the 32 registers of AVX-512,
     * and two otherwise. With the 16 registers of AVX2, the higher tile would be spilled to memory and run at a third
     * of the speed.
     */
    private static final int STRIP_ROWS = (LANES == 8 ? 3 : 2) * LANES;

    /**
     * The matrix product update of the LU copies L into a contiguous buffer in blocks of at most this many rows and
     * {@link #TERM_BLOCK} columns. A full block takes 384 KiB and stays in the L2 cache.
     */
    private static final int ROW_BLOCK = 192;

    /**
     * The matrix product update of the LU copies L into a contiguous buffer in cache-sized blocks of at most this many
     * columns and {@link #ROW_BLOCK} rows.
     */
    private static final int TERM_BLOCK = 256;

    private final double[] packed;

    VectorKernel(int order) {
        packed = new double[Math.min(order + ALIGNMENT, ROW_BLOCK) * Math.min(order, TERM_BLOCK)];
    }

    /**
     * Returns true if the processor has SIMD registers that hold more than one double. Without them, the Vector API is
     * emulated and slow.
     */
    static boolean isAccelerated() {
        return LANES > 1;
    }

    @Override
    public void subtractProduct(
            double[][] a, int rowFrom, int rowTo, int termFrom, int termTo, int columnFrom, int columnTo) {
        for (int term = termFrom; term < termTo; term += TERM_BLOCK) {
            int termEnd = Math.min(term + TERM_BLOCK, termTo);
            for (int row = rowFrom; row < rowTo; row += ROW_BLOCK) {
                int rowEnd = Math.min(row + ROW_BLOCK, rowTo);
                for (int k = term; k < termEnd; k++) {
                    pack(a[k], row, rowEnd, k - term, termEnd - term);
                }
                for (int j = columnFrom; j < columnTo; j += COLUMN_GROUP) {
                    updateColumns(a, j, row, rowEnd, term, termEnd);
                }
            }
        }
    }

    /**
     * Copies the rows [rowFrom, rowTo) of one column of L, negated, into the buffer {@link #packed}. The buffer holds a
     * block of L as consecutive strips of {@link #STRIP_ROWS} rows; the last strip may have fewer.
     *
     * @param term the index of the column within the block
     * @param termCount the number of columns in the block
     */
    private void pack(double[] column, int rowFrom, int rowTo, int term, int termCount) {
        for (int i = rowFrom; i < rowTo; i += STRIP_ROWS) {
            int height = Math.min(STRIP_ROWS, rowTo - i);
            int at = (i - rowFrom) * termCount + term * height;
            load(column, i).neg().intoArray(packed, at);
            if (height > LANES) {
                load(column, i + LANES).neg().intoArray(packed, at + LANES);
            }
            if (height > 2 * LANES) {
                load(column, i + 2 * LANES).neg().intoArray(packed, at + 2 * LANES);
            }
        }
    }

    private void updateColumns(double[][] a, int j, int rowFrom, int rowTo, int termFrom, int termTo) {
        for (int i = rowFrom; i < rowTo; i += STRIP_ROWS) {
            int start = (i - rowFrom) * (termTo - termFrom);
            switch (Math.min(STRIP_ROWS, rowTo - i) / LANES) {
                case 3 -> tripleTile(packed, start, a, i, j, termFrom, termTo);
                case 2 -> doubleTile(packed, start, a, i, j, termFrom, termTo);
                default -> singleTile(packed, start, a, i, j, termFrom, termTo);
            }
        }
    }

    // The next three methods update a four-column block of the result that is three, two or one SIMD vectors high. They
    // are unrolled by hand, because the JIT compiler keeps vectors in registers only if they are local variables.

    private static void tripleTile(double[] strip, int start, double[][] a, int i, int j, int termFrom, int termTo) {
        double[] w = a[j];
        double[] x = a[j + 1];
        double[] y = a[j + 2];
        double[] z = a[j + 3];
        DoubleVector w0 = load(w, i);
        DoubleVector w1 = load(w, i + LANES);
        DoubleVector w2 = load(w, i + 2 * LANES);
        DoubleVector x0 = load(x, i);
        DoubleVector x1 = load(x, i + LANES);
        DoubleVector x2 = load(x, i + 2 * LANES);
        DoubleVector y0 = load(y, i);
        DoubleVector y1 = load(y, i + LANES);
        DoubleVector y2 = load(y, i + 2 * LANES);
        DoubleVector z0 = load(z, i);
        DoubleVector z1 = load(z, i + LANES);
        DoubleVector z2 = load(z, i + 2 * LANES);
        for (int k = termFrom, at = start; k < termTo; k++, at += 3 * LANES) {
            DoubleVector s0 = load(strip, at);
            DoubleVector s1 = load(strip, at + LANES);
            DoubleVector s2 = load(strip, at + 2 * LANES);
            DoubleVector b = DoubleVector.broadcast(SPECIES, w[k]);
            w0 = s0.fma(b, w0);
            w1 = s1.fma(b, w1);
            w2 = s2.fma(b, w2);
            b = DoubleVector.broadcast(SPECIES, x[k]);
            x0 = s0.fma(b, x0);
            x1 = s1.fma(b, x1);
            x2 = s2.fma(b, x2);
            b = DoubleVector.broadcast(SPECIES, y[k]);
            y0 = s0.fma(b, y0);
            y1 = s1.fma(b, y1);
            y2 = s2.fma(b, y2);
            b = DoubleVector.broadcast(SPECIES, z[k]);
            z0 = s0.fma(b, z0);
            z1 = s1.fma(b, z1);
            z2 = s2.fma(b, z2);
        }
        w0.intoArray(w, i);
        w1.intoArray(w, i + LANES);
        w2.intoArray(w, i + 2 * LANES);
        x0.intoArray(x, i);
        x1.intoArray(x, i + LANES);
        x2.intoArray(x, i + 2 * LANES);
        y0.intoArray(y, i);
        y1.intoArray(y, i + LANES);
        y2.intoArray(y, i + 2 * LANES);
        z0.intoArray(z, i);
        z1.intoArray(z, i + LANES);
        z2.intoArray(z, i + 2 * LANES);
    }

    private static void doubleTile(double[] strip, int start, double[][] a, int i, int j, int termFrom, int termTo) {
        double[] w = a[j];
        double[] x = a[j + 1];
        double[] y = a[j + 2];
        double[] z = a[j + 3];
        DoubleVector w0 = load(w, i);
        DoubleVector w1 = load(w, i + LANES);
        DoubleVector x0 = load(x, i);
        DoubleVector x1 = load(x, i + LANES);
        DoubleVector y0 = load(y, i);
        DoubleVector y1 = load(y, i + LANES);
        DoubleVector z0 = load(z, i);
        DoubleVector z1 = load(z, i + LANES);
        for (int k = termFrom, at = start; k < termTo; k++, at += 2 * LANES) {
            DoubleVector s0 = load(strip, at);
            DoubleVector s1 = load(strip, at + LANES);
            DoubleVector b = DoubleVector.broadcast(SPECIES, w[k]);
            w0 = s0.fma(b, w0);
            w1 = s1.fma(b, w1);
            b = DoubleVector.broadcast(SPECIES, x[k]);
            x0 = s0.fma(b, x0);
            x1 = s1.fma(b, x1);
            b = DoubleVector.broadcast(SPECIES, y[k]);
            y0 = s0.fma(b, y0);
            y1 = s1.fma(b, y1);
            b = DoubleVector.broadcast(SPECIES, z[k]);
            z0 = s0.fma(b, z0);
            z1 = s1.fma(b, z1);
        }
        w0.intoArray(w, i);
        w1.intoArray(w, i + LANES);
        x0.intoArray(x, i);
        x1.intoArray(x, i + LANES);
        y0.intoArray(y, i);
        y1.intoArray(y, i + LANES);
        z0.intoArray(z, i);
        z1.intoArray(z, i + LANES);
    }

    private static void singleTile(double[] strip, int start, double[][] a, int i, int j, int termFrom, int termTo) {
        double[] w = a[j];
        double[] x = a[j + 1];
        double[] y = a[j + 2];
        double[] z = a[j + 3];
        DoubleVector w0 = load(w, i);
        DoubleVector x0 = load(x, i);
        DoubleVector y0 = load(y, i);
        DoubleVector z0 = load(z, i);
        for (int k = termFrom, at = start; k < termTo; k++, at += LANES) {
            DoubleVector s = load(strip, at);
            w0 = s.fma(DoubleVector.broadcast(SPECIES, w[k]), w0);
            x0 = s.fma(DoubleVector.broadcast(SPECIES, x[k]), x0);
            y0 = s.fma(DoubleVector.broadcast(SPECIES, y[k]), y0);
            z0 = s.fma(DoubleVector.broadcast(SPECIES, z[k]), z0);
        }
        w0.intoArray(w, i);
        x0.intoArray(x, i);
        y0.intoArray(y, i);
        z0.intoArray(z, i);
    }

    private static DoubleVector load(double[] array, int at) {
        return DoubleVector.fromArray(SPECIES, array, at);
    }
}
