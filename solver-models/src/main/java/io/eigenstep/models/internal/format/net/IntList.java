package io.eigenstep.models.internal.format.net;

import java.util.Arrays;

/** A growing list of ints that does not box its elements. */
final class IntList {
    private int[] items = new int[16];
    private int size;

    void add(int item) {
        if (size == items.length) {
            items = Arrays.copyOf(items, 2 * size);
        }
        items[size++] = item;
    }

    int size() {
        return size;
    }

    int[] toArray() {
        return Arrays.copyOf(items, size);
    }

    /**
     * Returns the indices into {@code keys} that {@code order} lists, rearranged by ascending key with a stable
     * counting sort.
     *
     * @param bound a number greater than every key; no key may be negative
     */
    static int[] sortedByKey(int[] order, int[] keys, int bound) {
        int[] next = new int[bound + 1];
        for (int key : keys) {
            next[key + 1]++;
        }
        for (int key = 0; key < bound; key++) {
            next[key + 1] += next[key];
        }
        int[] sorted = new int[order.length];
        for (int index : order) {
            sorted[next[keys[index]]++] = index;
        }
        return sorted;
    }

    /** Returns a new array whose element k is {@code table[indices[k]]}. */
    static int[] lookUp(int[] table, int[] indices) {
        int[] found = new int[indices.length];
        for (int k = 0; k < found.length; k++) {
            found[k] = table[indices[k]];
        }
        return found;
    }

    /** Returns the numbers from 0 to count − 1 in ascending order. */
    static int[] range(int count) {
        int[] numbers = new int[count];
        for (int k = 0; k < count; k++) {
            numbers[k] = k;
        }
        return numbers;
    }
}
