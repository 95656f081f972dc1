package io.eigenstep.internal.linsolve;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.graph.LevelStructure;
import io.eigenstep.internal.linalg.sparse.Band;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.work.Workers;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Performs linear solver selection: chooses dense LU, band LU, sparse LU or GMRES for a given structure of the
 * Jacobian, from estimates of the operation count and the memory of each.
 */
final class LinearSolverSelector {
    /**
     * The largest matrix dimension for which automatic selection chooses dense LU even for a sparse Jacobian. Up to
     * this size, a symbolic analysis would cost more than it could save.
     */
    private static final int MAX_ALWAYS_DENSE_SIZE = 40;

    /**
     * The largest number of diagonals, in the given ordering of the unknowns, for which automatic selection chooses
     * band LU without considering sparse LU or GMRES. No sparse LU is faster on such a band. The band LU must fit in
     * memory, and {@link #MAX_ALWAYS_DENSE_SIZE} takes precedence.
     */
    private static final int NARROW_BAND = 16;

    /**
     * The constant term in the expected number of GMRES iterations per solve; {@link #ITERATIONS_PER_LEVEL} gives the
     * term that depends on the matrix graph. The estimate is optimistic, because the {@link KrylovFallbackPolicy}
     * corrects a wrong choice at little cost.
     */
    private static final double MIN_ITERATIONS = 2;

    /**
     * The increase in the expected number of GMRES iterations per solve for each level of depth in a breadth-first
     * search of the matrix graph. That depth estimates the diameter of the graph. More iterations are needed the
     * farther information has to propagate.
     */
    private static final double ITERATIONS_PER_LEVEL = 1.0 / 64;

    /**
     * The cost of a direct factorization, in GMRES iterations, above which automatic selection starts the run with
     * GMRES. This requires that there is no mass matrix and that GMRES fits in memory.
     *
     * <p>The first steps of a run account for a third of all factorizations, because the step size grows fast. Yet
     * those steps are so short that GMRES needs only one or two iterations.
     */
    private static final double COSTLY_FACTORIZATION = 15;

    /**
     * The smallest number of unknowns for which the Jacobian's graph can count as highly connected, meaning of high
     * average degree and small diameter. For such a graph the run may start with GMRES and postpone the fill-reducing
     * ordering; see {@link #isHighlyConnected}.
     */
    private static final int MIN_HIGHLY_CONNECTED_SIZE = 250;

    /**
     * The smallest average number of neighbours per unknown for which the Jacobian's graph can count as highly
     * connected. The graph must also be large and have a small diameter; see {@link #isHighlyConnected}. The run may
     * then start with GMRES and postpone the fill-reducing ordering.
     */
    private static final int MIN_HIGHLY_CONNECTED_DEGREE = 16;

    private final JacobianOperator jacobian;
    private final @Nullable SquareMatrix matrix;
    private final @Nullable SparseMatrix mass;
    private final int order;
    private final MemoryBudget budget;
    private final SymbolicCache symbolicCache;
    private final Workers workers;

    /**
     * The selected linear solver, with a direct solver to fall back to if GMRES proves too expensive.
     *
     * @param fallback supplies the cheapest direct solver that fits in memory, or empty if there is no fallback
     * @param isAnalyzed true if the fallback is available at no further cost; false if obtaining it first runs the
     *     symbolic analysis
     */
    record Choice(LinearSolverPlan plan, Supplier<Optional<LinearSolverPlan>> fallback, boolean isAnalyzed) {
        /** Returns a choice without a fallback solver. */
        static Choice only(LinearSolverPlan plan) {
            return new Choice(plan, Optional::empty, true);
        }
    }

    LinearSolverSelector(JacobianOperator jacobian, MemoryBudget budget, SymbolicCache symbolicCache, Workers workers) {
        this.jacobian = jacobian;
        this.matrix = jacobian.matrix();
        this.mass = jacobian.mass();
        this.order = jacobian.weights().length;
        this.budget = budget;
        this.symbolicCache = symbolicCache;
        this.workers = workers;
    }

    /**
     * Returns a selector for another Jacobian operator of the same run, with the same memory budget and symbolic cache.
     */
    LinearSolverSelector of(JacobianOperator other) {
        return new LinearSolverSelector(other, budget, symbolicCache, workers);
    }

    double sparePerBlock(LinearSolverPlan plan) {
        return budget.sparePerBlock(plan, matrix);
    }

    /**
     * Selects the requested linear solver or, for {@code AUTO}, the cheapest that fits in memory.
     *
     * @throws MemoryLimitException if the selected solver does not fit in the heap
     */
    Choice choose(LinearSolver kind) {
        Choice choice =
                kind == LinearSolver.AUTO && !jacobian.hasPreconditioner() && matrix instanceof SparseMatrix sparse
                        ? cheapest(sparse)
                        : Choice.only(ofKind(kind));
        budget.require(choice.plan(), matrix, alternatives(kind));
        return choice;
    }

    /**
     * Returns the plan for the requested linear solver, without checking that it fits in memory. Two cases override the
     * request. GMRES is used if there is no matrix or the user has a preconditioner. Otherwise, a densely stored
     * Jacobian always gets dense LU.
     */
    LinearSolverPlan ofKind(LinearSolver kind) {
        if (matrix == null || jacobian.hasPreconditioner()) {
            return LinearSolverPlans.gmres(jacobian, order);
        }
        return matrix instanceof SparseMatrix sparse && kind != LinearSolver.DENSE
                ? requested(kind, sparse)
                : completed(LinearSolverPlans.dense(matrix, mass, order));
    }

