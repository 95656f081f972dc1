package io.eigenstep.internal.linsolve;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.operator.HigherOrderJacobian;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.linsolve.operator.JacobianWithMassPattern;
import io.eigenstep.internal.work.Accelerator;
import io.eigenstep.internal.work.Workers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Factorizes and solves the independent linear systems (M − γᵢJ) xᵢ = bᵢ, called blocks, into which Butcher's
 * transformation decouples a Newton system. Two kinds of {@link SystemShape} change the meaning of the arguments:
 *
 * <ul>
 * <li>For a complex block, γ is the modulus of the complex coefficient, and the block takes two right-hand sides, the
 * real and imaginary parts.
 * <li>For equations of order d there is a single block I − Σᵣ γᵣJᵣ, with one γ for each derivative in the state.
 * </ul>
 *
 * <p>The blocks are solved on GPUs if the run has any. On the CPU, the linear solver is selected when the structure of
 * the Jacobian is first known, and again whenever that structure changes. After starting with an
 * iterative solver, a run may move between solvers as the {@link SolverSwitchPolicy} directs.
 */
public final class BlockSystem {
    private final LinearSolver kind;
    private final JacobianOperator jacobian;
    private final @Nullable HigherOrderJacobian reduced;
    private final @Nullable JacobianWithMassPattern withMassPattern;
    private final IdentityRows identityRows;
    private final UnreachableRows unreachableRows;
    private final double[] reducedGamma = new double[1];
    private final SystemShape shape;
    private final MemoryBudget budget;
    private final SymbolicCache symbolicCache;
    private final Workers workers;
    private final @Nullable DeviceBlocks onDevices;

    /** The Jacobian matrix for which the current solver was selected. A different object means a new structure. */
    private @Nullable SquareMatrix plannedFor;

    private @Nullable LinearSolverPlan plan;
    private @Nullable SolverSwitchPolicy switchPolicy;
    private @Nullable BlockSet blocks;

    /** The descriptions of the solvers that the run has switched away from, each once, the most recent first. */
    private final Deque<String> earlierSolvers = new ArrayDeque<>();

    /** The largest magnitude of an entry of J at the last {@link #factor}, if there is a {@link #switchPolicy}. */
    private double largestEntry;

    private long iterations;
    private boolean isDiagnosing;
    private double factoredGamma;

