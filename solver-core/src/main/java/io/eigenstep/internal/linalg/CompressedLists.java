package io.eigenstep.internal.linalg;

import java.util.Arrays;

/**
 * A ragged array of ints in compressed storage, like the index arrays of a CSC matrix. List number g, also called group
 * g, runs from {@code items[starts[g]]} up to, but not including, {@code items[starts[g + 1]]}. The arrays are public
 * so that inner loops can index them directly, and must not be modified.
 */
public final class CompressedLists {
    /** The offset in {@link #items} at which each group (list) begins, followed by the total number of items. */
    public final int[] starts;
    /** The items of all groups, stored one group after another. */
    public final int[] items;

    /** Wraps the given offsets and items without copying them. */
    public CompressedLists(int[] starts, int[] items) {
        this.starts = starts;
        this.items = items;
    }

    /**
     * Groups the indices of {@code keys} by key, with a counting sort. Group g lists, in ascending order, every k with
     * {@code keys[k] == g}. Indices with a negative key are omitted.
     */
    public static CompressedLists byKey(int[] keys, int groupCount) {
        int[] starts = startsFor(keys, groupCount);
        int[] next = starts.clone();
        int[] items = new int[starts[groupCount]];
        for (int k = 0; k < keys.length; k++) {
            if (keys[k] >= 0) {
                items[next[keys[k]]++] = k;
            }
        }
        return new CompressedLists(starts, items);
    }

    private static int[] startsFor(int[] keys, int groupCount) {
        int[] starts = new int[groupCount + 1];
        for (int key : keys) {
            if (key >= 0) {
                starts[key + 1]++;
            }
        }
        for (int g = 0; g < groupCount; g++) {
            starts[g + 1] += starts[g];
        }
        return starts;
    }

    /**
     * Returns the transposed structure, whose list i names, in ascending order, the groups that contain the item i.
     *
     * @param itemBound the number of lists in the result; every item must be less than this bound
     */
    public CompressedLists transposed(int itemBound) {
        int[] newStarts = startsFor(items, itemBound);
        int[] next = newStarts.clone();
        int[] containingGroups = new int[items.length];
        for (int g = 0; g < count(); g++) {
            for (int k = starts[g]; k < starts[g + 1]; k++) {
                containingGroups[next[items[k]]++] = g;
            }
        }
        return new CompressedLists(newStarts, containingGroups);
    }

    /** Returns the number of groups (lists). */
    public int count() {
        return starts.length - 1;
    }

    /** Returns the number of items in the given group. */
    public int size(int group) {
        return starts[group + 1] - starts[group];
    }

    /** Returns the items of the given group in a new array. */
    public int[] get(int group) {
        return Arrays.copyOfRange(items, starts[group], starts[group + 1]);
    }
}
