package io.eigenstep.internal.linalg.graph;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.work.CancellationPoller;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Greedy column colouring for finite-difference Jacobians (Curtis, Powell and Reid, 1974). Columns of the same colour
 * have no nonzero row in common, so one finite difference of f yields all of them. The columns are processed in order,
 * and each receives the lowest colour that causes no conflict.
 */
public final class Colouring {
    private Colouring() {}

    /**
     * Colours the columns of a sparsity pattern, and returns one list of column indices per colour.
     *
     * @param columns the row indices of each column
     * @param checkCancellation called regularly; throws if the run has been cancelled
     */
    public static CompressedLists of(CompressedLists columns, int rowCount, Runnable checkCancellation) {
        CompressedLists rows = columns.transposed(rowCount);
        if (IntStream.range(0, rowCount).anyMatch(i -> rows.size(i) == columns.count())) {
            // If some row has an entry in every column, each column needs its own colour. Return that colouring
            // directly, because the greedy loop below would take quadratic time.
            return CompressedLists.byKey(Permutations.identity(columns.count()), columns.count());
        }
        int[] colours = new int[columns.count()];
        int[] forbiddenFor = new int[columns.count()];
        Arrays.fill(forbiddenFor, -1);
        int colourCount = 0;
        CancellationPoller poller = new CancellationPoller(checkCancellation);
        for (int j = 0; j < colours.length; j++) {
            for (int k = columns.starts[j]; k < columns.starts[j + 1]; k++) {
                poller.count(rows.size(columns.items[k]));
                // Column j must not get the colour of an earlier column that also has an entry in this row. The row's
                // column indices ascend and include j, so the loop stops within the row.
                for (int at = rows.starts[columns.items[k]]; rows.items[at] < j; at++) {
                    forbiddenFor[colours[rows.items[at]]] = j;
                }
            }
            while (forbiddenFor[colours[j]] == j) {
                colours[j]++;
            }
            colourCount = Math.max(colourCount, colours[j] + 1);
        }
        return CompressedLists.byKey(colours, colourCount);
    }
}
