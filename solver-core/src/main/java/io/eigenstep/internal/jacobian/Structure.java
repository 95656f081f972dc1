package io.eigenstep.internal.jacobian;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.backend.MemoryBudget;
import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.system.RunContext;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides in which form a run holds its Jacobian, as far as the user has not: full, sparse or not at all. */
public final class Structure {
    /** Below this size, a full matrix is cheaper than the search for a pattern. */
    private static final int SMALLEST_SEARCHED_SIZE = 100;

    /** A matrix with more than this share of nonzeros is as good as full. */
    private static final double FULLEST = 0.15;

    /** Differences take a call of f for each entry of a row. With rows this long, products with f are the cheaper. */
    private static final int LONGEST_AVERAGE_ROW = 500;

    /** Below this size, even a full row costs too few calls of f to be left out. */
    private static final int SMALLEST_SIZE_TO_SPARE_ROWS = 2000;

    private final RunContext run;
    private final LinearSolver kind;
    private final MemoryBudget budget;
    private final int size;
    private int[] omittedRows = {};
    private @Nullable GrowingMatrix nonzeros;
    private Consumer<GrowingMatrix.Sink> nonzeroSource = sink -> {};
    private boolean provedFull;

    public Structure(RunContext run, LinearSolver kind, MemoryBudget budget) {
        this.run = run;
        this.kind = kind;
        this.budget = budget;
        this.size = run.size();
    }

    /** Whether it is worth looking for zeros in the Jacobian. */
    boolean seeksSparsity() {
        return kind != LinearSolver.DENSE && (kind != LinearSolver.AUTO || size >= SMALLEST_SEARCHED_SIZE);
    }

    /** The rows that the last search has left out of the matrix. */
    int[] omittedRows() {
        return omittedRows;
    }

    /**
     * Searches f for entries beyond a layout.
     *
     * @return a matrix with room for them all, which is {@code known} itself if there are none; or null if there are so
     *     many that the run must go without a matrix
     */
    @Nullable
    SquareMatrix search(BasePoint base, @Nullable SparseMatrix known) {
        boolean mustBeSparse = kind == LinearSolver.BAND || kind == LinearSolver.SPARSE;
        boolean mayBeFull = kind == LinearSolver.DENSE || (kind == LinearSolver.AUTO && budget.fitsDense());
        double averageRow = mayBeFull ? Math.min(FULLEST * size, LONGEST_AVERAGE_ROW) : LONGEST_AVERAGE_ROW;
        long most = (long) Math.min((double) budget.mostEntries(), (mustBeSparse ? size : averageRow) * size);
        boolean sparing =
                size >= SMALLEST_SIZE_TO_SPARE_ROWS && (kind == LinearSolver.AUTO || kind == LinearSolver.KRYLOV);
        SparseLayout layout = known == null ? SparseLayout.diagonal(size) : known.layout;
        PatternSearch search = new PatternSearch(run, base.time, ProbePoint.around(run, base, known != null));
        Optional<PatternSearch.Pattern> found = search.extend(layout, most, sparing);
        if (found.isPresent()) {
            boolean same = found.get().layout().entryCount() == layout.entryCount()
                    && found.get().crowdedRows().length <= omittedRows.length;
            if (known != null && same) {
                return known;
            }
            omittedRows = found.get().crowdedRows();
            return new SparseMatrix(found.get().layout());
        }
        omittedRows = new int[0];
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