    private LinearSolverPlan requested(LinearSolver kind, SparseMatrix sparse) {
        SymbolicAnalysis analysis = symbolicCache.of(sparse.layout);
        return switch (kind) {
            case BAND -> band(sparse, Band.of(sparse.layout), analysis.levels());
            case SPARSE -> completed(LinearSolverPlans.sparse(sparse, mass, analysis, workers));
            default -> incomplete(sparse, analysis.levels());
        };
    }

    private Choice cheapest(SparseMatrix sparse) {
        LinearSolverPlan dense = completed(LinearSolverPlans.dense(sparse, mass, order));
        if (order <= MAX_ALWAYS_DENSE_SIZE) {
            return Choice.only(dense);
        }
        Band asGiven = Band.of(sparse.layout);
        LinearSolverPlan narrow = completed(LinearSolverPlans.band(sparse, mass, asGiven));
        if (asGiven.width() <= NARROW_BAND && fits(narrow)) {
            return Choice.only(narrow);
        }
        SymbolicAnalysis analysis = symbolicCache.of(sparse.layout);
        LevelStructure levels = analysis.levels();
        LinearSolverPlan iterative = incomplete(sparse, levels);
        Supplier<List<LinearSolverPlan>> direct = () -> List.of(
                dense,
                band(sparse, asGiven, levels),
                completed(LinearSolverPlans.sparse(sparse, mass, analysis, workers)));
        boolean mayIterate = mass == null && fits(iterative);
        if (mayIterate && isHighlyConnected(analysis.graph(), levels)) {
            return new Choice(iterative, () -> fastest(direct.get()), false);
        }
        List<LinearSolverPlan> plans = direct.get();
        Optional<LinearSolverPlan> best = fastest(plans);
        if (best.isEmpty()) {
            // No direct solver fits in memory, so return the plan that needs the least. That is either GMRES, which may
            // still fit, or the solver that the out-of-memory message should name.
            return Choice.only(Stream.concat(plans.stream(), mass == null ? Stream.of(iterative) : Stream.empty())
                    .max(Comparator.comparingDouble(this::sparePerBlock))
                    .orElseThrow());
        }
        boolean costly =
                best.get().cost().factor() > COSTLY_FACTORIZATION * LinearSolverPlans.iterationCost(sparse.layout);
        return mayIterate && (costly || iterative.work() < best.get().work())
                ? new Choice(iterative, () -> best, true)
                : Choice.only(best.get());
    }

    private Optional<LinearSolverPlan> fastest(List<LinearSolverPlan> plans) {
        return plans.stream().filter(this::fits).min(Comparator.comparingDouble(LinearSolverPlan::work));
    }

    /**
     * Returns whether the matrix graph has a high average degree and a small diameter, as in a large reaction network.
     * Such a graph has no small separators, and a short run with GMRES may finish in less time than a fill-reducing
     * ordering would take.
     */
    private boolean isHighlyConnected(Graph graph, LevelStructure levels) {
        return order >= MIN_HIGHLY_CONNECTED_SIZE
                && graph.neighbours.length >= (long) MIN_HIGHLY_CONNECTED_DEGREE * order
                && levels.depth() <= Math.log(order);
    }

    /**
     * Returns the cheaper of two band LU plans: in the given ordering, or in breadth-first (Cuthill-McKee) ordering.
     */
    private LinearSolverPlan band(SparseMatrix sparse, Band given, LevelStructure levels) {
        LinearSolverPlan asGiven = LinearSolverPlans.band(sparse, mass, given);
        LinearSolverPlan renumbered = LinearSolverPlans.band(sparse, mass, Band.of(sparse.layout, levels.ordering()));
        return completed(renumbered.work() < asGiven.work() ? renumbered : asGiven);
    }

    private LinearSolverPlan incomplete(SparseMatrix sparse, LevelStructure levels) {
        double iterations = MIN_ITERATIONS + ITERATIONS_PER_LEVEL * levels.depth();
        return completed(LinearSolverPlans.incomplete(sparse, jacobian.weights(), iterations));
    }

    /**
     * Returns the plan unchanged if all entries of the Jacobian are stored. Otherwise returns a plan for matrix-free
     * GMRES that uses the given plan as its preconditioner.
     */
    LinearSolverPlan completed(LinearSolverPlan plan) {
        return jacobian.isComplete() ? plan : LinearSolverPlans.completedByGmres(plan);
    }

    private boolean fits(LinearSolverPlan plan) {
        return sparePerBlock(plan) >= 0;
    }

    private String alternatives(LinearSolver kind) {
        if (mass != null) {
            return "choose the linear solver auto, and the method bdf, which has one block";
        }
        return switch (kind) {
            case DENSE, BAND -> "choose the linear solver auto, sparse or krylov";
            case SPARSE -> "choose the linear solver auto or krylov";
            case AUTO, KRYLOV -> "choose the linear solver matrix-free, or the method bdf, which has one block";
            case MATRIX_FREE -> "use the method bdf, which has one block";
        };
    }
}
