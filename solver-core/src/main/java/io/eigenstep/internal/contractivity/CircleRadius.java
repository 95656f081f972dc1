package io.eigenstep.internal.contractivity;

import io.eigenstep.Norm;
import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import org.jspecify.annotations.Nullable;

/**
 * Computes the radius of the circle condition at one point: the smallest ρ for which the sampled Jacobian J satisfies
 * ‖J + ρI‖ ≤ ρ. It also identifies the row that determines ρ or violates the condition. The maximum norm and the 1-norm
 * use {@link GershgorinDiscs}, and the 2-norm uses {@link EuclideanRadius}. For positivity, ρ is the largest of all
 * −Jᵢᵢ and −fᵢ/yᵢ.
 */
public final class CircleRadius {
    /**
     * To keep y non-negative, each negative component fᵢ limits the step size through the rate −fᵢ/yᵢ. This fraction of
     * ‖J‖‖y‖ + ‖f‖ is first subtracted from −fᵢ, so that roundoff error in f does not limit the step size. That sum
     * estimates the largest term in f.
     */
    private static final double ROUNDOFF_FRACTION = 1e-14;

    private final JacobianSampler sampler;
    private final Norm norm;
    /** The Gershgorin discs of the columns of J for the 1-norm, and of its rows otherwise. */
    private final GershgorinDiscs discs;
    /**
     * The Gershgorin discs of the columns of J, which the 2-norm needs in addition to the rows; null for other norms.
     */
    private final @Nullable GershgorinDiscs columns;

    private final @Nullable EuclideanRadius euclidean;
    private boolean onlyBound;
    private int row;

    public CircleRadius(JacobianSampler sampler, Norm norm) {
        this.sampler = sampler;
        this.norm = norm;
        this.discs = new GershgorinDiscs(sampler, norm != Norm.ONE);
        this.columns = norm == Norm.TWO ? new GershgorinDiscs(sampler, false) : null;
        this.euclidean = columns == null ? null : new EuclideanRadius(sampler, discs, columns);
    }

    /**
     * Returns the smallest ρ for which the sampler's current Jacobian satisfies the circle condition ‖J + ρI‖ ≤ ρ, or
     * infinity if there is none. For positivity, returns {@link #positivityRadius} instead.
     *
     * @param precision the approximate fraction by which the search in the 2-norm may overestimate ρ
     * @param span a length of time. The condition counts as failed if the error of a finite-difference Jacobian could
     *     hide growth of the solution by a factor of e over that time. Pass 0 to disable this test.
     * @throws MemoryLimitException if the search in the 2-norm would be too expensive, and the 1-norm and the maximum
     *     norm give no finite upper bound
     */
    public double radius(double precision, double span) {
        discs.update(span);
        if (euclidean == null || columns == null) {
            return norm == Norm.POSITIVITY ? positivityRadius() : radiusOf(discs);
        }
        columns.update(span);
        try {
            return onlyBound ? euclideanBound(columns) : euclidean.radius(precision);
        } catch (MemoryLimitException tooLarge) {
            if (Double.isInfinite(euclideanBound(columns))) {
                throw tooLarge;
            }
            onlyBound = true;
            return euclideanBound(columns);
        }
    }

    /**
     * Returns an upper bound on the smallest ρ with ‖J + ρI‖₂ ≤ ρ: the larger of the corresponding radii in the maximum
     * norm and the 1-norm. It is valid because ‖B‖₂² ≤ ‖B‖₁ ‖B‖∞ for B = J + ρI.
     */
    private double euclideanBound(GershgorinDiscs ofColumns) {
        double ofRows = radiusOf(discs);
        return Double.isInfinite(ofRows) ? ofRows : Math.max(ofRows, radiusOf(ofColumns));
    }

    private double radiusOf(GershgorinDiscs lines) {
        row = lines.worstLine();
        if (row >= 0) {
            return Double.POSITIVE_INFINITY;
        }
        row = lines.widestLine();
        return lines.radius(row);
    }

    /**
     * Returns a radius ρ such that a forward Euler step of size 1/ρ keeps y non-negative, or infinity if there is none.
     * Positivity requires y + f/ρ ≥ 0 only at the step points of a formula, so that inequality is tested directly on
     * the sampled y and f. In addition ρ ≥ −Jᵢᵢ is required for all i. Otherwise ρ would vanish at a steady state, and
     * allow steps so long that they are unstable.
     */
    private double positivityRadius() {
        double[] state = sampler.state();
        double[] derivative = sampler.rhs();
        double roundoff = ROUNDOFF_FRACTION * (sampler.norm() * Vectors.maxNorm(state) + Vectors.maxNorm(derivative));
        double radius = 0;
        row = 0;
        for (int i = 0; i < state.length; i++) {
            double loss = -derivative[i] - roundoff;
            double needed = Math.max(-discs.diagonal(i), loss > 0 ? loss / Math.abs(state[i]) : 0);
            if (needed > radius || state[i] < 0) {
                radius = state[i] < 0 ? Double.POSITIVE_INFINITY : needed;
                row = i;
            }
        }
        return radius;
    }

    /**
     * Returns the amount by which errors in the sampled Jacobian may have increased the last result of {@link #radius}.
     */
    public double radiusError() {
        return discs.slack(discs.widestLine());
    }

    /**
     * Returns true if the last result of {@link #radius} is only an upper bound, possibly far too large, because the
     * search in the 2-norm was too expensive.
     */
    public boolean isOnlyBound() {
        return onlyBound;
    }

    /**
     * Returns the index of the row of the Jacobian, or the column in the 1-norm, that violates the circle condition ‖J
     * + ρI‖ ≤ ρ. Call this only after {@link #radius} has returned infinity or a value above {@code exceeded}.
     *
     * @param exceeded the radius ρ for which the condition fails, which may be infinite
     */
    public int row(double exceeded) {
        return euclidean == null || onlyBound ? row : euclidean.firstFailingRow(exceeded);
    }
}
