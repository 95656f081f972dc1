package io.eigenstep.internal.linalg.sliced;

import io.eigenstep.internal.linalg.RowMatrix;
import io.eigenstep.internal.linalg.RowSweep;

/**
 * A storage format for fast sparse matrix-vector products. Consecutive rows form a <em>slice</em>, whose rows are
 * padded with zeros to a common length and multiplied together. A layout holds only the pattern, so it can serve
 * several arrays of values, in single or double precision.
 *
 * <p>Every row is summed in the order of its columns, with the same rounding in all kernels. The results therefore do
 * not depend on how the rows are divided among threads, nor on whether the Vector API is present.
 *
 * <p>Each kernel is written twice, for floats and for doubles, because Java has no generics over primitive types.
 */
public abstract sealed class SlicedLayout permits DiagonalRuns, PaddedRows {
    /** A range of rows passed to {@link #multiply} must begin at a multiple of this number. */
    static final int ALIGNMENT = RowSweep.ALIGNMENT;

    /**
     * {@link DiagonalRuns} is chosen if it stores at most this many values per nonzero. With more padding,
     * {@link PaddedRows} is about as fast and needs less memory.
     */
    private static final double MAX_RUN_PADDING = 2.5;

    /** For each slot of the matrix in compressed rows, the index of its value in this layout. */
    final int[] positions;

    SlicedLayout(RowMatrix pattern) {
        this.positions = new int[pattern.columns.length];
    }

    /** Returns the faster of the two layouts for the given pattern. */
    public static SlicedLayout of(RowMatrix pattern) {
        return hasDiagonalStructure(pattern) ? new DiagonalRuns(pattern, RunKernel.fastest()) : new PaddedRows(pattern);
    }

    /**
     * Returns whether the entries lie mostly in runs along diagonals, as for a structured grid. Other matrices should
     * be renumbered, so that their products read nearby entries of the vector.
     */
    public static boolean hasDiagonalStructure(RowMatrix pattern) {
        return DiagonalRuns.isWithin(pattern, MAX_RUN_PADDING * pattern.columns.length);
    }

    /**
     * Returns the array length for a vector of the given dimension. Products read and write beyond the dimension, where
     * a vector must hold finite numbers.
     */
    public static int paddedLength(int dimension) {
        return (dimension + 2 * ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    }

    /** Returns the length of an array of values in this layout, including the padding. */
    public abstract int length();

    /** Returns the cost of one product in single precision, in memory-bound operations. */
    public abstract double cost();

    /** Computes the rows from ≤ i &lt; to of the product y = A·x, where A has the given values. */
    public abstract void multiply(float[] values, float[] x, float[] y, int from, int to);

    /** Computes the rows from ≤ i &lt; to of the product y = A·x, where A has the given values. */
    public abstract void multiply(double[] values, double[] x, double[] y, int from, int to);

    /** Copies the rows from ≤ i &lt; to of a matrix with this layout's pattern into an array of values. */
    public final void pack(RowMatrix matrix, double[] values, int from, int to) {
        for (int slot = matrix.starts[from], end = matrix.starts[to]; slot < end; slot++) {
            values[positions[slot]] = matrix.values[slot];
        }
    }

    /** Rounds the rows from ≤ i &lt; to of a matrix with this layout's pattern into an array of values. */
    public final void pack(RowMatrix matrix, float[] values, int from, int to) {
        for (int slot = matrix.starts[from], end = matrix.starts[to]; slot < end; slot++) {
            values[positions[slot]] = flushTiny((float) matrix.values[slot]);
        }
    }

    /**
     * Returns zero for a magnitude below about 10⁻³⁰, and otherwise nearly the value itself. That keeps most later
     * products out of the subnormal range, in which many processors are very slow.
     */
    public static float flushTiny(float value) {
        return (value + 0x1p-76f) - 0x1p-76f;
    }
}
