package io.eigenstep.internal.jacobian;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.krylov.SortedRows;
import io.eigenstep.internal.linsolve.MemoryBudget;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the storage format of the Jacobian where the user has not fixed it: dense, sparse, partial (a sparse matrix
 * with some entries omitted, used as a preconditioner) or matrix-free. Runs the {@link SparsityDetector} to decide.
 */
public final class JacobianStorage {
    /**
     * The smallest number of unknowns for which the Jacobian's sparsity is detected when the linear solver is selected
     * automatically. For smaller systems, a dense Jacobian is cheaper than the detection.
     */
    public static final int MIN_SIZE_FOR_DETECTION = 100;

    /**
     * The fraction of nonzero entries above which the Jacobian is no longer stored as a complete sparse matrix. The
     * limit applies only if the run may use dense LU instead.
     */
    private static final double MAX_SPARSE_DENSITY = 0.15;

    /**
     * The largest average number of entries per row that sparsity detection accepts. A finite-difference Jacobian takes
     * at least one evaluation of f for each entry of its longest row, so with longer rows matrix-free products are
     * cheaper. The limit does not apply if the run may use neither GMRES nor dense LU.
     */
    private static final int MAX_AVERAGE_ROW_LENGTH = 500;

    /**
     * The smallest number of unknowns for which sparsity detection may leave a few dense rows out of the Jacobian. The
     * run must also be allowed to use GMRES, which compensates for them. In smaller systems, even a completely dense
     * row costs too few evaluations of f to justify omitting it.
     */
    private static final int MIN_SIZE_TO_OMIT_ROWS = 2000;

    /**
     * The largest number of unknowns for which dense LU, if it fits in memory, is preferred when sparsity detection
     * finds too many entries. Beyond this size a dense LU takes seconds. If the run may use GMRES, a preconditioner
     * made of the largest entries of each row is then tried first.
     */
    private static final int MAX_PREFERRED_DENSE_SIZE = 5000;

    private final RunContext run;
    private final LinearSolver kind;
    private final MemoryBudget budget;
    private final int size;
    private int[] partialRows = {};
    /** The sparse copy of a densely stored Jacobian, or null if {@link #view} keeps no such copy. */
    private @Nullable GrowingMatrix nonzeros;

    private Consumer<GrowingMatrix.Sink> nonzeroSource = sink -> {};
    /**
     * Whether the Jacobian has proved to have too many nonzeros for sparse storage, so that {@link #view} need not
     * count them again.
     */
    private boolean knownDense;

    /** A copy of a sparse Jacobian in the format for fast products, or null if GMRES has not needed one. */
    private @Nullable SortedRows productCopy;

    /** Whether {@link #productCopy} holds the current entries of the Jacobian. */
    private boolean isCopyCurrent;

    public JacobianStorage(RunContext run, LinearSolver kind, MemoryBudget budget) {
        this.run = run;
        this.kind = kind;
        this.budget = budget;
        this.size = run.size();
    }

    /**
     * Returns whether to look for sparsity in the Jacobian: false if the dense solver was requested, or if the choice
     * is automatic and the system is small.
     */
    boolean shouldDetectSparsity() {
        return kind != LinearSolver.DENSE && (kind != LinearSolver.AUTO || size >= MIN_SIZE_FOR_DETECTION);
    }

    /**
     * Returns the rows, in ascending order, from which the last sparsity detection deliberately omitted entries: none,
     * a few dense rows, or all rows if only the largest entries were kept.
     */
    int[] partialRows() {
        return partialRows;
    }

