package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.JacobianProvider;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.problem.Evaluation;
import io.eigenstep.internal.problem.RunContext;
import org.jspecify.annotations.Nullable;

/**
 * Manages the Newton iteration matrices M − γJ: carries out each Jacobian update and refactorization that the
 * {@link ReusePolicy} calls for, and solves with the factors.
 *
 * <p>The Newton iteration uses the solves for its updates, and the methods use them to filter their local error
 * estimates.
 */
public final class IterationMatrix {
    /**
     * For each coefficient γ of the matrices M − γJ, the factor by which the last linear solution is to be multiplied.
     * It compensates for a factorization made with an earlier γ; see {@link #compensateForGammaDrift}.
     */
    final double[] scales;

    private final RunContext run;
    private final Stages stages;
    private final JacobianProvider jacobian;
    private final BlockSystem blocks;
    private final ConvergenceMonitor convergence;
    private final ReusePolicy reuse;
    private final double[][] single = new double[1][];
    private double[] gammas = {};

    /** Whether {@link #evaluateStagesAndCheck} has evaluated f for the Jacobian check of the next {@link #prepare}. */
    private boolean isCheckEvaluated;

    /**
     * Creates the iteration matrices of a run, without evaluating or factorizing anything.
     *
     * @param convergence the convergence test, whose rate estimate is adjusted after every factorization
     */
    IterationMatrix(
            RunContext run,
            Stages stages,
            JacobianProvider jacobian,
            BlockSystem blocks,
            ConvergenceMonitor convergence) {
        this.run = run;
        this.stages = stages;
        this.jacobian = jacobian;
        this.blocks = blocks;
        this.convergence = convergence;
        this.scales = new double[Math.max(stages.updates.length, run.system().equationOrder())];
        this.reuse = new ReusePolicy(scales.length);
    }

    /** Begins a step attempt: sets the coefficients γ of the matrices M − γJ, and increments the Jacobian's age. */
    void beginAttempt(double[] stepGammas) {
        gammas = stepGammas;
        reuse.stepAttempted();
    }

    /** Returns the diagonal entry of row i in the Jacobian J that is in use, or 0 if J is not stored. */
    public double jacobianDiagonal(int i) {
        SquareMatrix matrix = jacobian.matrix();
        return matrix == null ? 0 : matrix.diagonal(i);
    }

    /** Records that the Newton solve needs a further iteration, which counts towards the next Jacobian evaluation. */
    void iterationRepeated() {
        reuse.iterationRepeated();
    }

    /** Records that a Newton iteration converged so slowly that a new Jacobian would help. */
    void convergedSlowly() {
        reuse.convergedSlowly();
    }

    /**
     * Returns the number of Newton iterations allowed beyond the method's limit, to make up for reusing a factorization
     * from another step size.
     */
    int extraIterations() {
        return reuse.extraIterations();
    }

    /**
     * Returns whether retrying after {@link #discard} could help: true if the Jacobian dates from an earlier step
     * attempt, or a switch to another linear solver is pending.
     */
    boolean canImprove() {
        return !reuse.jacobianIsFresh() || blocks.isSwitchPending();
    }

    /**
     * Records a Newton failure with an up-to-date Jacobian, which suggests an incomplete sparsity pattern.
     *
     * @return true if a retry is worthwhile, because the next Jacobian evaluation will repeat the sparsity detection
     */
    boolean reportNewtonFailure() {
        return jacobian.reportNewtonFailure();
    }

    /**
     * Makes smaller step size changes trigger a refactorization. Meant for methods with long steps and inaccurate
     * predictors.
     */
    public void preferFreshFactorization() {
        reuse.tightenDriftLimit(false);
    }

    /**
     * Makes smaller step size changes trigger a refactorization, as {@link #preferFreshFactorization} does. Unlike that
     * method, it lets repeated Newton iterations lead to a new Jacobian.
     */
    public void preferFreshFactorizationAndJacobian() {
        reuse.tightenDriftLimit(true);
    }

    /**
     * Forces a new Jacobian and factorization in the next Newton solve. Call this when f may have changed or
     * convergence has become slow.
     */
    public void discard() {
        reuse.discardJacobian();
        convergence.resetRate();
        blocks.equationsChanged();
    }

    /**
     * Requests a permanent switch to a direct solver, for a failed step whose size cannot be reduced.
     *
     * @return true if the next factorization will make the switch; false if no iterative solver is in use or no direct
     *     solver is available
     */
    public boolean requestDirectSolver() {
        return blocks.requestDirectSolver();
    }

