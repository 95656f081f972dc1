package io.eigenstep.internal.linalg.sliced;

import io.eigenstep.internal.linalg.RowMatrix;
import io.eigenstep.internal.linalg.RowSweep;

/**
 * A copy of a sparse matrix in a {@link SlicedLayout}, for fast products in single and optionally in double precision.
 * Vectors must have the {@link SlicedLayout#paddedLength padded length}.
 */
public final class SlicedMatrix {
    private final RowMatrix source;
    private final SlicedLayout layout;
    private final float[] singles;

    /** The values in double precision, or an empty array if they were not requested. */
    private final double[] doubles;

    /**
     * Copies the given matrix.
     *
     * @param withDoubles whether products in double precision are needed as well
     */
    public SlicedMatrix(RowMatrix source, boolean withDoubles) {
        this.source = source;
        this.layout = SlicedLayout.of(source);
        this.singles = new float[layout.length()];
        this.doubles = new double[withDoubles ? layout.length() : 0];
        refreshRows(0, source.rowCount);
    }

    /** Copies the current values of the rows from ≤ i &lt; to from the source matrix. */
    public void refreshRows(int from, int to) {
        layout.pack(source, singles, from, to);
        if (doubles.length > 0) {
            layout.pack(source, doubles, from, to);
        }
    }

    /** Computes the rows from ≤ i &lt; to of y = A·x. The range must be a tile of a {@link RowSweep}. */
    public void multiply(float[] x, float[] y, int from, int to) {
        layout.multiply(singles, x, y, from, to);
    }

    /** Computes the rows from ≤ i &lt; to of y = A·x. The range must be a tile of a {@link RowSweep}. */
    public void multiply(double[] x, double[] y, int from, int to) {
        layout.multiply(doubles, x, y, from, to);
    }

    /** Returns the cost of one product in single precision, in memory-bound operations. */
    public double cost() {
        return layout.cost();
    }
}
