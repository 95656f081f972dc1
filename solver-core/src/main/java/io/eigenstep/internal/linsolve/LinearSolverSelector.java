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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Performs linear solver selection: chooses dense LU, band LU, sparse LU, GMRES or multigrid for a given structure of
 * the Jacobian, from estimates of the operation count and the memory of each.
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
     * term that depends on the matrix graph. The estimate is optimistic, because the {@link SolverSwitchPolicy}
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
     * an iterative solver, if one is applicable and fits in memory.
     *
     * <p>The first steps of a run account for a third of all factorizations, because the step size grows fast. Yet
     * those steps are so short that GMRES needs only one or two iterations.
     */
    private static final double COSTLY_FACTORIZATION = 30;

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

    /**
     * The smallest number of unknowns for which automatic selection considers multigrid. The factors of a smaller
     * system stay in the cache, where a direct solver is as fast.
     */
    private static final int MIN_MULTIGRID_SIZE = 2000;

    /** The smallest average number of neighbours per unknown for which a graph counts as a mesh and not as a tree. */
    private static final double MIN_MESH_DEGREE = 2.8;

    /**
     * The smallest width for which a graph counts as a mesh in two or three dimensions. The width is the average number
     * of unknowns in a level of a breadth-first search. A narrower graph has cheap LU factors.
     */
    private static final double MIN_MESH_WIDTH = 20;

    /**
     * An optimistic cost of a direct solve on a mesh with its fraction of the factorizations, in memory-bound
     * operations per nonzero of the Jacobian.
     */
    private static final double LEAST_DIRECT_COST_PER_ENTRY = 12;

    /**
     * An optimistic cost of a direct solve on a mesh, in memory-bound operations per squared width of its graph. The
     * factors are dense on each separator, which has about that width.
     */
    private static final double LEAST_DIRECT_COST_PER_SQUARED_WIDTH = 30;

    /** An optimistic cost of a direct solve on a highly connected graph, in GMRES iterations. */
    private static final int LEAST_DIRECT_COST_IN_ITERATIONS = 3;

    private final JacobianOperator jacobian;
    private final @Nullable SquareMatrix matrix;
    private final @Nullable SparseMatrix mass;
    private final int order;
    private final MemoryBudget budget;
    private final SymbolicCache symbolicCache;
    private final Workers workers;

    /**
     * The linear solver that a run starts with.
     *
     * @param policy decides on later switches to other solvers; null if there are none
     */
    record Choice(LinearSolverPlan plan, @Nullable SolverSwitchPolicy policy) {
        static Choice only(LinearSolverPlan plan) {
            return new Choice(plan, null);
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
     * @param mayUseMultigrid false if multigrid cannot handle the matrices, in which case a request for it is treated
     *     as {@code AUTO}
     * @throws MemoryLimitException if the selected solver does not fit in the heap
     */
    Choice choose(LinearSolver kind, boolean mayUseMultigrid) {
        Choice choice;
        if (kind == LinearSolver.AUTO && !jacobian.hasPreconditioner() && matrix instanceof SparseMatrix sparse) {
            choice = cheapest(sparse, mayUseMultigrid && order >= MIN_MULTIGRID_SIZE && jacobian.isComplete());
        } else if (kind == LinearSolver.MULTIGRID && matrix instanceof SparseMatrix sparse) {
            choice = mayUseMultigrid ? multigridFirst(sparse, true) : cheapest(sparse, false);
        } else {
            choice = Choice.only(ofKind(kind));
        }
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

    private Choice cheapest(SparseMatrix sparse, boolean withMultigrid) {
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
        LinearSolverPlan multigrid = LinearSolverPlans.multigrid(sparse, mass);
        if (withMultigrid && fits(multigrid) && isMesh(analysis.graph(), levels)) {
            return multigridFirst(sparse, false);
        }
        LinearSolverPlan gmres = incomplete(sparse, levels);
        double iterationCost = LinearSolverPlans.iterationCost(sparse.layout);
        if (mass == null && fits(gmres) && isHighlyConnected(analysis.graph(), levels)) {
            return switching(List.of(gmres), postponed(sparse, LEAST_DIRECT_COST_IN_ITERATIONS * iterationCost), false);
        }
        List<LinearSolverPlan> iterative = Stream.of(gmres, multigrid)
                .filter(plan -> plan.isMultigrid() ? withMultigrid : mass == null)
                .toList();
        List<LinearSolverPlan> fitting = iterative.stream().filter(this::fits).toList();
        List<LinearSolverPlan> direct = directPlans(sparse);
        Optional<LinearSolverPlan> best = fastest(direct);
        if (best.isEmpty() && fitting.isEmpty()) {
            // No solver fits in memory, so return the one that needs the least, which the error message should name.
            return Choice.only(Stream.concat(direct.stream(), iterative.stream())
                    .max(Comparator.comparingDouble(this::sparePerBlock))
                    .orElseThrow());
        }
        if (best.isPresent()) {
            boolean costly = best.get().cost().factor() > COSTLY_FACTORIZATION * iterationCost;
            if (fitting.isEmpty()
                    || (!costly && best.get().work() <= fitting.get(0).work())) {
                return Choice.only(best.get());
            }
        }
        return switching(fitting, SolverCandidate.Direct.known(best), false);
    }

    /**
     * Starts with multigrid, and keeps GMRES and the direct solvers in reserve.
     *
     * @param isRequested whether the user asked for multigrid, so that only its failures lead to another solver
     */
    private Choice multigridFirst(SparseMatrix sparse, boolean isRequested) {
        LevelStructure levels = symbolicCache.of(sparse.layout).levels();
        LinearSolverPlan multigrid = LinearSolverPlans.multigrid(sparse, mass);
        LinearSolverPlan gmres = LinearSolverPlans.incomplete(sparse, jacobian.weights(), MIN_ITERATIONS);
        double width = width(levels);
        double leastCost = Math.max(
                LEAST_DIRECT_COST_PER_ENTRY * sparse.layout.entryCount(),
                isRequested ? 0 : LEAST_DIRECT_COST_PER_SQUARED_WIDTH * width * width);
        return switching(
                mass == null && fits(gmres) ? List.of(multigrid, gmres) : List.of(multigrid),
                postponed(sparse, leastCost),
                isRequested);
    }

    /** Starts with the first of the iterative solvers, and lets the run switch among all the given solvers. */
    private static Choice switching(List<LinearSolverPlan> iterative, SolverCandidate direct, boolean isRequested) {
        List<SolverCandidate> candidates = Stream.concat(
                        iterative.stream().map(SolverCandidate.Iterative::new), Stream.of(direct))
                .toList();
        return new Choice(iterative.get(0), new SolverSwitchPolicy(candidates, isRequested));
    }

    private SolverCandidate postponed(SparseMatrix sparse, double leastCost) {
        return new SolverCandidate.Direct(() -> fastest(directPlans(sparse)), sparse.layout.entryCount(), leastCost);
    }

    /** Returns the dense, band and sparse LU. This runs the symbolic analysis. */
    private List<LinearSolverPlan> directPlans(SparseMatrix sparse) {
        SymbolicAnalysis analysis = symbolicCache.of(sparse.layout);
        return List.of(
                completed(LinearSolverPlans.dense(sparse, mass, order)),
                band(sparse, Band.of(sparse.layout), analysis.levels()),
                completed(LinearSolverPlans.sparse(sparse, mass, analysis, workers)));
    }

    /**
     * Returns whether the matrix graph resembles a mesh in two or three dimensions. It is then neither a tree nor a
     * strip, and its diameter is not much less than that of a cube.
     */
    private boolean isMesh(Graph graph, LevelStructure levels) {
        return graph.neighbours.length >= MIN_MESH_DEGREE * order
                && width(levels) >= MIN_MESH_WIDTH
                && levels.depth() >= Math.max(Math.log(order), Math.cbrt(order) / 3);
    }

    /** Returns the average number of unknowns in a level of the breadth-first search. */
    private double width(LevelStructure levels) {
        return order / (levels.depth() + 1.0);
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
            case AUTO, KRYLOV, MULTIGRID ->
                "choose the linear solver matrix-free, or the method bdf, which has one block";
            case MATRIX_FREE -> "use the method bdf, which has one block";
        };
    }
}
