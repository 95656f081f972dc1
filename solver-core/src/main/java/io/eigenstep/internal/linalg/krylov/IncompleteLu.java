package io.eigenstep.internal.linalg.krylov;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import java.util.Arrays;

/**
 * Saad's threshold ILU (Numer. Linear Algebra Appl. 1, 1994), by columns and without pivoting. Entries are compared in
 * units of the tolerances, so the units of the unknowns do not decide what is dropped. An instance serves one caller at
 * a time, and allocates nothing after its construction.
 */
public final class IncompleteLu {
    /** An entry is dropped if it is below this share of its column's diagonal entry. */
    private static final double DROP = 1e-2;

    /** The factors have room for this many times the entries of the matrix. */
    private static final int FILL = 3;

    /** A pivot that has cancelled to less than this share of its diagonal entry is replaced. */
    private static final double SMALLEST_PIVOT = 1e-14;

    private final int[] ordering;
    private final int[] ranks;

    // Column k has its part of U from starts[k], and its part of L from lowerStarts[k]. Rows are given by rank.
    private final int[] starts;
    private final int[] lowerStarts;
    private final int[] rows;
    private final double[] values;
    private final double[] reciprocals;

    /** An entry's size is its value times the scale of its row. */
    private final double[] rowScales;

    // The column in hand.
    private final double[] work;
    private final int[] lastColumns;
    private final int[] lastQueued;
    private final IntHeap above;
    private final int[] touched;
    private int touchedCount;

    /** Makes room for the factors of matrices with this layout. */
    public IncompleteLu(SparseLayout layout) {
        int order = layout.order;
        this.ordering = ordering(layout);
        this.ranks = Permutations.inverse(ordering);
        starts = new int[order + 1];
        lowerStarts = new int[order];
        rows = new int[Math.multiplyExact(FILL, layout.entryCount())];
        values = new double[rows.length];
        reciprocals = new double[order];
        rowScales = new double[order];
        work = new double[order];
        lastColumns = new int[order];
        lastQueued = new int[order];
        above = new IntHeap(order);
        touched = new int[order];
    }

    /** The bytes of an instance. */
    public static double bytes(SparseLayout layout) {
        return 1.5 * Cost.ofArray((double) FILL * layout.entryCount()) + 60.0 * layout.order;
    }

    /** Unknowns with far more entries than the average go last, where they make no fill. The rest keep their order. */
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
     * Factors a matrix, and leaves it as it is.
     *
     * @param weights the reciprocal of each unknown's tolerance
     * @return false if it is not finite
     */
    public boolean factor(SparseMatrix matrix, double[] weights) {
        SparseLayout layout = matrix.layout;
        for (int k = 0; k < ordering.length; k++) {
            rowScales[k] = weights[ordering[k]];
        }
        Arrays.fill(lastColumns, -1);
        Arrays.fill(lastQueued, -1);
        int room = 0;
        for (int k = 0; k < ordering.length; k++) {
            int j = ordering[k];
            double diagonal = 1 + Math.abs(matrix.values[layout.slot(j, j)]);
            double threshold = DROP * diagonal * rowScales[k];
            eliminate(matrix, k, threshold);
            if (!Double.isFinite(work[k])) {
                return false;
            }
            reciprocals[k] = 1 / (Math.abs(work[k]) > SMALLEST_PIVOT * diagonal ? work[k] : DROP * diagonal);
            // Room that earlier columns have left is passed on.
            room += FILL * (layout.starts[j + 1] - layout.starts[j]);
            while (dropBelow(threshold, k) > room - starts[k]) {
                threshold = 2 * threshold + Double.MIN_NORMAL;
            }
            store(k);
        }
        return true;
    }

    /** Leaves column k of the factors in {@code work}, but for the division by the pivot. */
    private void eliminate(SparseMatrix matrix, int k, double threshold) {
        SparseLayout layout = matrix.layout;
        touchedCount = 0;
        for (int slot = layout.starts[ordering[k]]; slot < layout.starts[ordering[k] + 1]; slot++) {
            add(ranks[layout.rows[slot]], matrix.values[slot], k, threshold);
        }
        while (!above.isEmpty()) {
            int i = above.takeLeast();
            double factor = -work[i];
            if (isLarge(i, threshold)) {
                for (int at = lowerStarts[i], end = starts[i + 1]; at < end; at++) {
                    add(rows[at], factor * values[at], k, threshold);
                }
            }
        }
    }

    /** Most entries of U stay small, so one is queued for elimination only once it is large. */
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
            above.add(row);
        }
    }

    private boolean isLarge(int row, double threshold) {
        return Math.abs(work[row]) * rowScales[row] > threshold;
    }

    /** Forgets the small entries of column k and its diagonal, and returns how many are left. */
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

    /** Overwrites b with (LU)⁻¹b. */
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
