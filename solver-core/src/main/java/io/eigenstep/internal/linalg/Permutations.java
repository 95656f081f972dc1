package io.eigenstep.internal.linalg;

import java.util.stream.IntStream;

/** An ordering lists the old index of each new place; its inverse gives the new place of each old index. */
public final class Permutations {
    private Permutations() {}

    public static int[] identity(int size) {
        return IntStream.range(0, size).toArray();
    }

    public static int[] inverse(int[] ordering) {
        int[] places = new int[ordering.length];
        for (int k = 0; k < ordering.length; k++) {
            places[ordering[k]] = k;
        }
        return places;
    }

    /** The entries of {@code source} at the given indices. */
    public static int[] pick(int[] source, int[] indices) {
        int[] picked = new int[indices.length];
        for (int k = 0; k < indices.length; k++) {
            picked[k] = source[indices[k]];
        }
        return picked;
    }
}
