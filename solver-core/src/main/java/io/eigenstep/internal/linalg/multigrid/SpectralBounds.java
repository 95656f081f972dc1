package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Estimates where the eigenvalues of D⁻¹(M − γJ) lie, from Gershgorin's discs. D is the diagonal of the ℓ₁ Jacobi
 * smoother, Dᵢ = {@link #mass}ᵢ + γ {@link #stiffness}ᵢ, for which the real parts are at most 1. The estimates set the
 * Chebyshev polynomials and the number of levels, so a wrong estimate costs iterations but not accuracy.
 */
final class SpectralBounds {
    /**
     * A lower bound on the eigenvalues of a consistent mass matrix relative to its diagonal. It is exact for trilinear
     * elements, and safe for linear and bilinear ones (Wathen, IMA J. Numer. Anal. 7, 1987).
     */
    private static final double MIN_RELATIVE_MASS = 1.0 / 8;

    /** Two mirrored entries of J count as symmetric if they differ by at most this fraction. */
    private static final double MAX_SYMMETRIC_DIFFERENCE = 0.01;

    /** The rows that determine the bounds are searched for again once γ has changed by more than this factor. */
    private static final double MAX_GAMMA_RATIO = 2;

    /** For each row, the sum of the magnitudes of the entries of M. */
    final float[] mass;

    /** For each row, |Jᵢᵢ| plus the radius of the symmetric part of J. */
    final float[] stiffness;

    /** A lower bound on the eigenvalues of M relative to {@link #mass}; 1 if M is diagonal. */
    final double massFloor;

    private final CouplingGraph jacobian;

    /** For each row, the amount by which −Jᵢᵢ exceeds the radius of the symmetric part of J, or zero. */
    private final float[] absorption;

    /** For each row, the radius of the skew-symmetric part of J, which comes from advection. */
    private final float[] skew;

    /** The γ for which {@link #stiffestRow} and {@link #skewestRow} were found, or NaN if J has changed since. */
    private double searchedGamma = Double.NaN;

    private int stiffestRow;
    private int skewestRow;

    /** The largest ratio of stiffness to mass in any row that has a mass. */
    private double fastestRate;

    /**
     * Creates the bounds. Those of J are computed by {@link #refreshRows}.
     *
     * @param consistentMass the mass matrix, or null if it is the diagonal matrix {@code lumpedMass}
     */
    SpectralBounds(CouplingGraph jacobian, double[] lumpedMass, @Nullable RowMatrix consistentMass) {
        int size = jacobian.size();
        this.jacobian = jacobian;
        this.mass = new float[size];
        this.stiffness = new float[size];
        this.absorption = new float[size];
        this.skew = new float[size];
        double floor = 1;
        for (int i = 0; i < size; i++) {
            mass[i] = (float) Math.abs(lumpedMass[i]);
            if (consistentMass != null) {
                double sum = magnitudeSum(consistentMass, i);
                double diagonal = Math.abs(consistentMass.values[consistentMass.slot(i, i)]);
                mass[i] = (float) sum;
                if (diagonal > 0) {
                    floor = Math.min(floor, Math.max(2 * diagonal - sum, MIN_RELATIVE_MASS * diagonal) / sum);
                }
            }
        }
        this.massFloor = floor;
    }

    private static double magnitudeSum(RowMatrix matrix, int i) {
        double sum = 0;
        for (int slot = matrix.starts[i], end = matrix.starts[i + 1]; slot < end; slot++) {
            sum += Math.abs(matrix.values[slot]);
        }
        return sum;
    }

    /**
     * Recomputes the radii of the rows from ≤ i &lt; to from the current Jacobian.
     *
     * <p>In a diagonally dominant row, as from diffusion or upwinding, each entry counts in full. Elsewhere a large
     * entry may only reflect the units of two species. So each entry also counts at least as √|JᵢⱼJⱼᵢ|, with both rows
     * divided by their masses, which is the same in all units.
     */
    void refreshRows(int from, int to) {
        RowMatrix matrix = jacobian.matrix;
        for (int i = from; i < to; i++) {
            double diagonal = jacobian.diagonal(i);
            double offDiagonal = magnitudeSum(matrix, i) - Math.abs(diagonal);
            double dominance = offDiagonal > Math.abs(diagonal) ? Math.abs(diagonal) / offDiagonal : 1;
            double trust = dominance * dominance * dominance * dominance;
            double symmetricRadius = 0;
            double skewRadius = 0;
            for (int slot = matrix.starts[i], end = matrix.starts[i + 1]; slot < end; slot++) {
                double forward = matrix.values[slot];
                double backward = jacobian.mirrored(slot);
                double magnitude = Math.abs(forward);
                if (Math.abs(forward - backward) <= MAX_SYMMETRIC_DIFFERENCE * magnitude) {
                    symmetricRadius += magnitude;
                } else if (forward != 0) {
                    double unitRatio = unit(i) / unit(matrix.columns[slot]);
                    double counted = Math.max(trust * magnitude, Math.sqrt(Math.abs(forward * backward) * unitRatio));
                    double fraction = counted / (magnitude + Math.abs(backward));
                    symmetricRadius += fraction * Math.abs(forward + backward);
                    skewRadius += fraction * Math.abs(forward - backward);
                }
            }
            // The loop included the diagonal entry.
            stiffness[i] = (float) symmetricRadius;
            absorption[i] = (float) Math.max(0, Math.abs(diagonal) - diagonal - symmetricRadius);
            skew[i] = (float) skewRadius;
        }
    }

    /** Returns the mass of row i, or 1 for an algebraic equation. */
    private double unit(int i) {
        return mass[i] > 0 ? mass[i] : 1;
    }

    /** Notes that the Jacobian has changed, so that the next {@link #focusOn} searches all rows. */
    void invalidate() {
        searchedGamma = Double.NaN;
    }

    /** Finds the rows that determine the bounds for values of |γ| near the given one. */
    void focusOn(double gamma) {
        if (gamma <= MAX_GAMMA_RATIO * searchedGamma && searchedGamma <= MAX_GAMMA_RATIO * gamma) {
            return;
        }
        searchedGamma = gamma;
        double largestCondition = 0;
        double largestSkew = -1;
        fastestRate = 0;
        for (int i = 0; i < mass.length; i++) {
            if (stiffness[i] > fastestRate * mass[i] && mass[i] > 0) {
                fastestRate = (double) stiffness[i] / mass[i];
            }
            double diagonal = mass[i] + gamma * stiffness[i];
            if (diagonal > largestCondition * (mass[i] + gamma * absorption[i])) {
                stiffestRow = i;
                largestCondition = condition(gamma);
            }
            if (gamma * skew[i] > largestSkew * diagonal) {
                skewestRow = i;
                largestSkew = imaginaryExtent(gamma);
            }
        }
    }

    /**
     * Returns the estimated ratio of the largest to the smallest real part of an eigenvalue, if M were lumped. The
     * result is infinite if the system has an elliptic equation.
     */
    double condition(double gamma) {
        int i = stiffestRow;
        return (mass[i] + gamma * stiffness[i]) / (mass[i] + gamma * absorption[i]);
    }

    /** Returns the largest ratio of stiffness to mass in any row that has a mass, as of the last {@link #focusOn}. */
    double fastestRate() {
        return fastestRate;
    }

    /** Returns the estimated largest imaginary part of an eigenvalue. */
    double imaginaryExtent(double gamma) {
        int i = skewestRow;
        return gamma * skew[i] / (mass[i] + gamma * stiffness[i]);
    }
}
