package io.eigenstep.internal.linsolve;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.dense.ComplexLu;
import io.eigenstep.internal.linalg.dense.DenseLu;
import io.eigenstep.internal.linalg.dense.RealRecursiveLu;
import io.eigenstep.internal.linalg.krylov.IncompleteLu;
import io.eigenstep.internal.linalg.sparse.AssemblyTree;
import io.eigenstep.internal.linalg.sparse.Band;
import io.eigenstep.internal.linalg.sparse.BandLu;
import io.eigenstep.internal.linalg.sparse.SparseLu;
import io.eigenstep.internal.linalg.sparse.Supernodes;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.linsolve.operator.RealEquivalentJacobian;
import io.eigenstep.internal.work.Workers;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Factory methods that create a {@link LinearSolverPlan}, with its cost estimate, for each kind of linear solver. */
final class LinearSolverPlans {
    /** The name of the dense solver in out-of-memory messages. */
    static final String DENSE = "dense linear algebra";

    /** The cost of an incomplete LU factorization, in memory-bound operations per nonzero of the matrix. */
    private static final double ILU_COST_PER_ENTRY = 21;

    /** The part of the cost of a GMRES iteration that grows with the matrix, in memory-bound operations per nonzero. */
    private static final double ITERATION_COST_PER_ENTRY = 2;

    /** The cost of the vector operations of a GMRES iteration, in memory-bound operations per unknown. */
    private static final double ITERATION_COST_PER_UNKNOWN = 8;

    /** The cost of refreshing the multigrid hierarchy from a new Jacobian, in memory-bound operations per nonzero. */
    private static final double MULTIGRID_SETUP_PER_ENTRY = 20;

    /** The typical cost of a multigrid solve on a mesh, in memory-bound operations per nonzero. */
    private static final double MULTIGRID_SOLVE_PER_ENTRY = 5;

    /** The memory of a multigrid hierarchy, in bytes per nonzero of the Jacobian. */
    private static final double MULTIGRID_BYTES_PER_ENTRY = 130;

    /** The memory that multigrid needs for a mass matrix, in bytes per nonzero of that matrix. */
    private static final double MULTIGRID_BYTES_PER_MASS_ENTRY = 36;

    private LinearSolverPlans() {}

    static LinearSolverPlan dense(SquareMatrix jacobian, @Nullable SparseMatrix mass, int order) {
        String kernel = RealRecursiveLu.kernelName(RealRecursiveLu.operations(order, order));
        return new LinearSolverPlan(
                LinearSolver.DENSE,
                DENSE,
                "dense LU, " + kernel + " kernel",
                DenseLu.cost(order),
                false,
                spare -> workers -> denseBlock(jacobian, mass, order, workers));
    }

    private static BlockSolver denseBlock(
            SquareMatrix jacobian, @Nullable SparseMatrix mass, int order, Workers workers) {
        DenseLu lu = new DenseLu(order, workers);
        return new BlockSolver(
                gamma -> {
                    for (int j = 0; j < order; j++) {
                        jacobian.copyColumn(j, -gamma, lu.column(j));
                        addMassColumn(mass, j, lu.column(j));
                    }
                    return lu.factor();
                },
                lu::solve);
    }

    private static void addMassColumn(@Nullable SparseMatrix mass, int j, double[] column) {
        if (mass == null) {
            column[j] += 1;
        } else {
            mass.addColumn(j, column);
        }
    }

    /**
     * Returns the plan for a dense LU of the complex matrix M − γJ of Radau IIA. It takes its name and cost from
     * {@code real}, the plan for the method's real matrix.
     */
    static LinearSolverPlan complexDense(
            LinearSolverPlan real, RealEquivalentJacobian realEquivalent, SquareMatrix jacobian) {
        int order = realEquivalent.weights().length / 2;
        return new LinearSolverPlan(
                real.solver(), real.kind(), real.description(), real.cost(), false, spare -> workers -> {
                    ComplexLu lu = new ComplexLu(order, workers);
                    return new BlockSolver(
                            gamma -> {
                                for (int j = 0; j < order; j++) {
                                    realEquivalent.copyColumn(jacobian, j, -gamma, lu.column(j));
                                    addMassColumn(realEquivalent.mass(), 2 * j, lu.column(j));
                                }
                                return lu.factor();
                            },
                            lu::solve);
                });
    }

    static LinearSolverPlan band(SparseMatrix jacobian, @Nullable SparseMatrix mass, Band band) {
        return new LinearSolverPlan(
                LinearSolver.BAND,
                "a band LU",
                String.format(Locale.ROOT, "band LU, %,d diagonal%s", band.width(), band.width() == 1 ? "" : "s"),
                withShifted(band.cost(), jacobian),
                false,
                spare -> workers -> {
                    BandLu lu = new BandLu(band, workers);
                    return shiftedBlock(jacobian, mass, lu::factor, lu::solve);
                });
    }

    static LinearSolverPlan sparse(
            SparseMatrix jacobian, @Nullable SparseMatrix mass, SymbolicAnalysis analysis, Workers runWorkers) {
        EquationMatching matching = EquationMatching.choose(jacobian, mass, analysis, runWorkers);
        Supernodes supernodes = matching.analysis().supernodes(runWorkers);
        String description = String.format(
                Locale.ROOT,
                "sparse LU, %s, %,d entries, %s kernel",
                supernodes.orderingName(),
                supernodes.entries(),
                RealRecursiveLu.kernelName(supernodes.operations()));
        return new LinearSolverPlan(
                LinearSolver.SPARSE,
                "a sparse LU",
                description,
                withShifted(matching.cost(runWorkers), jacobian),
                false,
                spare -> {
                    AssemblyTree tree = matching.analysis().tree(runWorkers);
                    return workers -> {
                        SparseLu lu = new SparseLu(tree, matching.permutation(), spare, workers);
                        return shiftedBlock(jacobian, mass, lu::factor, lu::solve);
                    };
                });
    }