    /**
     * Creates the system. No factors are allocated until the first call of {@link #plan()} or {@link #factor}.
     *
     * @param kind the linear solver that the user requested, possibly {@code AUTO}
     * @param devices the GPUs to use, or null for the CPU
     */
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
        this.withMassPattern = mass == null ? null : new JacobianWithMassPattern(jacobian, mass);
        this.jacobian = reduced != null ? reduced : withMassPattern != null ? withMassPattern : jacobian;
        this.identityRows = new IdentityRows(this.jacobian, shape.stages());
        this.unreachableRows = new UnreachableRows(this.jacobian);
        this.budget = budget;
        this.symbolicCache = symbolicCache;
        this.workers = workers;
        this.onDevices = devices == null ? null : new DeviceBlocks(devices, this.jacobian, shape, workers);
    }

    /**
     * Selects the linear solver for the current structure of the Jacobian, and allocates its storage. If the selection
     * depends on the values of the Jacobian (see {@link EquationMatching}), it is left to the first {@link #factor}.
     *
     * @throws MemoryLimitException if the solver does not fit in the heap
     */
    public void plan() {
        SparseMatrix mass = jacobian.mass();
        boolean needsValues = onDevices == null
                && (kind == LinearSolver.AUTO || kind == LinearSolver.SPARSE)
                && mass != null
                && jacobian.matrix() instanceof SparseMatrix sparse
                && EquationMatching.isWorthTrying(sparse.layout, mass);
        if (!needsValues) {
            selectSolver(true);
        }
    }

    private void selectSolver(boolean mayUseMultigrid) {
        blocks = onDevices;
        if (onDevices != null) {
            return;
        }
        if (withMassPattern != null) {
            withMassPattern.refreshEntries();
        }
        LinearSolverSelector.Choice choice = selector().choose(kind, mayUseMultigrid);
        plannedFor = jacobian.matrix();
        earlierSolvers.clear();
        switchPolicy = choice.policy();
        adopt(choice.plan());
    }

    private LinearSolverSelector selector() {
        return new LinearSolverSelector(jacobian, budget, symbolicCache, workers);
    }

    private void adopt(LinearSolverPlan next) {
        // Release the old factors before allocating new ones, because the memory budget covers only one set.
        blocks = null;
        jacobian.releaseProductStorage();
        plan = next;
        if (next.isMultigrid()) {
            blocks = new MultigridBlocks(jacobian, symbolicCache, shape, workers);
        } else if (shape.hasPair()) {
            blocks = new RealAndComplexBlocks(next, jacobian, shape.pairAngle(), selector(), workers);
        } else {
            blocks = new CpuBlocks(next, jacobian, shape.stages(), budget.sparePerBlock(next, plannedFor), workers);
        }
        prepareProducts();
    }

    /** Lets the Jacobian allocate or refresh its copy for fast products, if GMRES is in use. */
    private void prepareProducts() {
        if (isIterative() && !isMultigrid()) {
            jacobian.prepareProducts();
        }
    }

    private void switchSolver(SolverSwitchPolicy policy) {
        earlierSolvers.addFirst(Objects.requireNonNull(plan).description());
        LinearSolverPlan next = policy.switchSolver();
        earlierSolvers.remove(next.description());
        adopt(next);
    }

    /**
     * Forms and factorizes M − γJ for each given γ, after selecting or switching the linear solver if necessary. A step
     * may pass fewer values of γ than the maximum set by the {@link SystemShape}.
     *
     * @return false if a matrix is singular
     */
    @SuppressWarnings("ReferenceEquality") // A new matrix object signals a new sparsity pattern.
    public boolean factor(double[] gammas) {
        if (blocks == null || jacobian.matrix() != plannedFor) {
            selectSolver(true);
        } else if (switchPolicy != null && switchPolicy.isSwitchDue()) {
            switchSolver(switchPolicy);
        }
        if (reduced != null) {
            reduced.setDerivativeFactors(gammas);
            reduced.refreshEntries();
        }
        if (withMassPattern != null) {
            withMassPattern.refreshEntries();
        }
        if (switchPolicy != null && plannedFor instanceof SparseMatrix sparse) {
            largestEntry = Vectors.maxNorm(sparse.values);
            if (blocks instanceof MultigridBlocks multigrid && !multigrid.canSmooth()) {
                selectSolver(false);
            } else if (isMultigrid() && jacobian.hasUnresolvedGrowth() && switchPolicy.forceDirectSolver()) {
                switchSolver(switchPolicy);
            }
        }
        prepareProducts();
        identityRows.find(isIterative());
        unreachableRows.reset(isIterative());
        boolean nonsingular = Objects.requireNonNull(blocks).factor(blockGammas(gammas));
        factoredGamma = nonsingular ? gammas[0] : 0;
        return nonsingular;
    }

    /** Returns the γ of the first matrix M − γJ of the last {@link #factor}, or 0 if there are no valid factors. */
    public double factoredGamma() {
        return factoredGamma;
    }

    private double[] blockGammas(double[] gammas) {
        if (reduced == null) {
            return gammas;
        }
        reducedGamma[0] = gammas[gammas.length - 1];
        return reducedGamma;
    }

    /**
     * Overwrites right-hand side i with the solution of the linear system with matrix M − γᵢJ. There may be fewer
     * right-hand sides than factorized matrices.
     *
     * @param gammas the values of γ for the current step. Only iterative solvers use them; a direct solver solves with
     *     the values that it last factorized
     * @param tolerance the weighted norm of the error at which an iterative solver may stop
     * @return false if an iterative solver did not reach the tolerance
     */
    public boolean solve(double[][] vectors, double[] gammas, double tolerance) {
        BlockSet current = beginSolve(vectors, gammas);
        return endSolve(vectors, gammas, current.solve(vectors, blockGammas(gammas), tolerance));
    }

    /**
     * Solves as {@link #solve} does, for a Newton iteration that includes the {@link #remainingError} in its
     * convergence test. Multigrid then stops earlier.
     *
     * @param forcing the error that is acceptable in any case, as a fraction of the norm of the solution
     */
    public boolean solveInexactly(double[][] vectors, double[] gammas, double tolerance, double forcing) {
        BlockSet current = beginSolve(vectors, gammas);
        return endSolve(vectors, gammas, current.solveInexactly(vectors, blockGammas(gammas), tolerance, forcing));
    }

    private BlockSet beginSolve(double[][] vectors, double[] gammas) {
        if (reduced != null && isIterative()) {
            boolean changed = reduced.setDerivativeFactors(gammas);
            // GMRES forms its products from the current factors, but multigrid reads the stored entries.
            if (changed && isMultigrid()) {
                reduced.refreshEntries();
            }
        }
        identityRows.save(vectors);
        unreachableRows.markReachableFrom(vectors);
        return Objects.requireNonNull(blocks);
    }

    private boolean endSolve(double[][] vectors, double[] gammas, boolean solved) {
        BlockSet current = Objects.requireNonNull(blocks);
        unreachableRows.clear(vectors);
        identityRows.restore(vectors);
        int maxIterations = 0;
        for (int i = 0; i < vectors.length; i++) {
            iterations += current.iterations(i);
            maxIterations = Math.max(maxIterations, current.iterations(i));
        }
        if (!isDiagnosing && switchPolicy != null && plannedFor instanceof SparseMatrix sparse) {
            double cost = current instanceof MultigridBlocks multigrid
                    ? multigrid.work(solved) / vectors.length
                    : (maxIterations + 1) * LinearSolverPlans.iterationCost(sparse.layout);
            switchPolicy.recordSolve(cost, Vectors.maxNorm(blockGammas(gammas)) * largestEntry, solved);
        }
        return solved;
    }

    /**
     * Sets whether the following solves serve a diagnosis and not a step, and so must not affect the choice of solver.
     */
    public void setDiagnosing(boolean diagnosing) {
        isDiagnosing = diagnosing;
    }

    /** Returns the weighted norm of the error that the last {@link #solveInexactly} left, or 0 if it is negligible. */
    public double remainingError() {
        return Objects.requireNonNull(blocks).remainingError();
    }

    /** Notes that f may have changed, as it can at an event or a breakpoint. */
    public void equationsChanged() {
        if (blocks != null) {
            blocks.equationsChanged();
        }
    }

    /**
     * Returns whether the next {@link #factor} will switch to another linear solver, in which case the caller should
     * refactorize without delay.
     */
    public boolean isSwitchPending() {
        return switchPolicy != null && switchPolicy.isSwitchDue();
    }

    /**
     * Requests a permanent switch to a direct solver at the next {@link #factor}, regardless of cost.
     *
     * @return false if no iterative solver is in use or no direct solver is available
     */
    public boolean requestDirectSolver() {
        return switchPolicy != null && switchPolicy.forceDirectSolver();
    }

    /** Returns true if the linear systems are solved by GMRES or multigrid, and false for a direct solver. */
    public boolean isIterative() {
        return onDevices == null && Objects.requireNonNull(plan).iterative();
    }

    /** Returns whether the system is the single block of higher-order equations, which is smaller than the state. */
    public boolean isReduced() {
        return reduced != null;
    }

    /** Returns whether multigrid is in use, which has no factorization, so that a new Jacobian costs little. */
    public boolean isMultigrid() {
        return blocks instanceof MultigridBlocks;
    }

    /** Returns the estimated cost of factorizing and solving one system M − γJ with the current linear solver. */
    public Cost cost() {
        return onDevices != null
                ? onDevices.cost()
                : Objects.requireNonNull(plan).cost();
    }

    /** Returns the total number of GMRES and multigrid iterations so far, summed over all linear systems. */
    public long iterations() {
        return iterations;
    }

    /** Returns a human-readable description of the linear solver in use. */
    public String description() {
        String size = shape.isReduced() ? String.format(Locale.ROOT, ", of order %,d", shape.blockOrder()) : "";
        if (onDevices != null) {
            return onDevices.description() + size;
        }
        String history = earlierSolvers.isEmpty() ? "" : ", after " + String.join(" and ", earlierSolvers);
        return plan == null ? "not chosen yet" : plan.description() + size + history;
    }

    /** Returns a hint for the user on how to speed up the linear solves, or empty if there is none. */
    public Optional<String> advice() {
        return onDevices == null ? Optional.empty() : onDevices.advice();
    }
}
