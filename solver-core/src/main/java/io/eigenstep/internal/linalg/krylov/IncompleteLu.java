package io.eigenstep.internal.linalg.krylov;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.Vectors;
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
     * An entry of the matrix is ignored from the start if it is at most this fraction of the size at which the
     * incomplete LU drops entries. Larger entries take part in the elimination, which may add to them.
     */
    private static final double NEGLIGIBLE_FRACTION = 0.1;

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

    /** The index of each column's diagonal entry among the stored entries of the matrix. */
    private final int[] diagonalSlots;

    // The off-diagonal entries of the factors as triplets, with the row and column indices of the matrix. Each entry is
    // divided by the pivot of its column. The columns of L fill the arrays from the front, and those of U from the
    // back, both in elimination order. A solve is thus two flat loops, with no unpredictable branch at the end of a
    // column.
    private final int[] rows;
    private final int[] columns;
    private final double[] values;

    /** The index in {@link #values} at which each column of L begins, in elimination order, and then where L ends. */
    private final int[] lowerStarts;

    /** The index in {@link #values} of the first entry of U, whose entries extend to the end of that array. */
    private int upperStart;

    /** The reciprocal of each unknown's pivot. */
    private final double[] reciprocals;

    /**
     * The error weight (reciprocal tolerance) of each row. The magnitude of an entry is multiplied by the weight of its
     * row before it is compared with the drop threshold.
     */
    private double[] rowScales = {};

    // Workspace for the column being computed; work holds its values by row. For each row, lastColumns is the latest
    // column that wrote to work[row], and lastQueued is the latest column that added the row to pendingRows.
    private final double[] work;
    private final int[] lastColumns;
    private final int[] lastQueued;
    /**
     * The positions in the elimination order of the current column's entries above the diagonal that still have to be
     * eliminated, smallest first. A row is added only once its entry is too large to be dropped.
     */
    private final IntHeap pendingRows;

    /** The first {@link #touchedCount} items are the rows of the current column's off-diagonal entries. */
    private final int[] touched;

    private int touchedCount;

    /** The number of off-diagonal entries that the columns computed so far may store together. */
    private int allowedEntries;

    private final CancellationPoller poller;

    /** Allocates the incomplete factors for matrices with the given sparsity pattern. */
    public IncompleteLu(SparseLayout layout, Workers workers) {
        int order = layout.order;
        this.ordering = ordering(layout);
        this.ranks = Permutations.inverse(ordering);
        diagonalSlots = new int[order];
        Arrays.setAll(diagonalSlots, j -> layout.slot(j, j));
        lowerStarts = new int[order + 1];
        rows = new int[Math.multiplyExact(MAX_FILL_RATIO, layout.entryCount())];
        columns = new int[rows.length];
        values = new double[rows.length];
        reciprocals = new double[order];
        work = new double[order];
        lastColumns = new int[order];
        lastQueued = new int[order];
        pendingRows = new IntHeap(order);
        touched = new int[order];
        poller = new CancellationPoller(workers::checkCancellation);
    }

    /** Returns the estimated memory, in bytes, of an incomplete LU for the given sparsity pattern. */
    public static double bytes(SparseLayout layout) {
        return 2 * Cost.arrayBytes((double) MAX_FILL_RATIO * layout.entryCount()) + 52.0 * layout.order;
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
     * Computes the incomplete LU factorization of I − γJ, without forming that matrix.
     *
     * @param weights the error weights, that is, the reciprocal of each unknown's tolerance
     * @return true on success; false if a pivot is NaN or infinite
     */
    public boolean factor(SparseMatrix jacobian, double gamma, double[] weights) {
        rowScales = weights;
        Arrays.fill(lastColumns, -1);
        Arrays.fill(lastQueued, -1);
        upperStart = values.length;
        allowedEntries = 0;
        for (int k = 0; k < ordering.length; k++) {
            if (!factorColumn(jacobian, gamma, k)) {
                return false;
            }
        }
        return true;
    }

    /** Computes and stores column k of the elimination order, and returns false if its pivot is not finite. */
    private boolean factorColumn(SparseMatrix jacobian, double gamma, int k) {
        int j = ordering[k];
        int length = jacobian.layout.starts[j + 1] - jacobian.layout.starts[j];
        work[j] = 1 - gamma * jacobian.values[diagonalSlots[j]];
        lastColumns[j] = k;
        double diagonal = 1 + Math.abs(work[j]);
        double threshold = DROP_TOLERANCE * diagonal * rowScales[j];
        load(jacobian, gamma, k, threshold);
        eliminate(k, threshold);
        poller.count(length + touchedCount);
        if (!Double.isFinite(work[j])) {
            return false;
        }
        reciprocals[j] = 1 / (Math.abs(work[j]) > MIN_RELATIVE_PIVOT * diagonal ? work[j] : DROP_TOLERANCE * diagonal);
        // Each column may store MAX_FILL_RATIO times as many entries as it has in the matrix, plus what earlier
        // columns left unused. If it has more, double its drop threshold until the remaining entries fit.
        allowedEntries += MAX_FILL_RATIO * length;
        while (dropBelow(threshold) > allowedEntries - lowerStarts[k] - (values.length - upperStart)) {
            threshold = 2 * threshold + Double.MIN_NORMAL;
        }
        store(k);
        return true;
    }

    /** Starts column k of the elimination order with the off-diagonal entries of −γJ that are not negligible. */
    private void load(SparseMatrix jacobian, double gamma, int k, double threshold) {
        int j = ordering[k];
        int[] matrixRows = jacobian.layout.rows;
        double negligible = NEGLIGIBLE_FRACTION * threshold;
        touchedCount = 0;
        for (int slot = jacobian.layout.starts[j], end = jacobian.layout.starts[j + 1]; slot < end; slot++) {
            int row = matrixRows[slot];
            double value = -gamma * jacobian.values[slot];
            if (Math.abs(value) * rowScales[row] > negligible && row != j) {
                add(row, value, k, threshold);
            }
        }
    }

    /**
     * Computes column k of U and L in {@link #work} by left-looking elimination. The entries are not yet divided by the
     * pivot.
     */
    private void eliminate(int k, double threshold) {
        while (!pendingRows.isEmpty()) {
            int rank = pendingRows.removeMin();
            double factor = -work[ordering[rank]];
            if (isLarge(ordering[rank], threshold)) {
                for (int at = lowerStarts[rank], end = lowerStarts[rank + 1]; at < end; at++) {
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
        if (ranks[row] < k && isLarge(row, threshold) && lastQueued[row] != k) {
            lastQueued[row] = k;
            pendingRows.add(ranks[row]);
        }
    }

    private boolean isLarge(int row, double threshold) {
        return Math.abs(work[row]) * rowScales[row] > threshold;
    }

    /**
     * Removes the entries that are not above the drop threshold from the current column, and returns the number of
     * off-diagonal entries that remain.
     */
    private int dropBelow(double threshold) {
        int kept = 0;
        for (int at = 0; at < touchedCount; at++) {
            int i = touched[at];
            touched[kept] = i;
            kept += isLarge(i, threshold) ? 1 : 0;
        }
        touchedCount = kept;
        return kept;
    }

    private void store(int k) {
        int j = ordering[k];
        int lowerEnd = lowerStarts[k];
        for (int at = 0; at < touchedCount; at++) {
            int i = touched[at];
            int slot = ranks[i] < k ? --upperStart : lowerEnd++;
            rows[slot] = i;
            columns[slot] = j;
            values[slot] = work[i] * reciprocals[j];
        }
        lowerStarts[k + 1] = lowerEnd;
    }

    /** Applies the preconditioner, overwriting b with (LU)⁻¹b. */
    public void solve(double[] b) {
        substitute(b, 0, lowerStarts[ordering.length]);
        substitute(b, upperStart, values.length);
        Vectors.multiply(b, reciprocals, b, 0, reciprocals.length);
    }

    /** Solves in place with the unit triangular matrix whose off-diagonal entries have the indices [from, to). */
    private void substitute(double[] b, int from, int to) {
        for (int at = from; at < to; at++) {
            b[rows[at]] -= values[at] * b[columns[at]];
        }
    }
}
