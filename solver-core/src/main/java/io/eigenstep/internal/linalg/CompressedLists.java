package io.eigenstep.internal.linalg;

import java.util.Arrays;

/**
 * A row of lists of ints, packed end to end: list g is {@code items[starts[g]]} up to {@code items[starts[g + 1]]}. The
 * arrays are open for the sake of tight loops, and nobody writes to them.
 */
public final class CompressedLists {
    public final int[] starts;
    public final int[] items;

    /** Takes over the arrays. */
    public CompressedLists(int[] starts, int[] items) {
        this.starts = starts;
        this.items = items;
    }

    /** Lists each index k, in ascending order, under the group {@code keys[k]}, unless that is negative. */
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

    /** For each item below {@code itemBound}, the groups that hold it, in ascending order. */
    public CompressedLists transposed(int itemBound) {
        int[] newStarts = startsFor(items, itemBound);
        int[] next = newStarts.clone();
        int[] holders = new int[items.length];
        for (int g = 0; g < count(); g++) {
            for (int k = starts[g]; k < starts[g + 1]; k++) {
                holders[next[items[k]]++] = g;
            }
        }
        return new CompressedLists(newStarts, holders);
    }

    /** The number of groups. */
    public int count() {
        return starts.length - 1;
    }

    public int size(int group) {
        return starts[group + 1] - starts[group];
    }

    /** A copy of one group. */
    public int[] get(int group) {
        return Arrays.copyOfRange(items, starts[group], starts[group + 1]);
    }
}
