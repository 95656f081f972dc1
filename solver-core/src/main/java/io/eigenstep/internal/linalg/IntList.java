package io.eigenstep.internal.linalg;

import java.util.Arrays;

/** A growable list of primitive ints, which avoids boxing. */
public final class IntList {
    private static final int MIN_CAPACITY = 16;

    private int[] items;
    private int size;

    public IntList() {
        this(MIN_CAPACITY);
    }

    /** Creates an empty list that can hold at least {@code capacity} items before it has to grow. */
    public IntList(int capacity) {
        items = new int[Math.max(capacity, MIN_CAPACITY)];
    }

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

    /** Shortens the list to its first {@code count} items. The count must not exceed the current size. */
    public void truncate(int count) {
        size = count;
    }

    public int[] toArray() {
        return Arrays.copyOf(items, size);
    }
}
