package io.eigenstep.internal.linalg.graph;

import java.util.Arrays;

/**
 * A bucket priority queue of graph vertices with small non-negative integer keys. Insertion, removal and key changes
 * take constant time. Among vertices with equal keys, the one inserted last is removed first.
 */
final class BucketQueue {
    /** The marker for "no vertex" in the bucket lists, and the key of a vertex that is not in the queue. */
    static final int NONE = -1;

    private final int[] heads;
    private final int[] next;
    private final int[] previous;
    private final int[] keys;
    /** A lower bound on the smallest key in the queue, at which the search for the minimum starts. */
    private int lowestKey;

    private int count;

    /** Creates an empty queue for the vertices 0 to vertexCount − 1 and the keys 0 to keyBound − 1. */
    BucketQueue(int vertexCount, int keyBound) {
        heads = new int[keyBound];
        next = new int[vertexCount];
        previous = new int[vertexCount];
        keys = new int[vertexCount];
        Arrays.fill(heads, NONE);
        Arrays.fill(keys, NONE);
        lowestKey = keyBound;
    }

    boolean isEmpty() {
        return count == 0;
    }

    /** Inserts vertex v with the given key, or changes its key if v is already in the queue. */
    void put(int v, int key) {
        remove(v);
        keys[v] = key;
        next[v] = heads[key];
        previous[v] = NONE;
        if (heads[key] != NONE) {
            previous[heads[key]] = v;
        }
        heads[key] = v;
        lowestKey = Math.min(lowestKey, key);
        count++;
    }

    /** Removes vertex v from the queue. Does nothing if v is not in the queue. */
    void remove(int v) {
        if (keys[v] == NONE) {
            return;
        }
        if (previous[v] == NONE) {
            heads[keys[v]] = next[v];
        } else {
            next[previous[v]] = next[v];
        }
        if (next[v] != NONE) {
            previous[next[v]] = previous[v];
        }
        keys[v] = NONE;
        count--;
    }

    /** Returns the key of vertex v, or {@link #NONE} if v is not in the queue. */
    int key(int v) {
        return keys[v];
    }

    /** Removes and returns a vertex with the smallest key. The queue must not be empty. */
    int removeMin() {
        while (heads[lowestKey] == NONE) {
            lowestKey++;
        }
        int v = heads[lowestKey];
        remove(v);
        return v;
    }

    /** Returns the vertex that follows v in the bucket of v's key, or {@link #NONE} if v is the last. */
    int after(int v) {
        return next[v];
    }

    /** Returns the first vertex in the bucket of the given key, or {@link #NONE} if the bucket is empty. */
    int first(int key) {
        return heads[key];
    }
}
