package io.eigenstep.internal.linalg.krylov;

/** A binary min-heap of primitive ints with a fixed capacity. */
final class IntHeap {
    private final int[] items;
    private int size;

    IntHeap(int capacity) {
        items = new int[capacity];
    }

    boolean isEmpty() {
        return size == 0;
    }

    void add(int item) {
        int hole = size++;
        while (hole > 0 && items[(hole - 1) / 2] > item) {
            items[hole] = items[(hole - 1) / 2];
            hole = (hole - 1) / 2;
        }
        items[hole] = item;
    }

    /** Removes and returns the smallest item. The heap must not be empty. */
    int removeMin() {
        int min = items[0];
        int last = items[--size];
        int hole = 0;
        for (int child = 1; child < size; child = 2 * hole + 1) {
            child += child + 1 < size && items[child + 1] < items[child] ? 1 : 0;
            if (items[child] >= last) {
                break;
            }
            items[hole] = items[child];
            hole = child;
        }
        items[hole] = last;
        return min;
    }
}
