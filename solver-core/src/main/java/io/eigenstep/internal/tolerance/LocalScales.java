package io.eigenstep.internal.tolerance;

import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.Arrays;

/**
 * Estimates the local scale of each component: the magnitude, in the component's own units, of the terms from which it
 * is computed. The estimate uses the Jacobian.
 *
 * <p>The roundoff error of those terms limits how finely the component can be resolved. Large components on which it
 * does not depend are irrelevant. {@link AutomaticTolerance} derives a lower bound on each absolute tolerance from the
 * local scale.
 */
final class LocalScales implements GrowingMatrix.Sink {
    /**
     * The number of sweeps over the Jacobian. Each sweep passes the magnitude of a component on to the components that
     * depend on it directly. Several are needed because roundoff error propagates along chains of dependencies, for
     * example from a force to a velocity to a position.
     */
    private static final int SWEEPS = 3;

    /**
     * For each component, the estimated magnitude of the terms from which it is computed. The caller fills the array
     * with the components' own magnitudes, and {@link #propagate} updates it in place.
     */
    final double[] scales;

    /**
     * For each row i of the Jacobian, the largest of the magnitudes {@code scales[j]} over the columns j with Jᵢⱼ ≠ 0.
     */
    private final double[] largest;
    /** For each row i of the Jacobian, the magnitude of the terms of fᵢ, estimated as Σⱼ |Jᵢⱼ| · {@code scales[j]}. */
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
     * Raises the estimated magnitude sᵢ of each component, held in {@link #scales}, to account for the components on
     * which it depends. Each sweep over the Jacobian raises sᵢ to Σⱼ |Jᵢⱼ| sⱼ / |Jᵢᵢ|, but not above the largest sⱼ
     * with Jᵢⱼ ≠ 0.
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
