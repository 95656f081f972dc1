package io.eigenstep.internal.contractivity;

import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.linalg.GrowingMatrix;
import java.util.Arrays;

/**
 * The Gershgorin discs of the rows or the columns of a Jacobian. They decide the circle condition ‖J + ρI‖ ≤ ρ in the
 * maximum norm (rows) or the 1-norm (columns). A "line" is a row or a column accordingly.
 *
 * <p>For each line i, this class holds the diagonal entry Jᵢᵢ, the sum Rᵢ of the magnitudes of the other entries, and a
 * tolerance for their errors, called the slack. The condition requires Jᵢᵢ + Rᵢ ≤ 0. Transport and diffusion problems
 * have Jᵢᵢ + Rᵢ = 0, so without the slack, roundoff error would decide the test.
 */
final class GershgorinDiscs implements GrowingMatrix.Sink {
    /**
     * The Gershgorin disc of a row or column may extend into the right half-plane by an error tolerance, the slack. For
     * a user-supplied Jacobian, the slack includes this fraction of the sum of the magnitudes in that row or column.
     */
    private static final double EXACT_SLACK = 1e-13;

    /**
     * The Gershgorin disc of a row or column may extend into the right half-plane by an error tolerance, the slack. For
     * a finite-difference Jacobian, the slack includes this fraction of the sum of the magnitudes in that row or
     * column. The estimated error of the differences is added to it.
     */
    private static final double DIFFERENCE_SLACK = 1e-10;

    /**
     * The Gershgorin disc of a row or column may extend into the right half-plane by an error tolerance, the slack.
     * This fraction of ‖J‖ is added to every slack, to cover rows or columns whose entries are themselves only roundoff
     * error.
     */
    private static final double MIN_SLACK = 1e-14;

    /**
     * The Gershgorin disc of a row or column may extend into the right half-plane by an error tolerance, the slack. The
     * slack is at most this fraction of ‖J‖, however inaccurate the finite differences are.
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
     * The largest growth rate of the solution that errors in the Jacobian may hide. The right edge of each Gershgorin
     * disc, plus its estimated error, must not exceed this rate. For finite differences it is the reciprocal of the
     * time span passed to {@link #update}, and for a user-supplied Jacobian it is infinite.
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
     * @param span a length of time, or 0 for no limit. The error of a finite-difference Jacobian must be too small to
     *     hide growth of the solution by a factor of e over that time.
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
     * Returns the error tolerance of the test Jᵢᵢ + Rᵢ ≤ 0 for row or column i, where Rᵢ is the sum of its off-diagonal
     * magnitudes. The test passes if the left-hand side is at most the result. The result is negative if the error of
     * the entries could hide too much growth of the solution, so that the test must pass with a margin.
     */
    double slack(int i) {
        double error = relativeSlack() * (Math.abs(diagonal[i]) + offDiagonalSums[i])
                + MIN_SLACK * sampler.norm()
                + noise[i]
                + sampler.entryError(i);
        return Math.min(Math.min(error, MAX_SLACK * sampler.norm()), maxHiddenGrowth - error);
    }

    /**
     * Returns the row or column whose Gershgorin disc extends furthest into the right half-plane, which violates the
     * circle condition ‖J + ρI‖ ≤ ρ. A disc counts only if it extends beyond its error tolerance, {@link #slack}.
     * Returns −1 if no disc does.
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
     * Returns the index of the row or column with the largest {@link #radius}. It determines the smallest ρ for which
     * the whole Jacobian satisfies ‖J + ρI‖ ≤ ρ.
     */
    int widestLine() {
        int widest = 0;
        for (int i = 1; i < diagonal.length; i++) {
            widest = radius(i) > radius(widest) ? i : widest;
        }
        return widest;
    }

    /**
     * Returns the smallest ρ ≥ 0 with |Jᵢᵢ + ρ| + Rᵢ ≤ ρ, where Rᵢ is the sum of the off-diagonal magnitudes in row or
     * column i. Such a ρ exists only if Jᵢᵢ + Rᵢ ≤ 0, which this method assumes.
     */
    double radius(int i) {
        return Math.max(0, offDiagonalSums[i] / 2 - diagonal[i] / 2);
    }
}
