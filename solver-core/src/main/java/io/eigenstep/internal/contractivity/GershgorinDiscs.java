package io.eigenstep.internal.contractivity;

import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.linalg.GrowingMatrix;
import java.util.Arrays;

/**
 * For each row or each column of a Jacobian: the diagonal entry Jᵢᵢ, the sum Rᵢ of the sizes of the others, and how far
 * rounding may have moved them. Transport and diffusion have Jᵢᵢ + Rᵢ = 0, so without that slack rounding would decide.
 */
final class GershgorinDiscs implements GrowingMatrix.Sink {
    /** Shares of the line's own entries. */
    private static final double EXACT_SLACK = 1e-13;

    private static final double DIFFERENCE_SLACK = 1e-10;

    /** A share of ‖J‖, for a line whose entries are rounding themselves. */
    private static final double LEAST_SLACK = 1e-14;

    /** A share of ‖J‖. Differences that are worse than this excuse no more. */
    private static final double LARGEST_SLACK = 1e-3;

    private final JacobianSampler sample;
    private final boolean byRows;
    private final double[] diagonal;
    private final double[] others;
    private final double[] noise;
    private double mostGrowth;

    GershgorinDiscs(JacobianSampler sample, boolean byRows) {
        int size = sample.state().length;
        this.sample = sample;
        this.byRows = byRows;
        this.diagonal = new double[size];
        this.others = new double[size];
        this.noise = new double[size];
    }

    /** Reads the present sample; see {@link CircleRadius#radius} for the span. */
    void update(double span) {
        mostGrowth = sample.isExact() ? Double.POSITIVE_INFINITY : 1 / span;
        Arrays.fill(diagonal, 0);
        Arrays.fill(others, 0);
        Arrays.fill(noise, 0);
        sample.matrix().listNonzeros(this);
    }

    @Override
    public void add(int row, int column, double value) {
        int line = byRows ? row : column;
        if (row == column) {
            diagonal[line] = value;
        } else {
            others[line] += Math.abs(value);
            noise[line] += sample.noise(row);
        }
    }

    double diagonal(int i) {
        return diagonal[i];
    }

    /** The share of an entry that may be rounding. */
    double relativeSlack() {
        return sample.isExact() ? EXACT_SLACK : DIFFERENCE_SLACK;
    }

    /** The growth that passes for none. It is negative where a line must have a margin to be believed. */
    double slack(int i) {
        double error = relativeSlack() * (Math.abs(diagonal[i]) + others[i])
                + LEAST_SLACK * sample.norm()
                + noise[i]
                + sample.noise(i);
        return Math.min(Math.min(error, LARGEST_SLACK * sample.norm()), mostGrowth - error);
    }

    /** The line in which Jᵢᵢ + Rᵢ is the largest of those beyond their slack, or −1. */
    int worstLine() {
        int worst = -1;
        for (int i = 0; i < diagonal.length; i++) {
            double growth = diagonal[i] + others[i];
            if (growth > slack(i) && (worst < 0 || growth > diagonal[worst] + others[worst])) {
                worst = i;
            }
        }
        return worst;
    }

    /** The line with the largest {@link #radius}. */
    int widestLine() {
        int widest = 0;
        for (int i = 1; i < diagonal.length; i++) {
            widest = radius(i) > radius(widest) ? i : widest;
        }
        return widest;
    }

    /** The least ρ with |Jᵢᵢ + ρ| + Rᵢ ≤ ρ, where there is one. */
    double radius(int i) {
        return Math.max(0, others[i] / 2 - diagonal[i] / 2);
    }
}
