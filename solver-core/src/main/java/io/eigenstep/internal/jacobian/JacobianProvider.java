package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.RowSweep;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.operator.JacobianOperator;
import io.eigenstep.internal.problem.Evaluation;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.UserJacobian;
import io.eigenstep.internal.problem.UserPreconditioner;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates and holds the Jacobian of a run; each Jacobian update goes through {@link #update}.
 *
 * <p>The user's Jacobian is used whenever it passes the {@link DirectionalCheck}; otherwise finite differences are
 * used. A sparse finite-difference Jacobian is checked too, because its sparsity pattern, whether given or detected,
 * may lack entries. If that check fails, the pattern is detected again and extended.
 */
public final class JacobianProvider implements JacobianOperator {
    /**
     * The iterative solvers measure errors in a weighted norm, and weight a component that is below its error tolerance
     * by 1/|yᵢ|. That weight is capped at this multiple of the component's error weight; see {@link #updateWeights}.
     */
    private static final double MAX_WEIGHT_FACTOR = 1000;

    /**
     * A new sparse finite-difference Jacobian is checked for missing entries by comparing J·v with a difference of f
     * along a vector v. A discrepancy counts only if it would affect a step this many times as large as the current
     * one. The step size can grow greatly before the Jacobian is next evaluated.
     */
    private static final double MAX_STEP_GROWTH = 1e4;

    /**
     * The initial and smallest value of {@link #discrepancyThreshold}: the relative error in a row of J·v above which
     * sparsity detection is repeated. Here v is a test perturbation of the state. The value is the error of a
     * finite-difference Jacobian in the best case.
     */
    private static final double MIN_DISCREPANCY_THRESHOLD = 1e-7;

    /**
     * Sparsity detection is repeated when J·v differs too much from the change of f along a test vector v. If it finds
     * no missing entries, {@link #discrepancyThreshold} is raised to this multiple of the observed discrepancy, up to
     * its cap. The same discrepancy then does not trigger another detection.
     */
    private static final double DISCREPANCY_MARGIN = 4;

    private final RunContext run;
    private final BasePoint base;
    private final JacobianStorage storage;
    private final @Nullable UserPreconditioner preconditioner;
    private final int blockCount;
    private final Workers workers;
    private final DirectionalCheck directionalCheck;
    private final double[] weights;
    private final RowSweep weighing;
    private @Nullable UserJacobian user;
    private @Nullable DifferenceJacobian differences;

    /**
     * The finite-difference approximations of products J·v, one instance for each linear system M − γJ. Empty until the
     * Jacobian matrix turns out to be absent or incomplete.
     */
    private MatrixFreeJacobian[] products = {};

    /** The matrix that the user's function or the finite differences fill, or null while there is none. */
    private @Nullable SquareMatrix stored;

    /**
     * The matrix that the linear solvers see, or null while there is none. It is {@link #stored} itself, unless that is
     * dense and {@link JacobianStorage#view} has made a sparse copy of it.
     */
    private @Nullable SquareMatrix solverMatrix;

    /** Whether the first sparsity detection is still to be run, at the next {@link #update}. */
    private boolean detectionPending;

    private boolean exact;

    /** Whether {@link #checkNextStrictly} applies to the next {@link #update}. */
    private boolean isStrict;

    /**
     * The error in a row of J·v, relative to that row of |J||v|, above which sparsity detection is repeated for a
     * sparse finite-difference Jacobian. The error is measured against the change of f along a test perturbation v. A
     * detection that finds no new entries may raise this threshold, up to {@link DirectionalCheck#MAX_RELATIVE_ERROR}.
     */
    private double discrepancyThreshold = MIN_DISCREPANCY_THRESHOLD;

    /** Whether the Newton iteration has failed with an up-to-date Jacobian since the last sparsity detection. */
    private boolean newtonFailed;

    /**
     * The total number of evaluations of f that the run must reach before a Newton failure may trigger another sparsity
     * detection. After each detection, the run must first spend as many evaluations as that detection took. This limits
     * such detections to about half of all evaluations.
     */
    private long evaluationsBeforeDetection;

    /**
     * Creates the provider without evaluating anything.
     *
     * @param blocks the number of linear systems M − γJ that may request products J·v concurrently
     * @param workers the threads that evaluate f for finite differences
     */
    public JacobianProvider(
            RunContext run,
            BasePoint base,
            JacobianSources sources,
            JacobianStorage storage,
            int blocks,
            Workers workers) {
        this.run = run;
        this.base = base;
        this.storage = storage;
        this.preconditioner = sources.preconditioner();
        this.blockCount = blocks;
        this.workers = workers;
        this.directionalCheck = new DirectionalCheck(run, base);
        this.weights = new double[run.size()];
        this.weighing = run.sweep(this::weigh);
        this.user = sources.function();
        if (user != null) {
            stored = user.matrix();
        } else if (sources.wantsMatrix() && sources.pattern() != null) {
            stored = new SparseMatrix(sources.pattern());
        } else if (sources.wantsMatrix()) {
            detectionPending = storage.shouldDetectSparsity();
            stored = detectionPending ? null : new DenseMatrix(run.size());
        }
        solverMatrix = stored;
    }

    /**
     * Returns whether the Jacobian's storage format and sparsity pattern are known before f or the user's Jacobian is
     * first called, so that the linear solver can already be selected.
     */
    public boolean isStructureKnown() {
        return !detectionPending
                && (user == null || user.hasFixedStructure())
                && !(stored instanceof DenseMatrix && preconditioner == null && storage.shouldDetectSparsity());
    }

    /**
     * Evaluates the Jacobian at the time and state held by the {@link BasePoint}, after detecting or extending its
     * sparsity pattern if necessary.
     */
    public void update() {
        storage.entriesChanged();
        if (detectionPending) {
            detectionPending = false;
            stored = detectSparsity(null);
        }
        if (stored != null) {
            run.counters().jacobians++;
            fill();
            if (stored != null && run.system().mass() == null) {
                run.norm().dropNegligibleCouplings(stored, base.stepSize);
            }
        }
        solverMatrix = stored instanceof DenseMatrix dense && preconditioner == null ? storage.view(dense) : stored;
        directionalCheck.invalidate();
        run.norm().noteJacobian(isComplete() ? solverMatrix : null);
        if (products.length == 0 && !isComplete()) {
            products = new MatrixFreeJacobian[blockCount];
            Arrays.setAll(products, block -> new MatrixFreeJacobian(run, base));
        }
    }

    private void fill() {
        if (user != null) {
            user.evaluate(base.time, base.state);
            stored = user.matrix();
            exact = !directionalCheck.isInconsistent(stored, isStrict ? MAX_STEP_GROWTH : 1);
            isStrict = false;
            if (exact) {
                return;
            }
            run.counters().replacedJacobians++;
        }
        fillByDifferences();
        if (stored instanceof SparseMatrix sparse) {
            double discrepancy = directionalCheck.discrepancy(sparse, MAX_STEP_GROWTH);
            if (isDetectionDue() || discrepancy > discrepancyThreshold) {
                extendPattern(sparse, discrepancy);
            }
        }
    }

    /** Repeats sparsity detection and, if the pattern has grown, recomputes the Jacobian by finite differences. */
    @SuppressWarnings("ReferenceEquality") // A new matrix object signals a new sparsity pattern.
    private void extendPattern(SparseMatrix known, double discrepancy) {
        stored = detectSparsity(known);
        if (stored == known) {
            discrepancyThreshold = Math.max(
                    discrepancyThreshold,
                    Math.min(DISCREPANCY_MARGIN * discrepancy, DirectionalCheck.MAX_RELATIVE_ERROR));
            return;
        }
        // The user's Jacobian function cannot fill entries outside its own pattern, so stop using it.
        user = null;
        if (stored != null) {
            fillByDifferences();
        }
    }

    private @Nullable SquareMatrix detectSparsity(@Nullable SparseMatrix known) {
        long before = run.counters().rhsEvaluations;
        SquareMatrix found = storage.detectSparsity(base, known);
        evaluationsBeforeDetection = 2 * run.counters().rhsEvaluations - before;
        newtonFailed = false;
        directionalCheck.ignore(storage.partialRows());
        return found;
    }

    @SuppressWarnings("ReferenceEquality")
    private void fillByDifferences() {
        SquareMatrix matrix = Objects.requireNonNull(stored);
        if (differences == null || differences.matrix() != matrix) {
            differences = new DifferenceJacobian(run, base, matrix, workers);
        }
        differences.evaluate();
        if (matrix instanceof SparseMatrix sparse && storage.partialRows().length < run.size()) {
            // Set to zero the dense rows that sparsity detection left out. The colouring ignores their omitted entries,
            // so each stored entry of such a row holds a sum over all columns that were perturbed together, and is
            // wrong.
            for (int row : storage.partialRows()) {
                sparse.clearRow(row);
            }
        }
    }

    /** Returns true if the current matrix came from the user's Jacobian function, false if from finite differences. */
    public boolean isExact() {
        return exact;
    }

    /** Makes the next {@link #update} reject the user's Jacobian even for an error that does not affect the step. */
    public void checkNextStrictly() {
        isStrict = true;
    }

    /** Replaces the user's Jacobian function by finite differences for the rest of the run. */
    public void abandonUserFunction() {
        user = null;
        exact = false;
        run.counters().replacedJacobians++;
    }

    /**
     * Records a Newton failure with an up-to-date Jacobian, which suggests an incomplete sparsity pattern.
     *
     * @return true if a retry is worthwhile, because the next {@link #update} will repeat the sparsity detection
     */
    public boolean reportNewtonFailure() {
        newtonFailed = true;
        return user == null && stored instanceof SparseMatrix && isDetectionDue();
    }

    private boolean isDetectionDue() {
        return newtonFailed && run.counters().rhsEvaluations >= evaluationsBeforeDetection;
    }

    /**
     * Returns whether the stored Jacobian is far too large at the current {@link BasePoint}, so that the Newton updates
     * would be tiny and mimic convergence. Also returns true if the Jacobian is not finite. May evaluate f once.
     *
     * @param increment h times the predictor's derivative at that point, used to skip rows that need no correction;
     *     null checks all rows. Ignored with a mass matrix, where h f does not have the units of the state
     * @param isEvaluated whether the caller has performed the evaluation of f from {@link #anticipateCheck}
     */
    public boolean isOverestimated(double @Nullable [] increment, boolean isEvaluated) {
        return solverMatrix != null
                && directionalCheck.overestimates(
                        solverMatrix, run.system().mass() == null ? increment : null, isEvaluated);
    }

    /** Returns the evaluation of f that {@link #isOverestimated} will probably need at this state, or null if none. */
    public @Nullable Evaluation anticipateCheck() {
        return solverMatrix == null ? null : directionalCheck.anticipate(solverMatrix);
    }

    /**
     * Recomputes the {@link #weights()} for the iterative solvers. A component far below its error tolerance is
     * weighted by the reciprocal of its own magnitude, up to a limit. Otherwise the error of the linear solve could
     * change the sign of that component, and with it the Jacobian.
     */
    public void updateWeights() {
        weighing.run();
    }

    private void weigh(int tile, int from, int to) {
        double[] errorWeights = run.norm().weights();
        double[] state = base.state;
        for (int i = from; i < to; i++) {
            double reciprocalMagnitude = 1 / Math.abs(state[i]);
            weights[i] = Math.min(Math.max(reciprocalMagnitude, errorWeights[i]), MAX_WEIGHT_FACTOR * errorWeights[i]);
        }
    }

    /** Adds the evaluations of f made by matrix-free products J·v to the run's counters. */
    public void countProducts() {
        for (MatrixFreeJacobian blockProducts : products) {
            blockProducts.flushEvaluationCount();
        }
    }

    @Override
    public @Nullable SquareMatrix matrix() {
        return solverMatrix;
    }

    @Override
    public @Nullable SparseMatrix mass() {
        MassMatrix mass = run.system().mass();
        return mass == null ? null : mass.matrix();
    }

    @Override
    public long revision() {
        return run.counters().jacobians;
    }

    @Override
    public boolean isComplete() {
        return stored != null && storage.partialRows().length == 0;
    }

    @Override
    public void multiply(int block, double[] v, double[] product) {
        int[] partialRows = storage.partialRows();
        if (solverMatrix == null || partialRows.length == v.length) {
            Vectors.copy(products[block].multiply(v), product);
            return;
        }
        storage.multiply(solverMatrix, v, product);
        if (partialRows.length > 0) {
            double[] byDifferences = products[block].multiply(v);
            for (int row : partialRows) {
                product[row] = byDifferences[row];
            }
        }
    }

    @Override
    public void prepareProducts() {
        if (solverMatrix instanceof SparseMatrix sparse && storage.partialRows().length < run.size()) {
            storage.copyForProducts(sparse);
        }
    }

    @Override
    public void releaseProductStorage() {
        storage.releaseProductCopy();
    }

    @Override
    public boolean hasPreconditioner() {
        return preconditioner != null;
    }

    @Override
    public Consumer<double[]> preconditioner(double gamma) {
        return Objects.requireNonNull(preconditioner).prepare(base.time, base.state, gamma);
    }

    @Override
    public boolean hasUnresolvedGrowth() {
        SparseMatrix mass = mass();
        double[] errorWeights = run.norm().weights();
        for (int i = 0; solverMatrix instanceof SparseMatrix sparse && i < weights.length; i++) {
            if (MAX_WEIGHT_FACTOR * errorWeights[i] * Math.abs(base.state[i]) < 1
                    && sparse.diagonal(i) * (mass == null ? 1 : mass.diagonal(i)) > 0) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean isThreadSafe() {
        return run.system().isThreadSafe();
    }

    @Override
    public double[] weights() {
        return weights;
    }
}