    /**
     * Overwrites v with (M − γJ)⁻¹Mv, using the existing factorization of the first of the method's iteration matrices.
     * Call this only after a Newton solve has converged.
     *
     * @return the γ that was applied (the factorized value for a direct solver, otherwise the current value), or NaN if
     *     an iterative solver did not converge
     */
    public double applyResolvent(double[] v) {
        return applyResolvent(v, ConvergenceMonitor.LINEAR_TOLERANCE);
    }

    private double applyResolvent(double[] v, double relativeError) {
        stages.applyMass(v);
        return solveFirst(v, isIterative() ? relativeError * run.norm().of(v) : 0) ? appliedGamma() : Double.NaN;
    }

    /** Solves as {@link #solve} does, with the first iteration matrix only. */
    boolean solveFirst(double[] v, double tolerance) {
        single[0] = v;
        return solve(single, tolerance);
    }

    /** Returns the γ with which {@link #solveFirst} solves: the factorized value, unless the solver is iterative. */
    double appliedGamma() {
        return blocks.isIterative() ? gammas[0] : reuse.factoredGamma(0);
    }

    /**
     * Multiplies v in place by an operator that has the eigenvectors of the Jacobian. It is the resolvent (M − γJ)⁻¹M
     * if {@link #transformsByResolvent}, and otherwise γJ. Call this only after a Newton solve has converged.
     *
     * @param relativeError the error at which an iterative solver may stop, as a fraction of the norm of v
     * @return γ, or NaN if an iterative solver did not converge
     */
    public double applySpectralTransformation(double[] v, double relativeError) {
        if (transformsByResolvent()) {
            blocks.setDiagnosing(true);
            double gamma = applyResolvent(v, relativeError);
            blocks.setDiagnosing(false);
            return gamma;
        }
        jacobian.multiply(0, v, stages.updates[0]);
        jacobian.countProducts();
        Vectors.scale(stages.stepSize, stages.updates[0], v);
        return stages.stepSize;
    }

    /**
     * Returns false if the method solves higher-order equations directly, so that its iteration matrix is not that of
     * their first-order form.
     */
    public boolean transformsByResolvent() {
        return !blocks.isReduced();
    }

    /** Returns whether the linear solver is iterative. */
    public boolean isIterative() {
        return blocks.isIterative();
    }

    /** Returns whether the iteration matrices are factorized, which they never are for a fixed-point iteration. */
    public boolean hasFactors() {
        return reuse.hasFactors();
    }

    /** Returns whether the Jacobian was evaluated during the current step attempt. */
    public boolean jacobianIsFresh() {
        return reuse.jacobianIsFresh();
    }

    /** Returns the stored entries of the Jacobian, or null if there is no matrix. The caller must not modify them. */
    public @Nullable SquareMatrix jacobianMatrix() {
        return jacobian.matrix();
    }

    /** Returns the cost of a Jacobian evaluation and a factorization, in Newton iterations. */
    public double updateCost() {
        return reuse.updateCost();
    }

    /**
     * Makes the next Newton solve evaluate a Jacobian whose eigenvalues can be trusted. Unlike {@link #discard}, this
     * keeps the convergence rate.
     */
    public void requestJacobian() {
        reuse.discardJacobian();
        jacobian.checkNextStrictly();
    }

    /**
     * Damps the stiff components of a defect for the local error estimate, by overwriting it with (M − γJ)⁻¹ times the
     * defect. M − γJ is the first iteration matrix of the step that has just converged. An iterative solver solves to
     * well within the error tolerance.
     *
     * @return false if the iterative solver did not converge
     */
    public boolean filter(double[] defect) {
        boolean solved = solveFirst(defect, ConvergenceMonitor.LINEAR_TOLERANCE);
        Vectors.scale(scales[0], defect, defect);
        return solved;
    }

    /**
     * Multiplies a defect by (M − γJ)⁻¹, as {@link #filter} does, for a point other than the stage where the Jacobian
     * was evaluated.
     *
     * <p>The problem may no longer be stiff at that point, in which case this filter would hide a real error. So if the
     * defect is within the tolerance only after filtering, the Jacobian is checked against a directional difference of
     * f at the point.
     *
     * @param rhs the right-hand side f at {@code time} and {@code point}
     * @return false if the Jacobian failed the check and was discarded, or an iterative solver did not converge
     */
    public boolean filterAt(double time, double[] point, double[] rhs, double[] defect) {
        stages.base().set(time, stages.stepSize, point, rhs);
        boolean large = run.norm().of(defect) > 1;
        boolean solved = filter(defect);
        if (solved && large && run.norm().of(defect) <= 1 && jacobian.isOverestimated(null, false)) {
            reuse.discardJacobian();
            solved = false;
        }
        stages.resetBasePoint();
        return solved;
    }

