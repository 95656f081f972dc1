package io.eigenstep.internal.linalg.graph;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.Permutations;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Sorts the columns of a pattern into groups within which no two share a row, so that one difference of f yields a
 * whole group (Curtis, Powell and Reid, 1974). Each column takes the first colour that is free.
 */
public final class Colouring {
    private Colouring() {}

    /** The columns of each colour, given the rows of each column. */
    public static CompressedLists of(CompressedLists columns, int rowCount) {
        CompressedLists rows = columns.transposed(rowCount);
        if (IntStream.range(0, rowCount).anyMatch(i -> rows.size(i) == columns.count())) {
            // A full row leaves no choice, and would take quadratic time below.
            return CompressedLists.byKey(Permutations.identity(columns.count()), columns.count());
        }
        int[] colours = new int[columns.count()];
        int[] barredFor = new int[columns.count()];
        Arrays.fill(barredFor, -1);
        int colourCount = 0;
        for (int j = 0; j < colours.length; j++) {
            for (int k = columns.starts[j]; k < columns.starts[j + 1]; k++) {
                // A row lists its columns in ascending order, and j is among them.
                for (int at = rows.starts[columns.items[k]]; rows.items[at] < j; at++) {
                    barredFor[colours[rows.items[at]]] = j;
                }
            }
            while (barredFor[colours[j]] == j) {
                colours[j]++;
            }
            colourCount = Math.max(colourCount, colours[j] + 1);
        }
        return CompressedLists.byKey(colours, colourCount);
    }
}
