package io.eigenstep.internal.linsolve;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.graph.LevelStructure;
import io.eigenstep.internal.linalg.sparse.Band;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Chooses the linear solver for one structure of the Jacobian, from counts of operations and bytes. */
final class LinearSolverSelector {
    /** Up to this order, no analysis could earn back its own time. */
    private static final int LARGEST_PLAIN_ORDER = 40;

    /** No sparse LU beats a band of this many diagonals. */
    private static final int NARROW_BAND = 16;

    /**
     * GMRES needs a few iterations on any graph, and more the farther a change has to travel. The guess is hopeful,
     * since {@link BlockSystem} corrects it at little cost.
     */
    private static final double LEAST_ITERATIONS = 2;

    private static final double ITERATIONS_PER_LEVEL = 1.0 / 64;

    /**
     * The first steps of a run grow so fast that they take a third of its factorizations, and are so short that GMRES
     * needs an iteration or two. It takes them if a factorization costs more than this many.
     */
    private static final double COSTLY_FACTORIZATION = 15;

    /** The least order, and the least average number of neighbours, of a graph that counts as tangled. */
    private static final int SMALLEST_TANGLE = 250;

    private static final int TANGLED_DEGREE = 16;

    private final JacobianOperator jacobian;
    private final @Nullable SquareMatrix matrix;
    private final @Nullable SparseMatrix mass;
    private final int order;
    private final MemoryBudget budget;
    private final SymbolicCache symbolicCache;

    /**
     * What has been chosen.
     *
     * @param reserve gives the best direct solver that fits, to which a run may turn if GMRES disappoints; it may have
     *     to make the analysis first
     * @param isAnalyzed whether it does not
     */
    record Choice(LinearSolverPlan plan, Supplier<Optional<LinearSolverPlan>> reserve, boolean isAnalyzed) {
        static Choice only(LinearSolverPlan plan) {
            return new Choice(plan, Optional::empty, true);
        }
    }

    LinearSolverSelector(JacobianOperator jacobian, MemoryBudget budget, SymbolicCache symbolicCache) {
        this.jacobian = jacobian;
        this.matrix = jacobian.matrix();
        this.mass = jacobian.mass();
        this.order = jacobian.weights().length;
        this.budget = budget;
        this.symbolicCache = symbolicCache;
    }

    /** The same planner for another matrix of the same run. */
    LinearSolverSelector of(JacobianOperator other) {
        return new LinearSolverSelector(other, budget, symbolicCache);
    }

    double sparePerBlock(LinearSolverPlan plan) {
        return budget.sparePerBlock(plan, matrix);
    }

    /** The plan of the given kind, or for {@code AUTO} the cheapest that fits. */
    Choice choose(LinearSolver kind) {
        Choice choice =
                kind == LinearSolver.AUTO && !jacobian.hasPreconditioner() && matrix instanceof SparseMatrix sparse
                        ? cheapest(sparse)
                        : Choice.only(ofKind(kind));
        budget.require(choice.plan(), matrix, alternatives(kind));
        return choice;
    }

    /** The plan of the given kind, as far as the form of the Jacobian leaves a choice, whether it fits or not. */
    LinearSolverPlan ofKind(LinearSolver kind) {
        if (matrix == null || jacobian.hasPreconditioner()) {
            return LinearSolverPlans.gmres(jacobian, order);
        }
        return matrix instanceof SparseMatrix sparse && kind != LinearSolver.DENSE
                ? asked(kind, sparse)
                : completed(LinearSolverPlans.dense(matrix, mass, order));
    }

    private LinearSolverPlan asked(LinearSolver kind, SparseMatrix sparse) {
        SymbolicAnalysis analysis = symbolicCache.of(sparse.layout);
        return switch (kind) {
            case BAND -> band(sparse, Band.of(sparse.layout), analysis.levels());
            case SPARSE -> completed(LinearSolverPlans.sparse(sparse, mass, analysis));
            default -> incomplete(sparse, analysis.levels());
        };
    }

    private Choice cheapest(SparseMatrix sparse) {
        LinearSolverPlan dense = completed(LinearSolverPlans.dense(sparse, mass, order));
        if (order <= LARGEST_PLAIN_ORDER) {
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
                dense, band(sparse, asGiven, levels), completed(LinearSolverPlans.sparse(sparse, mass, analysis)));
        boolean mayIterate = mass == null && fits(iterative);
        if (mayIterate && isTangled(analysis.graph(), levels)) {
            return new Choice(iterative, () -> fastest(direct.get()), false);
        }
        List<LinearSolverPlan> plans = direct.get();
        Optional<LinearSolverPlan> best = fastest(plans);
        if (best.isEmpty()) {
            // The smallest plan is the one to take, or to name in the refusal.
            return Choice.only(Stream.concat(plans.stream(), mass == null ? Stream.of(iterative) : Stream.empty())
                    .max(Comparator.comparingDouble(this::sparePerBlock))
                    .orElseThrow());
        }
        boolean costly =
                best.get().cost().factor() > COSTLY_FACTORIZATION * LinearSolverPlans.iterationVisits(sparse.layout);
        return mayIterate && (costly || iterative.work() < best.get().work())
                ? new Choice(iterative, () -> best, true)
                : Choice.only(best.get());
    }

    private Optional<LinearSolverPlan> fastest(List<LinearSolverPlan> plans) {
        return plans.stream().filter(this::fits).min(Comparator.comparingDouble(LinearSolverPlan::work));
    }

    /**
     * Whether every unknown has many neighbours and is a few steps from any other, as in a large reaction network. Such
     * a graph has no small separators, and a short run of GMRES may be over before it could have been ordered.
     */
    private boolean isTangled(Graph graph, LevelStructure levels) {
        return order >= SMALLEST_TANGLE
                && graph.neighbours.length >= (long) TANGLED_DEGREE * order
                && levels.depth() <= Math.log(order);
    }

    /** The band as given, or in the order of a breadth-first search (Cuthill and McKee) if that is cheaper. */
    private LinearSolverPlan band(SparseMatrix sparse, Band given, LevelStructure levels) {
        LinearSolverPlan asGiven = LinearSolverPlans.band(sparse, mass, given);
        LinearSolverPlan renumbered = LinearSolverPlans.band(sparse, mass, Band.of(sparse.layout, levels.ordering()));
        return completed(renumbered.work() < asGiven.work() ? renumbered : asGiven);
    }

    private LinearSolverPlan incomplete(SparseMatrix sparse, LevelStructure levels) {
        double iterations = LEAST_ITERATIONS + ITERATIONS_PER_LEVEL * levels.depth();
        return completed(LinearSolverPlans.incomplete(sparse, jacobian.weights(), iterations));
    }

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
