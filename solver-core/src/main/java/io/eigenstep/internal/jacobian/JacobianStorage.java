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

/** Decides in which form a run holds its Jacobian, as far as the user has not: full, sparse, in part or not at all. */
public final class JacobianStorage {
    /** Below this size, a full matrix is cheaper than the search for a pattern. */
    public static final int SMALLEST_SEARCHED_SIZE = 100;

    /** A matrix with more than this share of nonzeros is as good as full. */
    private static final double FULLEST = 0.15;

    /** Differences take a call of f for each entry of a row. With rows this long, products with f are the cheaper. */
    private static final int LONGEST_AVERAGE_ROW = 500;

    /** Below this size, even a full row costs too few calls of f to be left out. */
    private static final int SMALLEST_SIZE_TO_SPARE_ROWS = 2000;

    /** Beyond this size a dense LU takes seconds, and GMRES on the strong entries is tried first. */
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

    /** Whether it is worth looking for zeros in the Jacobian. */
    boolean seeksSparsity() {
        return kind != LinearSolver.DENSE && (kind != LinearSolver.AUTO || size >= SMALLEST_SEARCHED_SIZE);
    }

    /** The rows, ascending, of which the last search has knowingly left entries out: none, a few or all. */
    int[] partialRows() {
        return partialRows;
    }

    /**
     * Searches f for entries beyond those of a matrix.
     *
     * @return a matrix with room for them, which is {@code known} itself if there are none; or null if there are so
     *     many that the run must go without a matrix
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
                // The points are of our making, and f may rightly refuse them. At the base itself, the run fails.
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

    /** A full matrix as the blocks should see it: by its nonzeros, while they are few or the solver needs them so. */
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