    /**
     * Overwrites right-hand side i with the solution of the linear system whose matrix is M − γᵢJ.
     *
     * @param tolerance the weighted norm of the error at which an iterative solver may stop
     * @return false if an iterative solver did not converge
     */
    boolean solve(double[][] vectors, double tolerance) {
        boolean solved = blocks.solve(vectors, gammas, tolerance);
        jacobian.countProducts();
        return solved;
    }

    /**
     * Solves as {@link #solve} does, for a Newton iteration that includes the {@link #remainingError} in its
     * convergence test.
     *
     * @param forcing the error that is acceptable in any case, as a fraction of the norm of the solution
     */
    boolean solveInexactly(double[][] vectors, double tolerance, double forcing) {
        boolean solved = blocks.solveInexactly(vectors, gammas, tolerance, forcing);
        jacobian.countProducts();
        return solved;
    }

    /** Returns the weighted norm of the error that the last {@link #solveInexactly} left, or 0 if it is negligible. */
    double remainingError() {
        return blocks.remainingError();
    }

    /**
     * Evaluates f at the predicted stages. If the check of the Jacobian in {@link #prepare} is likely to need f too,
     * that evaluation runs at the same time.
     *
     * @return the index of a component of f that is not finite at a stage, or −1 if all are finite
     */
    int evaluateStagesAndCheck() {
        Evaluation check = reuse.needsJacobian(needsFactors()) ? null : jacobian.anticipateCheck();
        int nonFinite = stages.evaluateAtPoints(check);
        isCheckEvaluated = check != null && !stages.wasBaseClamped();
        return nonFinite;
    }

    private boolean needsFactors() {
        return reuse.needsFactors(gammas) || blocks.isSwitchPending();
    }

    /**
     * Re-evaluates the Jacobian and refactorizes the iteration matrices as far as necessary, like CVODE's linear solver
     * setup.
     *
     * @return false if a matrix is singular
     */
    boolean prepare(int blockCount) {
        boolean factoring = needsFactors();
        boolean isDue = reuse.needsJacobian(factoring);
        boolean isWrong = !isDue && jacobian.isOverestimated(stages.baseIncrement(), isCheckEvaluated);
        boolean updatingJacobian = isDue || isWrong;
        // Refresh the weights of the iterative solvers' norm while one is in use, and also when a new Jacobian or a
        // pending switch may bring one into use.
        if (updatingJacobian || blocks.isSwitchPending() || blocks.isIterative()) {
            jacobian.updateWeights();
        }
        if (updatingJacobian) {
            long calls = run.counters().rhsEvaluations;
            jacobian.update();
            reuse.jacobianUpdated(run.counters().rhsEvaluations - calls);
        } else if (!factoring) {
            return true;
        }
        run.counters().factorizationRounds++;
        run.counters().factorizations += blockCount;
        double[] factored = blocks.isSwitchPending() ? gammas : reuse.gammasToFactor(gammas);
        boolean nonsingular = blocks.factor(factored);
        // With long steps, the rate varies too much from one matrix to the next to be carried over.
        if (isWrong || !nonsingular || reuse.hasTightDriftLimit()) {
            convergence.resetRate();
        }
        convergence.matrixChanged(reuse.drift(0, gammas[0]), updatingJacobian);
        reuse.adaptTo(blocks.cost(), run.size(), blocks.isIterative(), blocks.isMultigrid());
        reuse.factored(factored, nonsingular);
        return nonsingular;
    }

    /**
     * Sets the {@link #scales}, which correct the Newton updates when M − γJ was factorized with an earlier value γ̄ of
     * γ.
     *
     * <p>Such a factorization gives γ/γ̄ times the correct update in stiff components, and the correct update in
     * non-stiff components. Scaling by 2/(1 + γ/γ̄) balances the two errors. An iterative solver uses the current γ and
     * needs no scaling.
     *
     * @return the relative error that remains after scaling, which is a lower bound on the convergence rate
     */
    double compensateForGammaDrift() {
        double rate = 0;
        boolean isIterative = blocks.isIterative();
        for (int i = 0; i < gammas.length; i++) {
            double factored = reuse.factoredGamma(i);
            scales[i] = isIterative || factored == gammas[i] ? 1 : 2 * factored / (factored + gammas[i]);
            rate = Math.abs(1 - scales[i]) > rate ? Math.abs(1 - scales[i]) : rate;
        }
        return rate;
    }
}