    /**
     * Returns the plan for GMRES with a threshold ILU preconditioner.
     *
     * @param iterations the expected number of GMRES iterations per solve, for the cost estimate
     */
    static LinearSolverPlan incomplete(SparseMatrix jacobian, double[] weights, double iterations) {
        SparseLayout layout = jacobian.layout;
        Cost cost = new Cost(
                ILU_COST_PER_ENTRY * layout.entryCount(),
                (iterations + 1) * iterationCost(layout),
                IncompleteLu.bytes(layout));
        return new LinearSolverPlan(
                LinearSolver.KRYLOV, "GMRES with ILU", "GMRES with threshold ILU", cost, true, spare -> workers -> {
                    IncompleteLu lu = new IncompleteLu(layout, workers);
                    return new BlockSolver(gamma -> lu.factor(jacobian, gamma, weights), lu::solve);
                });
    }

    /** Returns the plan for algebraic multigrid, which {@link MultigridBlocks} carries out. */
    static LinearSolverPlan multigrid(SparseMatrix jacobian, @Nullable SparseMatrix mass) {
        double entries = jacobian.layout.entryCount();
        double massEntries = mass == null ? 0 : mass.layout.entryCount();
        Cost cost = new Cost(
                MULTIGRID_SETUP_PER_ENTRY * entries,
                MULTIGRID_SOLVE_PER_ENTRY * entries,
                MULTIGRID_BYTES_PER_ENTRY * entries + MULTIGRID_BYTES_PER_MASS_ENTRY * massEntries);
        return new LinearSolverPlan(LinearSolver.MULTIGRID, "multigrid", "multigrid", cost, true, spare -> {
            throw new IllegalStateException("multigrid has no separate block solvers");
        });
    }

    /** Returns the cost of one preconditioned GMRES iteration, in memory-bound operations. */
    static double iterationCost(SparseLayout layout) {
        return ITERATION_COST_PER_ENTRY * layout.entryCount() + ITERATION_COST_PER_UNKNOWN * layout.order;
    }

    /**
     * Returns the plan for matrix-free GMRES when only some entries of the Jacobian are stored. A factorization built
     * from those entries is the preconditioner.
     *
     * @param partial the plan that computes this factorization
     */
    static LinearSolverPlan completedByGmres(LinearSolverPlan partial) {
        Cost cost = partial.cost();
        if (partial.iterative()) {
            return new LinearSolverPlan(
                    partial.solver(),
                    partial.kind(),
                    "matrix-free " + partial.description(),
                    cost,
                    true,
                    partial.analysis());
        }
        return new LinearSolverPlan(
                partial.solver(),
                partial.kind(),
                "matrix-free GMRES, preconditioned by " + partial.description(),
                new Cost(cost.factor(), 3 * cost.solve(), cost.bytes()),
                true,
                partial.analysis());
    }

    /** Returns the plan for GMRES with the user's preconditioner, or unpreconditioned if there is none. */
    static LinearSolverPlan gmres(JacobianOperator jacobian, int order) {
        String description = (jacobian.isComplete() ? "GMRES" : "matrix-free GMRES")
                + (jacobian.hasPreconditioner() ? " with the problem's preconditioner" : " without a preconditioner");
        Cost cost = new Cost(0, ITERATION_COST_PER_UNKNOWN * order, 0);
        return new LinearSolverPlan(
                LinearSolver.MATRIX_FREE, "GMRES", description, cost, true, spare -> workers -> userBlock(jacobian));
    }

    private static BlockSolver userBlock(JacobianOperator jacobian) {
        AtomicReference<Consumer<double[]>> inverse = new AtomicReference<>(v -> {});
        return new BlockSolver(
                gamma -> {
                    if (jacobian.hasPreconditioner()) {
                        inverse.set(jacobian.preconditioner(gamma));
                    }
                    return true;
                },
                v -> Objects.requireNonNull(inverse.get()).accept(v));
    }

    /** Returns a block solver that forms M − γJ in the sparsity pattern of J and passes it to {@code factor}. */
    private static BlockSolver shiftedBlock(
            SparseMatrix jacobian,
            @Nullable SparseMatrix mass,
            Predicate<SparseMatrix> factor,
            Consumer<double[]> solve) {
        SparseMatrix shifted = new SparseMatrix(jacobian.layout);
        int[] massSlots = mass == null ? new int[0] : shifted.slotsOf(mass);
        return new BlockSolver(
                gamma -> {
                    if (mass == null) {
                        shifted.assignShifted(jacobian, gamma);
                    } else {
                        Vectors.scale(-gamma, jacobian.values, shifted.values);
                        shifted.add(mass, massSlots);
                    }
                    return factor.test(shifted);
                },
                solve);
    }

    /** Adds the operations and the memory for forming the sparse matrix M − γJ to a solver's cost. */
    private static Cost withShifted(Cost cost, SparseMatrix jacobian) {
        double entries = jacobian.layout.entryCount();
        return new Cost(cost.factor() + entries, cost.solve(), cost.bytes() + Double.BYTES * entries);
    }
}
