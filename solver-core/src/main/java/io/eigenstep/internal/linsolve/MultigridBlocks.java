package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.multigrid.Hierarchy;
import io.eigenstep.internal.linalg.multigrid.MultigridSolver;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.work.Workers;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves all blocks M − γᵢJ together by algebraic multigrid, with one copy of J and one hierarchy. There is nothing to
 * factorize: each solve uses the current values of γ. The threads share the rows, so their number is not limited by
 * that of the blocks.
 */
final class MultigridBlocks implements BlockSet {
    /**
     * An outdated hierarchy is built again once it has caused this many slow iterations, which cost about twice as much
     * as building it.
     */
    private static final int SLOW_ITERATIONS_PER_REBUILD = 100;

    /**
     * The least work that is charged for a failed solve, in memory-bound operations per nonzero of the Jacobian. A
     * solve that diverges at once costs little itself, but forces shorter steps.
     */
    private static final double MIN_FAILURE_COST_PER_ENTRY = 200;

    /**
     * The time that one counted operation takes in multigrid, relative to one in a sparse LU solve. The LU streams its
     * factors from main memory, while all blocks of multigrid share one small matrix.
     */
    private static final double RELATIVE_COST = 0.55;

    private final JacobianOperator jacobian;
    private final SparseMatrix matrix;
    private final SymbolicAnalysis analysis;
    private final double[] angles;
    private final Workers workers;

    /** The indices of the rows in which the mass matrix is zero. */
    private final int[] algebraicRows;

    /** Whether every nonzero row of the mass matrix has a nonzero diagonal entry. */
    private final boolean hasMassOnDiagonal;

    /** The hierarchy and its solver; null until the first solve, since they depend on the values of the Jacobian. */
    private @Nullable Hierarchy hierarchy;

    private @Nullable MultigridSolver solver;

    /** The revision of the Jacobian that the hierarchy holds. */
    private long revision;

    MultigridBlocks(JacobianOperator jacobian, SymbolicCache symbolicCache, SystemShape shape, Workers workers) {
        this.jacobian = jacobian;
        this.matrix = (SparseMatrix) Objects.requireNonNull(jacobian.matrix());
        this.analysis = symbolicCache.of(matrix.layout);
        this.angles = shape.hasPair() ? new double[] {0, shape.pairAngle()} : new double[shape.stages()];
        this.workers = workers;
        SparseMatrix mass = jacobian.mass();
        if (mass == null) {
            this.algebraicRows = new int[0];
            this.hasMassOnDiagonal = true;
        } else {
            boolean[] hasMass = new boolean[mass.layout.order];
            mass.markNonzeroRows(hasMass);
            this.algebraicRows =
                    IntStream.range(0, hasMass.length).filter(i -> !hasMass[i]).toArray();
            this.hasMassOnDiagonal =
                    IntStream.range(0, hasMass.length).allMatch(i -> !hasMass[i] || mass.diagonal(i) != 0);
        }
    }

    /**
     * Returns whether M − γJ has a nonzero diagonal for every γ, as the smoother requires. Each row must have a
     * diagonal entry in M, or else be algebraic and have one in J. The constraints of a DAE of index 2 or 3 do not.
     */
    boolean canSmooth() {
        for (int i : algebraicRows) {
            if (matrix.diagonal(i) == 0) {
                return false;
            }
        }
        return hasMassOnDiagonal;
    }

    @Override
    public boolean factor(double[] gammas) {
        return true;
    }

    @Override
    public boolean solve(double[][] vectors, double[] gammas, double tolerance) {
        return currentSolver().solve(vectors, gammas, jacobian.weights(), tolerance);
    }

    @Override
    public boolean solveInexactly(double[][] vectors, double[] gammas, double tolerance, double forcing) {
        return currentSolver().solveInexactly(vectors, gammas, jacobian.weights(), tolerance, forcing);
    }

    /** Returns the solver, after building the hierarchy or telling it of a new Jacobian. */
    private MultigridSolver currentSolver() {
        if (hierarchy != null && solver != null && revision != jacobian.revision()) {
            hierarchy.jacobianChanged();
            if (solver.slowIterations() >= SLOW_ITERATIONS_PER_REBUILD && hierarchy.mayBeOutdated()) {
                // Release the old hierarchy first, because the memory budget covers only one.
                hierarchy = null;
                solver = null;
            }
        }
        revision = jacobian.revision();
        if (solver == null) {
            hierarchy = new Hierarchy(
                    matrix, jacobian.mass(), () -> analysis.levels().ordering(), workers);
            solver = new MultigridSolver(hierarchy, angles, workers);
        }
        return solver;
    }

    @Override
    public double remainingError() {
        return Objects.requireNonNull(solver).remainingError();
    }

    @Override
    public int iterations(int i) {
        return Objects.requireNonNull(solver).iterations(i);
    }

    /**
     * Returns the work to charge for the last solve, summed over all blocks, in memory-bound operations.
     *
     * @param converged whether that solve succeeded
     */
    double work(boolean converged) {
        double counted = RELATIVE_COST * Objects.requireNonNull(solver).work();
        return converged ? counted : Math.max(counted, MIN_FAILURE_COST_PER_ENTRY * matrix.values.length);
    }

    @Override
    public void equationsChanged() {
        if (solver != null) {
            solver.equationsChanged();
        }
    }
}
