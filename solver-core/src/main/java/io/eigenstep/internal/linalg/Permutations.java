package io.eigenstep.internal.linalg;

import java.util.stream.IntStream;

/**
 * Utilities for permutations stored as int arrays. In an <em>ordering</em>, entry k is the old index of the element
 * that moves to position k. In the inverse of an ordering, entry i is the new position of the element with old index i.
 */
public final class Permutations {
    private Permutations() {}

    public static int[] identity(int size) {
        return IntStream.range(0, size).toArray();
    }

    /** Returns the inverse permutation, so that {@code result[ordering[k]] == k}. */
    public static int[] inverse(int[] ordering) {
        int[] positions = new int[ordering.length];
        for (int k = 0; k < ordering.length; k++) {
            positions[ordering[k]] = k;
        }
        return positions;
    }

    /** Gathers entries by index, returning a new array with {@code result[k] == source[indices[k]]}. */
    public static int[] gather(int[] source, int[] indices) {
        int[] picked = new int[indices.length];
        for (int k = 0; k < indices.length; k++) {
            picked[k] = source[indices[k]];
        }
        return picked;
    }
}
