package io.eigenstep.internal.linalg;

import java.util.Arrays;

/** Compressed sparse columns for a list of positions, which may come in any order and may repeat. Immutable. */
public final class SparseLayout {
    final int order;
    final int[] columnStarts;
    final int[] rowIndices;

    /** Where each listed position is stored. */
    final int[] slots;

    /** Lays out the positions (rows[k], columns[k]), all of which lie within the given order. */
    public SparseLayout(int order, int[] rows, int[] columns) {
        long[] keys = new long[rows.length];
        Arrays.setAll(keys, k -> (long) columns[k] * order + rows[k]);
        long[] distinct = sortedDistinct(keys);
        this.order = order;
        this.rowIndices = new int[distinct.length];
        this.columnStarts = new int[order + 1];
        this.slots = new int[keys.length];
        for (int slot = 0; slot < distinct.length; slot++) {
            rowIndices[slot] = (int) (distinct[slot] % order);
            columnStarts[(int) (distinct[slot] / order) + 1]++;
        }
        for (int j = 0; j < order; j++) {
            columnStarts[j + 1] += columnStarts[j];
        }
        Arrays.setAll(slots, k -> Arrays.binarySearch(distinct, keys[k]));
    }

    private static long[] sortedDistinct(long[] keys) {
        long[] sorted = keys.clone();
        Arrays.sort(sorted);
        int count = 0;
        for (long key : sorted) {
            if (count == 0 || key != sorted[count - 1]) {
                sorted[count++] = key;
            }
        }
        return Arrays.copyOf(sorted, count);
    }

    /** The number of listed positions, repeats included. */
    public int positionCount() {
        return slots.length;
    }
}
