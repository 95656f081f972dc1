package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.Vectors;

/** The weights of the norms in which a {@link MultigridSolver} measures solutions and residuals. */
final class NormWeights {
    /**
     * The largest ratio of two weights at which single precision, with its narrow range, can hold significant values of
     * all unknowns in one vector.
     */
    private static final double MAX_SINGLE_PRECISION_RATIO = 1e18;

    /** For each unknown, the reciprocal of the error that is significant in it. */
    final double[] ofSolution;

    /** For each equation, the weight of its unknown divided by its mass, which gives a residual the units of x. */
    final double[] ofResidual;

    /** For each equation, the reciprocal of its mass; 1 for an algebraic equation. */
    final double[] inverseMass;

    /** Whether M is diagonal and nonsingular, so that a residual divided by the mass bounds the error. */
    final boolean hasPlainMass;

    private final ScaledPencil pencil;

    // The smallest and the largest weight of a residual in each tile.
    private final double[] tileMinima;
    private final double[] tileMaxima;

    NormWeights(Hierarchy hierarchy) {
        Level level = hierarchy.finest;
        this.pencil = hierarchy.pencil;
        this.ofSolution = new double[level.size];
        this.ofResidual = new double[level.size];
        this.inverseMass = new double[level.size];
        this.tileMinima = new double[RowSweep.tileCount(level.graph.matrix)];
        this.tileMaxima = new double[tileMinima.length];
        boolean plain = level.consistentMass == null;
        for (int i = 0; i < level.size; i++) {
            double mass = level.consistentMass == null ? level.lumpedMass[i] : level.bounds.mass[i];
            inverseMass[i] = mass > 0 ? 1 / mass : 1;
            plain &= mass > 0;
        }
        this.hasPlainMass = plain;
    }

    /** Sets the weights of the rows from ≤ i &lt; to, from error weights in the original numbering. */
    void refreshRows(double[] errorWeights, int tile, int from, int to) {
        pencil.gather(errorWeights, ofSolution, from, to);
        Vectors.multiply(ofSolution, inverseMass, ofResidual, from, to);
        double least = ofResidual[from];
        double greatest = least;
        for (int i = from; i < to; i++) {
            if (ofResidual[i] < least) {
                least = ofResidual[i];
            } else if (ofResidual[i] > greatest) {
                greatest = ofResidual[i];
            }
        }
        tileMinima[tile] = least;
        tileMaxima[tile] = greatest;
    }

    /** Returns the smallest weight of a residual. */
    double smallest() {
        double least = Double.POSITIVE_INFINITY;
        for (double minimum : tileMinima) {
            least = Math.min(least, minimum);
        }
        return least;
    }

    /** Returns whether a V-cycle in single precision sees significant residuals in all unknowns. */
    boolean fitSinglePrecision() {
        return Vectors.maxNorm(tileMaxima) <= MAX_SINGLE_PRECISION_RATIO * smallest();
    }
}
