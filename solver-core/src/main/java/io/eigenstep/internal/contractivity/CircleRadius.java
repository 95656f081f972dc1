package io.eigenstep.internal.contractivity;

import io.eigenstep.Norm;
import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import org.jspecify.annotations.Nullable;

/** The least ρ for which a sampled Jacobian has ‖J + ρI‖ ≤ ρ, and the row that decides it or rules it out. */
public final class CircleRadius {
    /** An f below zero by this share of the largest term anywhere is rounding. */
    private static final double ROUNDING = 1e-14;

    private final JacobianSampler sample;
    private final Norm norm;
    private final GershgorinDiscs discs;
    private final @Nullable GershgorinDiscs columns;
    private final @Nullable EuclideanRadius euclidean;
    private boolean onlyBound;
    private int row;

    public CircleRadius(JacobianSampler sample, Norm norm) {
        this.sample = sample;
        this.norm = norm;
        this.discs = new GershgorinDiscs(sample, norm != Norm.ONE);
        this.columns = norm == Norm.TWO ? new GershgorinDiscs(sample, false) : null;
        this.euclidean = columns == null ? null : new EuclideanRadius(sample, discs, columns);
    }

    /**
     * ρ of the present sample, or infinity where the condition fails.
     *
     * @param precision the share by which a ρ that has to be searched for may be too large
     * @param span differences fail if their error could hide an e-fold growth over this time, which may be 0
     * @throws MemoryLimitException if that search would take too long, and no bound can stand in
     */
    public double radius(double precision, double span) {
        discs.update(span);
        if (euclidean == null || columns == null) {
            return norm == Norm.POSITIVITY ? positivityRadius() : radiusOf(discs);
        }
        columns.update(span);
        try {
            return onlyBound ? euclideanBound(columns) : euclidean.radius(precision);
        } catch (MemoryLimitException refusal) {
            if (Double.isInfinite(euclideanBound(columns))) {
                throw refusal;
            }
            onlyBound = true;
            return euclideanBound(columns);
        }
    }

    /** ‖B‖₂² ≤ ‖B‖₁ ‖B‖∞, so a ρ that serves the rows and the columns serves the 2-norm. */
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
     * Positivity needs y + f/ρ ≥ 0 at the points of a formula and nowhere else, so that is checked as it stands. The
     * diagonal keeps ρ from vanishing at a steady state, where the longer steps would be unstable.
     */
    private double positivityRadius() {
        double[] state = sample.state();
        double[] slope = sample.slope();
        double rounding = ROUNDING * (sample.norm() * Vectors.largest(state) + Vectors.largest(slope));
        double radius = 0;
        row = 0;
        for (int i = 0; i < state.length; i++) {
            double loss = -slope[i] - rounding;
            double needed = Math.max(-discs.diagonal(i), loss > 0 ? loss / Math.abs(state[i]) : 0);
            if (needed > radius || state[i] < 0) {
                radius = state[i] < 0 ? Double.POSITIVE_INFINITY : needed;
                row = i;
            }
        }
        return radius;
    }

    /** How far the error of the sample may have raised the last {@link #radius}. */
    public double doubt() {
        return discs.slack(discs.widestLine());
    }

    /** Whether the last {@link #radius} may be far too large. */
    public boolean isOnlyBound() {
        return onlyBound;
    }

    /** The row to blame, after the {@link #radius} has come out above the given one. In the 1-norm it is a column. */
    public int row(double exceeded) {
        return euclidean == null || onlyBound ? row : euclidean.firstFailingRow(exceeded);
    }
}
