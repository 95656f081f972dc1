package io.eigenstep.internal.linsolve;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linsolve.operator.HigherOrderJacobian;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.linsolve.operator.JacobianWithMassPattern;
import io.eigenstep.internal.work.Accelerator;
import io.eigenstep.internal.work.Workers;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The independent systems (M − γᵢJ) xᵢ = bᵢ into which the Butcher transformation splits a Newton system. Two kinds of
 * {@link SystemShape} change what the arguments mean:
 *
 * <ul>
 *   <li>For a complex block the γ is its modulus, and it takes two right-hand sides, the real and imaginary parts.
 *   <li>For equations of order d there is the single block I − Σᵣ γᵣJᵣ, with a γ for each derivative in the state.
 * </ul>
 *
 * <p>They go to the run's devices if it has any. On the processor's cores they are planned when the structure of the
 * Jacobian is first known, and again whenever it changes. Where GMRES was chosen over a direct solver, the run turns to
 * that one for good once GMRES has lost their {@link KrylovFallbackPolicy}.
 */
public final class BlockSystem {
    private final LinearSolver kind;
    private final JacobianOperator jacobian;
    private final @Nullable HigherOrderJacobian reduced;
    private final @Nullable JacobianWithMassPattern widened;
    private final IdentityRows identityRows;
    private final UnreachableRows unreached;
    private final double[] reducedGamma = new double[1];
    private final SystemShape shape;
    private final MemoryBudget budget;
    private final SymbolicCache symbolicCache;
    private final Workers workers;
    private final @Nullable DeviceBlocks onDevices;

    private @Nullable SquareMatrix plannedFor;
    private @Nullable LinearSolverPlan plan;
    private @Nullable KrylovFallbackPolicy fallbackPolicy;
    private @Nullable BlockSet blocks;
    private String history = "";
    private long iterations;

    /** Takes no memory until the first {@link #plan} or factorization. */
    public BlockSystem(
            LinearSolver kind,
            JacobianOperator jacobian,
            MemoryBudget budget,
            SymbolicCache symbolicCache,
            Workers workers,
            @Nullable Accelerator devices) {
        this.kind = kind;
        this.shape = budget.shape();
        this.reduced = shape.isReduced() ? new HigherOrderJacobian(jacobian, shape.equationOrder()) : null;
        SparseMatrix mass = jacobian.mass();
        this.widened = mass == null ? null : new JacobianWithMassPattern(jacobian, mass);
        this.jacobian = reduced != null ? reduced : widened != null ? widened : jacobian;
        this.identityRows = new IdentityRows(this.jacobian, shape.stages());
        this.unreached = new UnreachableRows(this.jacobian);
        this.budget = budget;
        this.symbolicCache = symbolicCache;
        this.workers = workers;
        this.onDevices = devices == null ? null : new DeviceBlocks(devices, this.jacobian, shape, workers);
    }

    /**
     * Chooses the solver for the Jacobian's present structure, and makes room for it.
     *
     * @throws MemoryLimitException if it does not fit
     */
    public void plan() {
        blocks = onDevices;
        if (onDevices != null) {
            return;
        }
        LinearSolverSelector.Choice choice = selector().choose(kind);
        plannedFor = jacobian.matrix();
        history = "";
        fallbackPolicy = choice.plan().iterative() && plannedFor instanceof SparseMatrix sparse
                ? new KrylovFallbackPolicy(sparse.layout, choice)
                : null;
        adopt(choice.plan());
    }

    private LinearSolverSelector selector() {
        return new LinearSolverSelector(jacobian, budget, symbolicCache);
    }

    private void adopt(LinearSolverPlan next) {
        // The old blocks go first, since the budget has room for one set.
        blocks = null;
        plan = next;
        blocks = shape.hasPair()
                ? new RealAndComplexBlocks(next, jacobian, shape.pairAngle(), selector(), workers)
                : new CpuBlocks(next, jacobian, shape.stages(), budget.sparePerBlock(next, plannedFor), workers);
    }

    /**
     * Forms and factors a block for each γ. There may be fewer than the most that were demanded.
     *
     * @return false if one is singular
     */
    @SuppressWarnings("ReferenceEquality") // A new object is how a new structure shows.
    public boolean factor(double[] gammas) {
        if (blocks == null || jacobian.matrix() != plannedFor) {
            plan();
        } else if (fallbackPolicy != null && fallbackPolicy.isLost()) {
            history = ", after " + Objects.requireNonNull(plan).description();
            adopt(fallbackPolicy.rival());
            fallbackPolicy = null;
        }
        if (reduced != null) {
            reduced.lift(gammas);
            reduced.refreshEntries();
        }
        if (widened != null) {
            widened.refreshEntries();
        }
        identityRows.find(isIterative());
        unreached.reset(isIterative());
        return Objects.requireNonNull(blocks).factor(ofBlocks(gammas));
    }

    private double[] ofBlocks(double[] gammas) {
        if (reduced == null) {
            return gammas;
        }
        reducedGamma[0] = gammas[gammas.length - 1];
        return reducedGamma;
    }

    /**
     * Overwrites right-hand side i with the solution of block i. There may be fewer than blocks.
     *
     * @param gammas those of the present step; a direct solver answers for the ones that it has factored instead
     * @param tolerance the weighted residual at which an iterative solver may stop
     * @return false if an iteration did not get there
     */
    public boolean solve(double[][] vectors, double[] gammas, double tolerance) {
        BlockSet current = Objects.requireNonNull(blocks);
        if (reduced != null && isIterative()) {
            reduced.lift(gammas);
        }
        identityRows.save(vectors);
        unreached.spreadFrom(vectors);
        boolean solved = current.solve(vectors, ofBlocks(gammas), tolerance);
        unreached.clear(vectors);
        identityRows.restore(vectors);
        int most = 0;
        for (int i = 0; i < vectors.length; i++) {
            iterations += current.iterations(i);
            most = Math.max(most, current.iterations(i));
        }
        if (fallbackPolicy != null) {
            fallbackPolicy.noteSolve(most, solved);
        }
        return solved;
    }

    /** Whether the next {@link #factor} will change to a better solver, and so should not wait. */
    public boolean hasBetterSolver() {
        return fallbackPolicy != null && fallbackPolicy.isLost();
    }

    /** Gives up an iterative solver whatever the cost, and returns false if no direct one can take over. */
    public boolean giveUpIterating() {
        if (fallbackPolicy != null) {
            fallbackPolicy.concede();
        }
        return hasBetterSolver();
    }

    /** Whether the factors only precondition an iteration. */
    public boolean isIterative() {
        return onDevices == null && Objects.requireNonNull(plan).iterative();
    }

    /** The expected cost of one block. */
    public Cost cost() {
        return onDevices != null
                ? onDevices.cost()
                : Objects.requireNonNull(plan).cost();
    }

    /** The iterations of all blocks so far. */
    public long iterations() {
        return iterations;
    }

    /** What does the work, in words for a person. */
    public String description() {
        String size = shape.isReduced() ? String.format(Locale.ROOT, ", of order %,d", shape.blockOrder()) : "";
        if (onDevices != null) {
            return onDevices.description() + size;
        }
        return plan == null ? "not chosen yet" : plan.description() + size + history;
    }

    /** How the blocks could be solved faster, if that is known. */
    public Optional<String> advice() {
        return onDevices == null ? Optional.empty() : onDevices.advice();
    }
}
