package io.eigenstep.internal.jacobian;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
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
     * The smallest number of unknowns for which sparsity is detected automatically. For smaller systems, a dense
     * Jacobian is cheaper than the detection.
     */
    public static final int SMALLEST_SEARCHED_SIZE = 100;

    /** The fraction of nonzero entries above which the Jacobian is treated as dense. */
    private static final double FULLEST = 0.15;

    /**
     * The largest average number of nonzeros per row for a sparse finite-difference Jacobian. Each entry of a row costs
     * an evaluation of f, so with longer rows matrix-free products are cheaper.
     */
    private static final int LONGEST_AVERAGE_ROW = 500;

    /**
     * The smallest number of unknowns for which dense rows may be omitted from a sparse Jacobian. In smaller systems,
     * even a completely dense row costs too few evaluations of f to justify that.
     */
    private static final int SMALLEST_SIZE_TO_SPARE_ROWS = 2000;

    /**
     * The largest number of unknowns for which a Jacobian with too many nonzeros goes straight to dense LU. Beyond it,
     * a dense LU takes seconds, so GMRES preconditioned with the largest entries of each row is tried first.
     */
    private static final int LARGEST_READY_DENSE_SIZE = 5000;

    private final RunContext run;
    private final LinearSolver kind;
    private final MemoryBudget budget;
    private final int size;
    private int[] partialRows = {};
    private @Nullable GrowingMatrix nonzeros;
    private Consumer<GrowingMatrix.Sink> nonzeroSource = sink -> {};
    private boolean provedFull;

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
    boolean seeksSparsity() {
        return kind != LinearSolver.DENSE && (kind != LinearSolver.AUTO || size >= SMALLEST_SEARCHED_SIZE);
    }

    /**
     * Returns the rows, in ascending order, from which the last sparsity detection deliberately omitted entries: none,
     * a few dense rows, or all rows if only the largest entries were kept.
     */
    int[] partialRows() {
        return partialRows;
    }

    /**
     * Detects the sparsity pattern of f near the base point, and returns a matrix that can hold the Jacobian.
     *
     * @param known the current matrix, whose pattern is to be extended, or null for the first detection
     * @return {@code known} itself if no new entries were found; otherwise a new, unfilled sparse or dense matrix; or
     *     null if there are so many entries that the run must be matrix-free
     * @throws io.eigenstep.internal.linsolve.MemoryLimitException if a required matrix does not fit in the heap
     */
    @Nullable
    SquareMatrix search(BasePoint base, @Nullable SparseMatrix known) {
        boolean mayIterate = run.system().mass() == null && (kind == LinearSolver.AUTO || kind == LinearSolver.KRYLOV);
        boolean mayBeFull = kind == LinearSolver.DENSE || (kind == LinearSolver.AUTO && budget.fitsDense());
        boolean mustBeSparse = !mayIterate && !mayBeFull;
        double averageRow = mayBeFull ? Math.min(FULLEST * size, LONGEST_AVERAGE_ROW) : LONGEST_AVERAGE_ROW;
        long most = (long) Math.min((double) budget.mostEntries(), (mustBeSparse ? size : averageRow) * size);
        SparsityDetector.Aim aim = mayIterate && size >= SMALLEST_SIZE_TO_SPARE_ROWS
                ? SparsityDetector.Aim.ALL_BUT_CROWDED_ROWS
                : SparsityDetector.Aim.ALL_ENTRIES;
        Optional<SparseMatrix> found = partialRows.length == size ? Optional.empty() : find(base, known, most, aim);
        if (found.isEmpty() && mayIterate && (!mayBeFull || size > LARGEST_READY_DENSE_SIZE)) {
            found = find(base, known, most, SparsityDetector.Aim.STRONG_ENTRIES);
        }
        if (found.isPresent()) {
            return found.get();
        }
        partialRows = new int[0];
        if (mustBeSparse) {
            throw budget.tooManyEntries();
        }
        if (!mayBeFull) {
            return null;
        }
        provedFull = true;
        budget.requireDense(true);
        return new DenseMatrix(size);
    }

    private Optional<SparseMatrix> find(
            BasePoint base, @Nullable SparseMatrix known, long most, SparsityDetector.Aim aim) {
        SparseLayout layout = known == null ? SparseLayout.diagonal(size) : known.layout;
        for (int nearness = 0; ; nearness++) {
            List<ProbePoint> points = ProbePoint.around(run, base, nearness, known != null);
            try {
                return new SparsityDetector(run, base.time, points, aim)
                        .extend(layout, most)
                        .map(pattern -> adopt(pattern, aim, known));
            } catch (StepFailureException objection) {
                // The test points are artificial, so f may legitimately throw: retry nearer to the base point. An
                // exception at the base point itself fails the run.
                if (nearness == ProbePoint.NEAREST) {
                    throw objection;
                }
            }
        }
    }

    private SparseMatrix adopt(
            SparsityDetector.Pattern pattern, SparsityDetector.Aim aim, @Nullable SparseMatrix known) {
        int[] rows = aim == SparsityDetector.Aim.STRONG_ENTRIES ? Permutations.identity(size) : pattern.crowdedRows();
        if (known != null
                && pattern.layout().entryCount() == known.layout.entryCount()
                && rows.length <= partialRows.length) {
            return known;
        }
        partialRows = rows;
        return new SparseMatrix(pattern.layout());
    }

    /**
     * Returns the matrix that the linear solvers should use for a densely stored Jacobian: a sparse copy as long as
     * there are few nonzeros or the requested solver needs sparse storage, and otherwise the dense matrix itself.
     */
    SquareMatrix view(DenseMatrix full) {
        if (provedFull || !seeksSparsity()) {
            return full;
        }
        boolean free = kind == LinearSolver.AUTO;
        double most = Math.min((double) budget.mostEntries(), (free ? FULLEST : 1) * size * size);
        if (full.hasMoreNonzerosThan((long) most)) {
            if (!free) {
                throw budget.tooManyEntries();
            }
            provedFull = true;
            nonzeros = null;
            return full;
        }
        if (nonzeros == null) {
            nonzeros = new GrowingMatrix(SparseLayout.diagonal(size));
            nonzeroSource = full::listNonzeros;
        }
        nonzeros.assign(nonzeroSource);
        return nonzeros.matrix();
    }
}
