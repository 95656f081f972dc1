package io.eigenstep.internal.backend;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.sparse.Supernodes;
import io.eigenstep.internal.work.Workers;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The blocks on the processor's cores. They are planned when the structure of the Jacobian is first known, and again
 * whenever it changes. Where GMRES was chosen over a direct solver, its iterations are counted against that solver's
 * cost, and the run turns to it for good once GMRES has fallen behind.
 */
public final class PlannedBlocks implements BlockSystem {
    /** GMRES may fall behind by this many of the reserve's factorizations, and may save up as many. */
    private static final double ALLOWANCE = 2;

    private final LinearSolver kind;
    private final Linearization jacobian;
    private final int count;
    private final MemoryBudget budget;
    private final Workers workers;

    private @Nullable SquareMatrix plannedFor;
    private @Nullable Plan plan;
    private @Nullable Plan reserve;
    private @Nullable Blocks blocks;
    private String history = "";
    private long iterations;

    /** The visits by which GMRES is behind the reserve. */
    private double arrears;

    /** Takes no memory until the first {@link #plan} or factorization. */
    public PlannedBlocks(LinearSolver kind, Linearization jacobian, int count, MemoryBudget budget, Workers workers) {
        this.kind = kind;
        this.jacobian = jacobian;
        this.count = count;
        this.budget = budget;
        this.workers = workers;
    }

    /**
     * Chooses the solver for the Jacobian's present structure, and makes room for it.
     *
     * @throws TooLarge if it does not fit
     */
    public void plan() {
        blocks = null;
        Planner.Choice choice = new Planner(jacobian, jacobian.weights().length, budget).choose(kind);
        plannedFor = jacobian.matrix();
        history = "";
        arrears = 0;
        reserve = choice.reserve();
        adopt(choice.plan());
    }

    private void adopt(Plan next) {
        // The old blocks go first, since the budget has room for one set.
        blocks = null;
        plan = next;
        blocks = new Blocks(next, jacobian, count, budget.sparePerBlock(next, plannedFor), workers);
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A new object is how a new structure shows.
    public boolean factor(double[] gammas) {
        if (blocks == null || jacobian.matrix() != plannedFor) {
            plan();
        } else if (reserve != null && isBehind(reserve)) {
            history = ", after " + Objects.requireNonNull(plan).description();
            adopt(reserve);
            reserve = null;
        }
        return Objects.requireNonNull(blocks).factor(gammas);
    }

    @Override
    public boolean solve(double[][] vectors, int count, double[] gammas, double tolerance) {
        Blocks current = Objects.requireNonNull(blocks);
        boolean solved = current.solve(vectors, count, gammas, tolerance);
        int most = 0;
        for (int i = 0; i < count; i++) {
            iterations += current.iterations(i);
            most = Math.max(most, current.iterations(i));
        }
        if (reserve != null && plannedFor instanceof SparseMatrix sparse) {
            // A failure costs a step, and the shorter steps after it.
            double spent = (solved ? most + 1 : 5 * most) * Plans.iterationVisits(sparse.layout);
            double saved = reserve.work() / Supernodes.SOLVES_PER_FACTORIZATION;
            arrears = Math.max(
                    arrears + spent - saved, -ALLOWANCE * reserve.cost().factor());
            // Failing makes Newton ask for new factors, which is when the change is made.
            return solved && !(count == this.count && isBehind(reserve));
        }
        return solved;
    }

    private boolean isBehind(Plan direct) {
        return arrears > ALLOWANCE * direct.cost().factor();
    }

    @Override
    public boolean isIterative() {
        return Objects.requireNonNull(plan).iterative();
    }

    @Override
    public Cost cost() {
        return Objects.requireNonNull(plan).cost();
    }

    @Override
    public long iterations() {
        return iterations;
    }

    @Override
    public String description() {
        return plan == null ? "not chosen yet" : plan.description() + history;
    }
}
