package io.eigenstep.internal.tolerance;

import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.Arrays;

/**
 * Estimates from the Jacobian, for each component and in its own units, the magnitude of the terms from which the
 * component is computed.
 *
 * <p>The roundoff error of those terms limits how finely the component can be resolved. Large components on which it
 * does not depend are irrelevant. {@link AutomaticTolerance} uses these local scales for its tolerance floor.
 */
final class LocalScales implements GrowingMatrix.Sink {
    /**
     * The number of sweeps over the Jacobian. More than one is needed because roundoff error propagates along chains of
     * dependencies, for example from a force to a velocity to a position.
     */
    private static final int SWEEPS = 3;

    /**
     * The local scale of each component. The caller fills the array with the components' own magnitudes, and
     * {@link #propagate} updates it in place.
     */
    final double[] scales;

    /** For each row i of the Jacobian, the largest scale among the components j with Jᵢⱼ ≠ 0. */
    private final double[] largest;
    /** For each row i of the Jacobian, Σⱼ |Jᵢⱼ| scaleⱼ. */
    private final double[] sums;
    /** The magnitudes |Jᵢᵢ| of the Jacobian's diagonal entries. */
    private final double[] diagonal;

    LocalScales(int size) {
        this.scales = new double[size];
        this.largest = new double[size];
        this.sums = new double[size];
        this.diagonal = new double[size];
    }

    /**
     * Propagates the scales through the Jacobian. Each sweep raises scaleᵢ to Σⱼ |Jᵢⱼ| scaleⱼ / |Jᵢᵢ|, but not above
     * the largest scale among the components on which row i depends.
     */
    void propagate(SquareMatrix jacobian) {
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            Arrays.fill(largest, 0);
            Arrays.fill(sums, 0);
            Arrays.fill(diagonal, 0);
            jacobian.listNonzeros(this);
            for (int i = 0; i < scales.length; i++) {
                scales[i] =
                        Math.max(scales[i], sums[i] < diagonal[i] * largest[i] ? sums[i] / diagonal[i] : largest[i]);
            }
        }
    }

    @Override
    public void add(int row, int column, double value) {
        largest[row] = Math.max(largest[row], scales[column]);
        sums[row] += Math.abs(value) * scales[column];
        if (row == column) {
            diagonal[row] = Math.abs(value);
        }
    }
}
