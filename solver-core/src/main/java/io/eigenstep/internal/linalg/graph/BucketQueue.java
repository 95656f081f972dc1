package io.eigenstep.internal.linalg.graph;

import java.util.Arrays;

/** Vertices filed under small whole keys, with constant-time changes. Of equal keys, the last filed comes out first. */
final class BucketQueue {
    static final int NONE = -1;

    private final int[] heads;
    private final int[] next;
    private final int[] previous;
    private final int[] keys;
    private int least;
    private int count;

    BucketQueue(int vertexCount, int keyBound) {
        heads = new int[keyBound];
        next = new int[vertexCount];
        previous = new int[vertexCount];
        keys = new int[vertexCount];
        Arrays.fill(heads, NONE);
        Arrays.fill(keys, NONE);
        least = keyBound;
    }

    boolean isEmpty() {
        return count == 0;
    }

    /** Files v, in place of any earlier filing. */
    void put(int v, int key) {
        remove(v);
        keys[v] = key;
        next[v] = heads[key];
        previous[v] = NONE;
        if (heads[key] != NONE) {
            previous[heads[key]] = v;
        }
        heads[key] = v;
        least = Math.min(least, key);
        count++;
    }

    /** Takes v out, if it is in. */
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

    /** The key of v, or {@link #NONE}. */
    int key(int v) {
        return keys[v];
    }

    /** Takes out a vertex of the least key. */
    int takeLeast() {
        while (heads[least] == NONE) {
            least++;
        }
        int v = heads[least];
        remove(v);
        return v;
    }

    /** The vertex after v under the same key, or {@link #NONE}. */
    int after(int v) {
        return next[v];
    }

    /** The first vertex under a key, or {@link #NONE}. */
    int first(int key) {
        return heads[key];
    }
}
