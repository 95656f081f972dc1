package io.eigenstep.internal.linalg.krylov;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.CancellationPoller;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * The incomplete LU preconditioner with threshold dropping (ILUT; Saad, Numer. Linear Algebra Appl. 1, 1994), computed
 * by columns and without pivoting. Entries are scaled by the error weights before the drop test, so the physical units
 * of the unknowns do not affect which entries are dropped. Instances are not thread-safe, and allocate nothing after
 * construction.
 */
public final class IncompleteLu {
    /**
     * The relative drop tolerance of the incomplete LU. An off-diagonal entry (i, j) is dropped if its magnitude times
     * wᵢ/wⱼ is at most this fraction of 1 + |aⱼⱼ|. Here w holds the error weights, and aⱼⱼ is the matrix's diagonal
     * entry. Entries of L are tested before they are divided by the pivot. A larger tolerance is used for a column that
     * would otherwise exceed the {@link #MAX_FILL_RATIO limit on fill-in}.
     */
    private static final double DROP_TOLERANCE = 1e-2;

    /**
     * Limits the fill-in: the off-diagonal entries of L and U together number at most this many times the stored
     * entries of the matrix.
     */
    private static final int MAX_FILL_RATIO = 3;

    /**
     * The pivot of column j is considered lost to cancellation if its magnitude is at most this fraction of 1 + |aⱼⱼ|,
     * where aⱼⱼ is the matrix's diagonal entry. The incomplete LU then continues with the pivot {@link #DROP_TOLERANCE}
     * · (1 + |aⱼⱼ|).
     */
    private static final double MIN_RELATIVE_PIVOT = 1e-14;

    private final int[] ordering;
    /** The position of each unknown in the elimination order; the inverse of {@link #ordering}. */
    private final int[] ranks;

    // The factors in compressed columns, without the diagonal. Column k of U begins at starts[k], and column k of L
    // follows at lowerStarts[k]. Row indices are positions in the elimination order.
    private final int[] starts;
    private final int[] lowerStarts;
    private final int[] rows;
    private final double[] values;
    private final double[] reciprocals;

    /**
     * The error weight (reciprocal tolerance) of each row, in elimination order. The magnitude of an entry is
     * multiplied by the weight of its row before it is compared with the drop threshold.
     */
    private final double[] rowScales;

    // Workspace for the column being computed; work holds its values by row. For each row, lastColumns is the latest
    // column that wrote to work[row], and lastQueued is the latest column that added the row to pendingRows.
    private final double[] work;
    private final int[] lastColumns;
    private final int[] lastQueued;
    /**
     * The rows of the current column's entries above the diagonal that still have to be eliminated, smallest index
     * first. A row is added only once its entry is too large to be dropped.
     */
    private final IntHeap pendingRows;

    /** The first {@link #touchedCount} items are the rows in which the column being computed has an entry. */
    private final int[] touched;

    private int touchedCount;

    private final CancellationPoller poller;

    /** Allocates the incomplete factors for matrices with the given sparsity pattern. */
    public IncompleteLu(SparseLayout layout, Workers workers) {
        int order = layout.order;
        this.ordering = ordering(layout);
        this.ranks = Permutations.inverse(ordering);
        starts = new int[order + 1];
        lowerStarts = new int[order];
        rows = new int[Math.multiplyExact(MAX_FILL_RATIO, layout.entryCount())];
        values = new double[rows.length];
        reciprocals = new double[order];
        rowScales = new double[order];
        work = new double[order];
        lastColumns = new int[order];
        lastQueued = new int[order];
        pendingRows = new IntHeap(order);
        touched = new int[order];
        poller = new CancellationPoller(workers::checkCancellation);
    }

    /** Returns the estimated memory, in bytes, of an incomplete LU for the given sparsity pattern. */
    public static double bytes(SparseLayout layout) {
        return 1.5 * Cost.arrayBytes((double) MAX_FILL_RATIO * layout.entryCount()) + 60.0 * layout.order;
    }

    /**
     * Returns the elimination order. Unknowns with many entries are moved to the end, where they cause no fill-in in
     * the others; the rest keep their original order. An unknown is moved if its row and column together hold at least
     * twice as many entries as the average for an unknown.
     */
    private static int[] ordering(SparseLayout layout) {
        int[] counts = new int[layout.order];
        for (int row : layout.rows) {
            counts[row]++;
        }
        long average = 2L * layout.entryCount() / layout.order;
        int[] classes = new int[layout.order];
        for (int j = 0; j < layout.order; j++) {
            long excess = ((long) counts[j] + layout.starts[j + 1] - layout.starts[j]) / (2 * average);
            classes[j] = Long.SIZE - Long.numberOfLeadingZeros(excess);
        }
        return CompressedLists.byKey(classes, Long.SIZE).items;
    }

