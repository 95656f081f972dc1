package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;

/**
 * Maximum weight bipartite matching of the rows of a sparse matrix to its columns. Moving each row to the position of
 * its column maximizes the product of the magnitudes on the diagonal. The assignment problem is solved by shortest
 * augmenting paths, as in MC64 (Duff and Koster, SIAM J. Matrix Anal. Appl. 22, 2001).
 *
 * <p>The cost of an entry is the negative logarithm of its magnitude, rounded to an integer so that ties are exact. A
 * stored zero has a very high but finite cost. Every pattern includes the diagonal, so a perfect matching always
 * exists.
 */
final class WeightedMatching {
    /** The decrease in the cost of an entry when its magnitude grows by the factor e. */
    private static final double COST_RESOLUTION = 64;

    /** The cost of matching a stored entry that is zero or not finite. It far exceeds the cost of any other entry. */
    private static final long ZERO_COST = 1L << 30;

    private static final int UNMATCHED = -1;
    private static final long UNREACHED = Long.MAX_VALUE;

    /**
     * A row in the priority queue of Dijkstra's algorithm.
     *
     * @param sequence the insertion number, which makes the search breadth-first among rows at equal distance
     */
    private record Candidate(long distance, long sequence, int row) {}

    private final SparseLayout layout;
    private final long[] costs;
    private final int[] columnOfRow;
    private final int[] rowOfColumn;

    // The dual variables of the assignment problem. The reduced cost of an entry is its cost minus the duals of its row
    // and column. Reduced costs are never negative, and are zero for matched entries.
    private final long[] rowDuals;
    private final long[] columnDuals;

    // The state of the search for one augmenting path: the distance of each row, the column from which each row was
    // reached, the rows reached so far, and the nearest unmatched row among them.
    private final long[] distances;
    private final int[] predecessors;
    private final IntList reached = new IntList();
    private int nearestUnmatched;

    private final PriorityQueue<Candidate> queue =
            new PriorityQueue<>(Comparator.comparingLong(Candidate::distance).thenComparingLong(Candidate::sequence));
    private long insertions;

    private WeightedMatching(SparseMatrix matrix) {
        layout = matrix.layout;
        costs = new long[layout.entryCount()];
        columnOfRow = new int[layout.order];
        rowOfColumn = new int[layout.order];
        rowDuals = new long[layout.order];
        columnDuals = new long[layout.order];
        distances = new long[layout.order];
        predecessors = new int[layout.order];
        Arrays.fill(columnOfRow, UNMATCHED);
        Arrays.fill(rowOfColumn, UNMATCHED);
        Arrays.fill(distances, UNREACHED);
        Arrays.fill(rowDuals, Long.MAX_VALUE);
        Arrays.fill(columnDuals, Long.MAX_VALUE);
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                costs[slot] = cost(matrix.values[slot], layout.rows[slot] == j);
                columnDuals[j] = Math.min(columnDuals[j], costs[slot]);
            }
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                int i = layout.rows[slot];
                rowDuals[i] = Math.min(rowDuals[i], costs[slot] - columnDuals[j]);
            }
        }
    }

    /**
     * Returns, for each row of the matrix, the column to which it is matched. Among stored zeros, those off the
     * diagonal are preferred, because a pattern includes the diagonal even where no entry can occur.
     */
    static int[] columnOfEachRow(SparseMatrix matrix, Workers workers) {
        WeightedMatching matching = new WeightedMatching(matrix);
        matching.matchGreedily();
        for (int j = 0; j < matrix.layout.order; j++) {
            if (matching.rowOfColumn[j] == UNMATCHED) {
                workers.checkCancellation();
                matching.augment(j);
            }
        }
        return matching.columnOfRow;
    }

    private static long cost(double value, boolean onDiagonal) {
        if (value == 0 || !Double.isFinite(value)) {
            return onDiagonal ? 2 * ZERO_COST : ZERO_COST;
        }
        return Math.round(-COST_RESOLUTION * StrictMath.log(Math.abs(value)));
    }

    private long reducedCost(int slot, int column) {
        return costs[slot] - rowDuals[layout.rows[slot]] - columnDuals[column];
    }

    /** Builds an initial matching from the entries whose reduced cost is zero, taking those on the diagonal first. */
    private void matchGreedily() {
        for (int j = 0; j < layout.order; j++) {
            if (reducedCost(layout.slot(j, j), j) == 0) {
                match(j, j);
            }
        }
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1] && rowOfColumn[j] == UNMATCHED; slot++) {
                if (columnOfRow[layout.rows[slot]] == UNMATCHED && reducedCost(slot, j) == 0) {
                    match(layout.rows[slot], j);
                }
            }
        }
    }

    private void match(int row, int column) {
        columnOfRow[row] = column;
        rowOfColumn[column] = row;
    }

    /** Adds an unmatched column to the matching along the shortest augmenting path, found by Dijkstra's algorithm. */
    private void augment(int start) {
        nearestUnmatched = UNMATCHED;
        relax(start, 0);
        while (!queue.isEmpty()) {
            Candidate next = queue.remove();
            if (next.distance() >= shortestPathLength()) {
                break;
            }
            if (next.distance() == distances[next.row()]) {
                relax(columnOfRow[next.row()], next.distance());
            }
        }
        long length = shortestPathLength();
        columnDuals[start] += length;
        for (int k = 0; k < reached.size(); k++) {
            int row = reached.get(k);
            if (distances[row] < length) {
                rowDuals[row] -= length - distances[row];
                columnDuals[columnOfRow[row]] += length - distances[row];
            }
            distances[row] = UNREACHED;
        }
        int row = nearestUnmatched;
        while (row != UNMATCHED) {
            int displaced = rowOfColumn[predecessors[row]];
            match(row, predecessors[row]);
            row = displaced;
        }
        reached.truncate(0);
        queue.clear();
    }

    private long shortestPathLength() {
        return nearestUnmatched == UNMATCHED ? UNREACHED : distances[nearestUnmatched];
    }

    /** Shortens the paths to the rows of a column that the search has reached at the given distance. */
    private void relax(int column, long distance) {
        for (int slot = layout.starts[column]; slot < layout.starts[column + 1]; slot++) {
            int row = layout.rows[slot];
            long through = distance + reducedCost(slot, column);
            if (through >= distances[row] || through >= shortestPathLength()) {
                continue;
            }
            if (distances[row] == UNREACHED) {
                reached.add(row);
            }
            distances[row] = through;
            predecessors[row] = column;
            if (columnOfRow[row] == UNMATCHED) {
                nearestUnmatched = row;
            } else {
                queue.add(new Candidate(through, insertions++, row));
            }
        }
    }
}
