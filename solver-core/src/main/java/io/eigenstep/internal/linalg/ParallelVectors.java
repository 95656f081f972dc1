package io.eigenstep.internal.linalg;

import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * Operations on state vectors that the threads share by {@link RowSweep tiles}. Besides saving time, that leaves each
 * tile in the cache of the thread that works on it next. Instances are not thread-safe, and allocate nothing after
 * construction.
 */
public final class ParallelVectors {
    private final RowSweep addition;
    private final RowSweep clearing;
    private final RowSweep search;

    /** For each tile, the index of its first entry that is not finite, or −1. */
    private final int[] tileIndices;

    // The arguments of the current call, passed to the sweeps in fields.
    private double[] first = {};
    private double[] second = {};
    private double[] target = {};

    public ParallelVectors(int length, Workers workers) {
        this.addition = new RowSweep(length, workers, (tile, from, to) -> Vectors.add(first, second, target, from, to));
        this.clearing = new RowSweep(length, workers, (tile, from, to) -> Arrays.fill(target, from, to, 0));
        int[] indices = new int[addition.tileCount()];
        this.tileIndices = indices;
        this.search = new RowSweep(
                length, workers, (tile, from, to) -> indices[tile] = Vectors.firstNonFinite(first, from, to));
    }

    /** Computes sum = x + y. */
    public void add(double[] x, double[] y, double[] sum) {
        first = x;
        second = y;
        target = sum;
        addition.run();
    }

    /** Sets all entries of x to zero. */
    public void clear(double[] x) {
        target = x;
        clearing.run();
    }

    /** Returns the index of the first entry of x that is NaN or infinite, or −1 if all entries are finite. */
    public int firstNonFinite(double[] x) {
        first = x;
        search.run();
        for (int index : tileIndices) {
            if (index >= 0) {
                return index;
            }
        }
        return -1;
    }
}
