package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowMatrix;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.sliced.SlicedMatrix;
import io.eigenstep.internal.work.Workers;
import org.jspecify.annotations.Nullable;

/** One level of the multigrid {@link Hierarchy}: the matrices M and J, which all values of γ share. */
final class Level {
    /** The largest level that is solved by dense LU, and not coarsened, if it is too stiff for a polynomial. */
    static final int MAX_DIRECT_SIZE = 40;

    /** The cost of the vector operations in one Chebyshev step, in memory-bound operations per unknown. */
    private static final double STEP_COST_PER_UNKNOWN = 0.4;

    /**
     * The cost of a coarse-grid correction with its transfers, in memory-bound operations per entry of the fine
     * Jacobian.
     */
    private static final double CORRECTION_COST_PER_ENTRY = 1.2;

    /**
     * A Chebyshev polynomial reduces the error as much as one V-cycle does if its degree is this multiple of the square
     * root of the condition number.
     */
    private static final double DEGREE_PER_ROOT_CONDITION = 1.3;

    /** The smoother takes three steps if a product costs at most this much per entry of J, and otherwise two. */
    private static final double CHEAP_ENTRY_COST = 0.4;

    final int size;
    final CouplingGraph graph;
    final SlicedMatrix jacobian;

    /** The row sums of the mass matrix, which are its diagonal unless there is a {@link #consistentMass}. */
    final double[] lumpedMass;

    /** The mass matrix if it is not diagonal, which is possible only on the finest level. */
    final @Nullable SlicedMatrix consistentMass;

    /** The mass matrix in compressed rows if it is not diagonal. */
    final @Nullable RowMatrix massRows;

    /** The diagonal of a diagonal mass matrix in single precision; all ones if there is a {@link #consistentMass}. */
    final float[] massDiagonal;

    final SpectralBounds bounds;

    /** The number of Chebyshev steps before and after a coarse-grid correction. */
    final int smoothingDegree;

    private final RowSweep refresh;

    /**
     * Creates a level. Call {@link #refresh} before using it.
     *
     * @param massRows the mass matrix, or null if it is the diagonal matrix {@code lumpedMass}
     * @param isFinest whether the level also needs products in double precision, for the residuals
     */
    Level(CouplingGraph graph, double[] lumpedMass, @Nullable RowMatrix massRows, boolean isFinest, Workers workers) {
        this.size = graph.size();
        this.graph = graph;
        this.jacobian = new SlicedMatrix(graph.matrix, isFinest);
        this.lumpedMass = lumpedMass;
        this.massRows = massRows;
        this.consistentMass = massRows == null ? null : new SlicedMatrix(massRows, isFinest);
        this.massDiagonal = new float[size];
        for (int i = 0; i < size; i++) {
            massDiagonal[i] = massRows == null ? (float) lumpedMass[i] : 1;
        }
        this.bounds = new SpectralBounds(graph, lumpedMass, massRows);
        this.smoothingDegree = jacobian.cost() <= CHEAP_ENTRY_COST * graph.matrix.columns.length ? 3 : 2;
        this.refresh = new RowSweep(graph.matrix, workers, (tile, from, to) -> {
            jacobian.refreshRows(from, to);
            bounds.refreshRows(from, to);
        });
    }

    /** Takes over the current values of the Jacobian in {@link #graph}. */
    void refresh() {
        refresh.run();
        bounds.invalidate();
    }

    /** Returns the cost of the products with J and M for one real vector, in memory-bound operations. */
    double productCost() {
        return jacobian.cost() + (consistentMass == null ? 0 : consistentMass.cost());
    }

    /** Returns the cost of one Chebyshev step for one real vector, in memory-bound operations. */
    double stepCost() {
        return productCost() + STEP_COST_PER_UNKNOWN * size;
    }

    /**
     * Returns whether M − γJ is so ill-conditioned on this level that a coarse-grid correction is cheaper than a
     * polynomial of high degree.
     */
    boolean isStiff(double gamma) {
        double cycleSteps = 2 * smoothingDegree + CORRECTION_COST_PER_ENTRY * graph.matrix.columns.length / stepCost();
        return DEGREE_PER_ROOT_CONDITION * Math.sqrt(bounds.condition(gamma)) > cycleSteps;
    }
}
