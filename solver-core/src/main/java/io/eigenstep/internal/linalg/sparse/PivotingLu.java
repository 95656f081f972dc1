package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.CancellationPoller;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * The left-looking sparse LU factorization of Gilbert and Peierls (SIAM J. Sci. Stat. Comput. 9, 1988), with threshold
 * partial pivoting over all rows. {@link SparseLu} uses it as the last resort. It determines the pattern of each column
 * during the factorization, so it is several times slower than the multifrontal LU and allocates memory. Each row is
 * first scaled so that its largest magnitude is about 1.
 */
final class PivotingLu implements SparseFactors {
    /**
     * The threshold for partial pivoting. The candidates for a column's pivot are its entries in the rows not yet used
     * as pivot rows, after row scaling. The diagonal entry is chosen if it is a candidate and its magnitude exceeds
     * this fraction of the largest candidate's. Otherwise the largest candidate is chosen. The diagonal is preferred
     * because the fill-reducing ordering assumes diagonal pivots.
     */
    static final double THRESHOLD = 0.01;

    /** Marks a row that has not been a pivot row yet, and is also returned when no pivot can be found. */
    private static final int UNPIVOTED = -1;

    private final int[] ordering;
    /** The limit on the number of entries in L and U. A factorization that exceeds the limit fails. */
    private final long maxEntries;

    private final double[] rowScales;

    /** The pivot row of each elimination step. */
    private final int[] pivotRows;

    /**
     * For each row, the elimination step in which it was the pivot row, or {@link #UNPIVOTED} if it has not been one
     * yet.
     */
    private final int[] steps;

    private final double[] pivots;

    // The columns of L and U, one per elimination step, without the diagonal. Row indices are those of the original
    // matrix.
    private final int[][] lowerRows;
    private final double[][] lowerValues;
    private final int[][] upperRows;
    private final double[][] upperValues;

    private final double[] work;
    private final CancellationPoller poller;

    // Workspace for the depth-first search that finds the nonzero pattern of the current column. The rows found fill
    // reached from its end. The stack of rows is path, and progress counts the edges already followed from each of
    // them. For each row, lastVisits is the latest elimination step that visited it.
    private final int[] reached;
    private final int[] path;
    private final int[] progress;
    private final int[] lastVisits;

    PivotingLu(int[] ordering, long maxEntries, Workers workers) {
        int order = ordering.length;
        this.ordering = ordering;
        this.maxEntries = maxEntries;
        rowScales = new double[order];
        pivotRows = new int[order];
        steps = new int[order];
        pivots = new double[order];
        lowerRows = new int[order][];
        lowerValues = new double[order][];
        upperRows = new int[order][];
        upperValues = new double[order][];
        work = new double[order];
        reached = new int[order];
        path = new int[order];
        progress = new int[order];
        lastVisits = new int[order];
        poller = new CancellationPoller(workers::checkCancellation);
    }

    @Override
    public boolean factor(SparseMatrix matrix) {
        scaleRows(matrix);
        Arrays.fill(steps, UNPIVOTED);
        Arrays.fill(lastVisits, -1);
        Arrays.fill(work, 0);
        long entries = 0;
        for (int step = 0; step < ordering.length; step++) {
            int first = solveColumn(matrix, step);
            int pivotRow = choosePivot(first, ordering[step]);
            entries += reached.length - first;
            poller.count(reached.length - first);
            if (pivotRow == UNPIVOTED || entries > maxEntries) {
                return false;
            }
            store(step, first, pivotRow);
        }
        return true;
    }

    private void scaleRows(SparseMatrix matrix) {
        Arrays.fill(rowScales, Double.MIN_NORMAL);
        for (int slot = 0; slot < matrix.values.length; slot++) {
            int i = matrix.layout.rows[slot];
            rowScales[i] = Math.max(rowScales[i], Math.abs(matrix.values[slot]));
        }
        // The scale factors are powers of two, so that scaling causes no roundoff error.
        Arrays.setAll(rowScales, i -> Math.scalb(1.0, -Math.getExponent(rowScales[i])));
    }