    /**
     * Detects the sparsity pattern of f near the state in {@code base}, and returns a matrix that can hold the
     * Jacobian.
     *
     * @param known the current matrix, whose pattern is to be extended, or null for the first detection
     * @return {@code known} itself if no new entries were found; otherwise a new, unfilled sparse or dense matrix; or
     *     null if there are so many entries that the run must be matrix-free
     * @throws io.eigenstep.internal.linsolve.MemoryLimitException if a required matrix does not fit in the heap
     */
    @Nullable
    SquareMatrix detectSparsity(BasePoint base, @Nullable SparseMatrix known) {
        boolean mayIterate = run.system().mass() == null && (kind == LinearSolver.AUTO || kind == LinearSolver.KRYLOV);
        boolean mayBeDense = kind == LinearSolver.DENSE || (kind == LinearSolver.AUTO && budget.fitsDense());
        boolean mustBeSparse = !mayIterate && !mayBeDense;
        double averageRow =
                mayBeDense ? Math.min(MAX_SPARSE_DENSITY * size, MAX_AVERAGE_ROW_LENGTH) : MAX_AVERAGE_ROW_LENGTH;
        long maxEntries = (long) Math.min((double) budget.maxEntries(), (mustBeSparse ? size : averageRow) * size);
        SparsityDetector.Aim aim = mayIterate && size >= MIN_SIZE_TO_OMIT_ROWS
                ? SparsityDetector.Aim.ALL_BUT_DENSE_ROWS
                : SparsityDetector.Aim.ALL_ENTRIES;
        Optional<SparseMatrix> found =
                partialRows.length == size ? Optional.empty() : find(base, known, maxEntries, aim);
        if (found.isEmpty() && mayIterate && (!mayBeDense || size > MAX_PREFERRED_DENSE_SIZE)) {
            found = find(base, known, maxEntries, SparsityDetector.Aim.STRONG_ENTRIES);
        }
        if (found.isPresent()) {
            return found.get();
        }
        partialRows = new int[0];
        if (mustBeSparse) {
            throw budget.tooManyEntries();
        }
        if (!mayBeDense) {
            return null;
        }
        knownDense = true;
        budget.requireDense(true);
        return new DenseMatrix(size);
    }

    private Optional<SparseMatrix> find(
            BasePoint base, @Nullable SparseMatrix known, long maxEntries, SparsityDetector.Aim aim) {
        SparseLayout layout = known == null ? SparseLayout.diagonal(size) : known.layout;
        for (int nearness = 0; ; nearness++) {
            List<ProbePoint> points = ProbePoint.around(run, base, nearness, known != null);
            try {
                return new SparsityDetector(run, base.time, points, aim)
                        .extend(layout, maxEntries)
                        .map(pattern -> adopt(pattern, aim, known));
            } catch (StepFailureException failure) {
                // The test points are artificial, so f may legitimately throw: retry nearer to the actual state. An
                // exception at the actual state itself fails the run.
                if (failure.isCancellation() || nearness == ProbePoint.NEAREST) {
                    throw failure;
                }
            }
        }
    }

    private SparseMatrix adopt(
            SparsityDetector.Pattern pattern, SparsityDetector.Aim aim, @Nullable SparseMatrix known) {
        int[] rows = aim == SparsityDetector.Aim.STRONG_ENTRIES ? Permutations.identity(size) : pattern.denseRows();
        if (known != null
                && pattern.layout().entryCount() == known.layout.entryCount()
                && rows.length <= partialRows.length) {
            return known;
        }
        partialRows = rows;
        return new SparseMatrix(pattern.layout());
    }

    /**
     * Returns the matrix that the linear solvers should use for a densely stored Jacobian. This is a sparse copy if the
     * user requested a solver that needs sparse storage. With automatic selection, a large Jacobian is also copied for
     * as long as it has few nonzeros. Otherwise the result is the dense matrix itself.
     */
    SquareMatrix view(DenseMatrix dense) {
        if (knownDense || !shouldDetectSparsity()) {
            return dense;
        }
        boolean automatic = kind == LinearSolver.AUTO;
        double maxEntries = Math.min((double) budget.maxEntries(), (automatic ? MAX_SPARSE_DENSITY : 1) * size * size);
        if (dense.hasMoreNonzerosThan((long) maxEntries)) {
            if (!automatic) {
                throw budget.tooManyEntries();
            }
            knownDense = true;
            nonzeros = null;
            return dense;
        }
        if (nonzeros == null) {
            nonzeros = new GrowingMatrix(SparseLayout.diagonal(size));
            nonzeroSource = dense::listNonzeros;
        }
        nonzeros.assign(nonzeroSource);
        return nonzeros.matrix();
    }

    /** Copies the Jacobian into the format for fast products, unless that was done since {@link #entriesChanged}. */
    void copyForProducts(SparseMatrix jacobian) {
        if (!isCopyCurrent) {
            if (productCopy == null || !productCopy.fits(jacobian)) {
                productCopy = new SortedRows(jacobian.layout);
            }
            productCopy.assign(jacobian);
            isCopyCurrent = true;
        }
    }

    /** Notes that the Jacobian is being evaluated again, which outdates its copy for fast products. */
    void entriesChanged() {
        isCopyCurrent = false;
    }

    void releaseProductCopy() {
        productCopy = null;
        isCopyCurrent = false;
    }

    /** Multiplies the Jacobian by v, using the copy made by {@link #copyForProducts} if that is up to date. */
    void multiply(SquareMatrix jacobian, double[] v, double[] product) {
        if (isCopyCurrent && productCopy != null) {
            productCopy.multiply(v, product);
        } else {
            jacobian.multiply(v, product);
        }
    }
}
