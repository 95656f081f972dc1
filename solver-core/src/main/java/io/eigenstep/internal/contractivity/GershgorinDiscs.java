package io.eigenstep.internal.contractivity;

import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.linalg.GrowingMatrix;
import java.util.Arrays;

/**
 * The Gershgorin discs of the rows or the columns of a Jacobian, which decide the circle condition in the maximum norm
 * or the 1-norm, respectively. A "line" is a row or a column accordingly.
 *
 * <p>For each line i, this class holds the diagonal entry Jᵢᵢ, the sum Rᵢ of the magnitudes of the other entries, and a
 * tolerance for their errors, called the slack. The condition requires Jᵢᵢ + Rᵢ ≤ 0. Transport and diffusion problems
 * have Jᵢᵢ + Rᵢ = 0, so without the slack, roundoff error would decide the test.
 */
final class GershgorinDiscs implements GrowingMatrix.Sink {
    /** The relative error assumed for the entries of a user-supplied Jacobian, as a fraction of |Jᵢᵢ| + Rᵢ. */
    private static final double EXACT_SLACK = 1e-13;

    /**
     * The relative error assumed for the entries of a finite-difference Jacobian, as a fraction of |Jᵢᵢ| + Rᵢ. The
     * estimated error of the differences is added to it.
     */
    private static final double DIFFERENCE_SLACK = 1e-10;

    /**
     * The fraction of ‖J‖ that is added to the error tolerance (slack) of every row or column, to cover those whose
     * entries are themselves only roundoff error.
     */
    private static final double MIN_SLACK = 1e-14;

    /**
     * The upper limit on the error tolerance (slack) of a row or column, as a fraction of ‖J‖. It applies however
     * inaccurate the finite differences are.
     */
    private static final double MAX_SLACK = 1e-3;

    private final JacobianSampler sampler;
    private final boolean byRows;
    private final double[] diagonal;
    /** For each row or column i, the sum Rᵢ of the magnitudes of its off-diagonal entries. */
    private final double[] offDiagonalSums;
    /** For each row or column i, the sum of the estimated finite-difference errors of its off-diagonal entries. */
    private final double[] noise;
    /**
     * The largest growth rate Jᵢᵢ + Rᵢ that the errors of the Jacobian may hide: 1/span for finite differences, and
     * infinite for a user-supplied Jacobian.
     */
    private double maxHiddenGrowth;

    GershgorinDiscs(JacobianSampler sampler, boolean byRows) {
        int size = sampler.state().length;
        this.sampler = sampler;
        this.byRows = byRows;
        this.diagonal = new double[size];
        this.offDiagonalSums = new double[size];
        this.noise = new double[size];
    }

    /**
     * Recomputes the discs from the sampler's current Jacobian.
     *
     * @param span the length of time over which the error of a finite-difference Jacobian must not hide growth by a
     *     factor of e, or 0 for no such limit
     */
    void update(double span) {
        maxHiddenGrowth = sampler.isExact() ? Double.POSITIVE_INFINITY : 1 / span;
        Arrays.fill(diagonal, 0);
        Arrays.fill(offDiagonalSums, 0);
        Arrays.fill(noise, 0);
        sampler.matrix().listNonzeros(this);
    }

    @Override
    public void add(int row, int column, double value) {
        int line = byRows ? row : column;
        if (row == column) {
            diagonal[line] = value;
        } else {
            offDiagonalSums[line] += Math.abs(value);
            noise[line] += sampler.entryError(row);
        }
    }

    double diagonal(int i) {
        return diagonal[i];
    }

    /**
     * Returns the relative error that is assumed for each entry of the Jacobian, which is larger for finite
     * differences.
     */
    double relativeSlack() {
        return sampler.isExact() ? EXACT_SLACK : DIFFERENCE_SLACK;
    }

    /**
     * Returns the largest value of Jᵢᵢ + Rᵢ for which row or column i still satisfies the circle condition, given the
     * error of its entries. The result is negative if that error could hide too much growth; Jᵢᵢ + Rᵢ ≤ 0 must then
     * hold with a margin.
     */
    double slack(int i) {
        double error = relativeSlack() * (Math.abs(diagonal[i]) + offDiagonalSums[i])
                + MIN_SLACK * sampler.norm()
                + noise[i]
                + sampler.entryError(i);
        return Math.min(Math.min(error, MAX_SLACK * sampler.norm()), maxHiddenGrowth - error);
    }

    /**
     * Returns the row or column with the largest Jᵢᵢ + Rᵢ among those where that sum exceeds the {@link #slack}, or −1
     * if all satisfy the circle condition.
     */
    int worstLine() {
        int worst = -1;
        for (int i = 0; i < diagonal.length; i++) {
            double growth = diagonal[i] + offDiagonalSums[i];
            if (growth > slack(i) && (worst < 0 || growth > diagonal[worst] + offDiagonalSums[worst])) {
                worst = i;
            }
        }
        return worst;
    }

    /**
     * Returns the index of the row or column with the largest {@link #radius}, which determines the radius ρ of the
     * whole Jacobian.
     */
    int widestLine() {
        int widest = 0;
        for (int i = 1; i < diagonal.length; i++) {
            widest = radius(i) > radius(widest) ? i : widest;
        }
        return widest;
    }

    /**
     * Returns the smallest ρ ≥ 0 with |Jᵢᵢ + ρ| + Rᵢ ≤ ρ for row or column i, assuming that Jᵢᵢ + Rᵢ ≤ 0, so that such
     * a ρ exists.
     */
    double radius(int i) {
        return Math.max(0, offDiagonalSums[i] / 2 - diagonal[i] / 2);
    }
}
