package io.eigenstep.internal.linalg;

import java.util.Arrays;

/** A list of ints that grows as needed, without boxing. */
public final class IntList {
    private int[] items = new int[16];
    private int size;

    public void add(int item) {
        if (size == items.length) {
            items = Arrays.copyOf(items, Math.addExact(size, size / 2));
        }
        items[size++] = item;
    }

    public int get(int index) {
        return items[index];
    }

    public int size() {
        return size;
    }

    /** Keeps the first items only. */
    public void truncate(int count) {
        size = count;
    }

    public int[] toArray() {
        return Arrays.copyOf(items, size);
    }
}