    /**
     * Solves the sparse triangular system Lx = a, where a is the scaled matrix column of the given elimination step,
     * and leaves x in {@link #work}.
     *
     * @return the index from which {@link #reached} lists the nonzero pattern of x, up to the end of the array
     */
    private int solveColumn(SparseMatrix matrix, int step) {
        SparseLayout layout = matrix.layout;
        int first = reached.length;
        for (int slot = layout.starts[ordering[step]]; slot < layout.starts[ordering[step] + 1]; slot++) {
            int i = layout.rows[slot];
            work[i] = rowScales[i] * matrix.values[slot];
            if (lastVisits[i] != step) {
                first = search(i, step, first);
            }
        }
        for (int k = first; k < reached.length; k++) {
            int earlier = steps[reached[k]];
            if (earlier != UNPIVOTED) {
                subtract(lowerRows[earlier], lowerValues[earlier], work[reached[k]], work);
            }
        }
        return first;
    }

    /**
     * Finds the unvisited rows reachable from {@code root} by a depth-first search in the graph of L, and stores them
     * in {@link #reached} just before index {@code listed}. They are in topological order: each row precedes all rows
     * that it updates.
     *
     * @return the index in {@link #reached} of the first listed row
     */
    private int search(int root, int step, int listed) {
        int first = listed;
        int depth = 0;
        path[0] = root;
        progress[0] = 0;
        lastVisits[root] = step;
        while (depth >= 0) {
            int row = path[depth];
            if (steps[row] == UNPIVOTED || progress[depth] == lowerRows[steps[row]].length) {
                reached[--first] = row;
                depth--;
                continue;
            }
            int next = lowerRows[steps[row]][progress[depth]++];
            if (lastVisits[next] != step) {
                lastVisits[next] = step;
                path[++depth] = next;
                progress[depth] = 0;
            }
        }
        return first;
    }

    /**
     * Returns the pivot row for the current column by threshold pivoting, or {@link #UNPIVOTED} if all candidates are
     * zero or an entry of the column is not finite.
     */
    private int choosePivot(int first, int diagonal) {
        int best = UNPIVOTED;
        double largest = 0;
        for (int k = first; k < reached.length; k++) {
            double magnitude = Math.abs(work[reached[k]]);
            if (!Double.isFinite(magnitude)) {
                return UNPIVOTED;
            }
            if (steps[reached[k]] == UNPIVOTED && magnitude > largest) {
                largest = magnitude;
                best = reached[k];
            }
        }
        return best != UNPIVOTED && steps[diagonal] == UNPIVOTED && Math.abs(work[diagonal]) > THRESHOLD * largest
                ? diagonal
                : best;
    }

    private void store(int step, int first, int pivotRow) {
        upperRows[step] = Arrays.stream(reached, first, reached.length)
                .filter(i -> steps[i] != UNPIVOTED)
                .toArray();
        steps[pivotRow] = step;
        lowerRows[step] = Arrays.stream(reached, first, reached.length)
                .filter(i -> steps[i] == UNPIVOTED)
                .toArray();
        pivotRows[step] = pivotRow;
        pivots[step] = work[pivotRow];
        work[pivotRow] = 0;
        upperValues[step] = takeFromWork(upperRows[step], 1);
        lowerValues[step] = takeFromWork(lowerRows[step], pivots[step]);
    }

    private double[] takeFromWork(int[] rows, double divisor) {
        double[] values = new double[rows.length];
        for (int k = 0; k < rows.length; k++) {
            values[k] = work[rows[k]] / divisor;
            work[rows[k]] = 0;
        }
        return values;
    }

    @Override
    public void solve(double[] b) {
        for (int i = 0; i < b.length; i++) {
            work[i] = rowScales[i] * b[i];
        }
        for (int step = 0; step < ordering.length; step++) {
            subtract(lowerRows[step], lowerValues[step], work[pivotRows[step]], work);
        }
        for (int step = ordering.length - 1; step >= 0; step--) {
            b[ordering[step]] = work[pivotRows[step]] / pivots[step];
            subtract(upperRows[step], upperValues[step], b[ordering[step]], work);
        }
    }

    private static void subtract(int[] rows, double[] values, double factor, double[] target) {
        for (int k = 0; k < rows.length; k++) {
            target[rows[k]] -= factor * values[k];
        }
    }
}
