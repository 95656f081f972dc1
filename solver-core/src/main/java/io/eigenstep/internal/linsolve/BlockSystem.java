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
 * the Jacobian is first known, and again whenever that structure changes. If GMRES was preferred to a direct solver,
 * the {@link KrylovFallbackPolicy} can switch to the direct solver until the structure next changes.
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
    private @Nullable KrylovFallbackPolicy fallbackPolicy;
    private @Nullable BlockSet blocks;
    /** The suffix of the {@link #description} that names the solver used before a fallback; empty if there was none. */
    private String fallbackNote = "";

    private long iterations;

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
            selectSolver();
        }
    }

    private void selectSolver() {
        blocks = onDevices;
        if (onDevices != null) {
            return;
        }
        if (withMassPattern != null) {
            withMassPattern.refreshEntries();
        }
        LinearSolverSelector.Choice choice = selector().choose(kind);
        plannedFor = jacobian.matrix();
        fallbackNote = "";
        fallbackPolicy = choice.plan().iterative() && plannedFor instanceof SparseMatrix sparse
                ? new KrylovFallbackPolicy(sparse.layout, choice)
                : null;
        adopt(choice.plan());
    }

    private LinearSolverSelector selector() {
        return new LinearSolverSelector(jacobian, budget, symbolicCache, workers);
    }

    private void adopt(LinearSolverPlan next) {
        // Release the old factors before allocating new ones, because the memory budget covers only one set.
        blocks = null;
        plan = next;
        blocks = shape.hasPair()
                ? new RealAndComplexBlocks(next, jacobian, shape.pairAngle(), selector(), workers)
                : new CpuBlocks(next, jacobian, shape.stages(), budget.sparePerBlock(next, plannedFor), workers);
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
            selectSolver();
        } else if (fallbackPolicy != null && fallbackPolicy.shouldFallBack()) {
            fallbackNote = ", after " + Objects.requireNonNull(plan).description();
            adopt(fallbackPolicy.directPlan());
            fallbackPolicy = null;
        }
        if (reduced != null) {
            reduced.setDerivativeFactors(gammas);
            reduced.refreshEntries();
        }
        if (withMassPattern != null) {
            withMassPattern.refreshEntries();
        }
        identityRows.find(isIterative());
        unreachableRows.reset(isIterative());
        return Objects.requireNonNull(blocks).factor(blockGammas(gammas));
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
     * @param gammas the values of γ for the current step. Only GMRES uses them; a direct solver solves with the values
     *     that it last factorized
     * @param tolerance the weighted residual norm at which an iterative solver may stop
     * @return false if an iterative solver did not reach the tolerance
     */
    public boolean solve(double[][] vectors, double[] gammas, double tolerance) {
        BlockSet current = Objects.requireNonNull(blocks);
        if (reduced != null && isIterative()) {
            reduced.setDerivativeFactors(gammas);
        }
        identityRows.save(vectors);
        unreachableRows.markReachableFrom(vectors);
        boolean solved = current.solve(vectors, blockGammas(gammas), tolerance);
        unreachableRows.clear(vectors);
        identityRows.restore(vectors);
        int maxIterations = 0;
        for (int i = 0; i < vectors.length; i++) {
            iterations += current.iterations(i);
            maxIterations = Math.max(maxIterations, current.iterations(i));
        }
        if (fallbackPolicy != null) {
            fallbackPolicy.recordSolve(maxIterations, solved);
        }
        return solved;
    }

    /**
     * Returns whether the next {@link #factor} will switch from GMRES to a direct solver, in which case the caller
     * should refactorize without delay.
     */
    public boolean isFallbackPending() {
        return fallbackPolicy != null && fallbackPolicy.shouldFallBack();
    }

    /**
     * Requests a switch from GMRES to a direct solver at the next {@link #factor}, regardless of cost.
     *
     * @return false if GMRES is not in use or no direct solver is available
     */
    public boolean requestDirectSolver() {
        if (fallbackPolicy != null) {
            fallbackPolicy.forceFallback();
        }
        return isFallbackPending();
    }

    /**
     * Returns true if the linear systems are solved by GMRES, with any factorization as its preconditioner; false for a
     * direct solver.
     */
    public boolean isIterative() {
        return onDevices == null && Objects.requireNonNull(plan).iterative();
    }

    /** Returns the estimated cost of factorizing and solving one system M − γJ with the current linear solver. */
    public Cost cost() {
        return onDevices != null
                ? onDevices.cost()
                : Objects.requireNonNull(plan).cost();
    }

    /** Returns the total number of GMRES iterations so far, summed over all linear systems. */
    public long iterations() {
        return iterations;
    }

    /** Returns a human-readable description of the linear solver in use. */
    public String description() {
        String size = shape.isReduced() ? String.format(Locale.ROOT, ", of order %,d", shape.blockOrder()) : "";
        if (onDevices != null) {
            return onDevices.description() + size;
        }
        return plan == null ? "not chosen yet" : plan.description() + size + fallbackNote;
    }

    /** Returns a hint for the user on how to speed up the linear solves, or empty if there is none. */
    public Optional<String> advice() {
        return onDevices == null ? Optional.empty() : onDevices.advice();
    }
}