    /**
     * Computes the incomplete LU factorization of the matrix, without modifying the matrix.
     *
     * @param weights the error weights, that is, the reciprocal of each unknown's tolerance
     * @return true on success; false if a pivot is NaN or infinite
     */
    public boolean factor(SparseMatrix matrix, double[] weights) {
        SparseLayout layout = matrix.layout;
        for (int k = 0; k < ordering.length; k++) {
            rowScales[k] = weights[ordering[k]];
        }
        Arrays.fill(lastColumns, -1);
        Arrays.fill(lastQueued, -1);
        int capacity = 0;
        for (int k = 0; k < ordering.length; k++) {
            int j = ordering[k];
            double diagonal = 1 + Math.abs(matrix.values[layout.slot(j, j)]);
            double threshold = DROP_TOLERANCE * diagonal * rowScales[k];
            eliminate(matrix, k, threshold);
            poller.count(touchedCount);
            if (!Double.isFinite(work[k])) {
                return false;
            }
            reciprocals[k] =
                    1 / (Math.abs(work[k]) > MIN_RELATIVE_PIVOT * diagonal ? work[k] : DROP_TOLERANCE * diagonal);
            // Each column may store MAX_FILL_RATIO times as many entries as it has in the matrix, plus what earlier
            // columns left unused. If it has more, double its drop threshold until the remaining entries fit.
            capacity += MAX_FILL_RATIO * (layout.starts[j + 1] - layout.starts[j]);
            while (dropBelow(threshold, k) > capacity - starts[k]) {
                threshold = 2 * threshold + Double.MIN_NORMAL;
            }
            store(k);
        }
        return true;
    }

    /**
     * Computes column k of U and L in {@link #work} by left-looking elimination. The entries of L are not yet divided
     * by the pivot.
     */
    private void eliminate(SparseMatrix matrix, int k, double threshold) {
        SparseLayout layout = matrix.layout;
        touchedCount = 0;
        for (int slot = layout.starts[ordering[k]]; slot < layout.starts[ordering[k] + 1]; slot++) {
            add(ranks[layout.rows[slot]], matrix.values[slot], k, threshold);
        }
        while (!pendingRows.isEmpty()) {
            int i = pendingRows.removeMin();
            double factor = -work[i];
            if (isLarge(i, threshold)) {
                for (int at = lowerStarts[i], end = starts[i + 1]; at < end; at++) {
                    add(rows[at], factor * values[at], k, threshold);
                }
            }
        }
    }

    /**
     * Adds {@code value} to the given row of the current column k. An entry above the diagonal is queued for
     * elimination only once it exceeds the drop threshold, because most such entries stay below it.
     */
    private void add(int row, double value, int k, double threshold) {
        if (lastColumns[row] == k) {
            work[row] += value;
        } else {
            lastColumns[row] = k;
            work[row] = value;
            touched[touchedCount++] = row;
        }
        if (isLarge(row, threshold) && row < k && lastQueued[row] != k) {
            lastQueued[row] = k;
            pendingRows.add(row);
        }
    }

    private boolean isLarge(int row, double threshold) {
        return Math.abs(work[row]) * rowScales[row] > threshold;
    }

    /**
     * Removes the diagonal entry and all entries not above the drop threshold from the pattern of column k, and returns
     * the number of entries that remain.
     */
    private int dropBelow(double threshold, int k) {
        int kept = 0;
        for (int at = 0; at < touchedCount; at++) {
            int i = touched[at];
            if (i != k && isLarge(i, threshold)) {
                touched[kept++] = i;
            }
        }
        touchedCount = kept;
        return kept;
    }

    private void store(int k) {
        int upperEnd = starts[k];
        int lowerStart = upperEnd + touchedCount;
        starts[k + 1] = lowerStart;
        for (int at = 0; at < touchedCount; at++) {
            int i = touched[at];
            int slot = i < k ? upperEnd++ : --lowerStart;
            rows[slot] = i;
            values[slot] = i < k ? work[i] : work[i] * reciprocals[k];
        }
        lowerStarts[k] = lowerStart;
    }

    /** Applies the preconditioner, overwriting b with (LU)⁻¹b. */
    public void solve(double[] b) {
        for (int k = 0; k < ordering.length; k++) {
            work[k] = b[ordering[k]];
        }
        for (int k = 0; k < ordering.length; k++) {
            subtract(work[k], lowerStarts[k], starts[k + 1]);
        }
        for (int k = ordering.length - 1; k >= 0; k--) {
            double value = work[k] * reciprocals[k];
            b[ordering[k]] = value;
            subtract(value, starts[k], lowerStarts[k]);
        }
    }

    private void subtract(double factor, int from, int to) {
        for (int at = from; at < to; at++) {
            work[rows[at]] -= values[at] * factor;
        }
    }
}
