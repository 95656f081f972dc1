package io.eigenstep.internal.backend;

import io.eigenstep.internal.linalg.DenseLu;
import io.eigenstep.internal.linalg.SquareMatrix;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A dense LU for each block, factored and solved concurrently. */
public final class DenseBlocks implements BlockSystem {
    /** The share of the heap that the matrices may take. The collector needs the rest. */
    private static final double HEAP_SHARE = 0.85;

    private final int order;
    private final DenseLu[] blocks;
    private final boolean[] regular;
    private final Workers.Batch factorization;
    private final Workers.Batch substitution;

    // The arguments of the batch under way, held here so that a call allocates nothing.
    private @Nullable SquareMatrix jacobian;
    private double[] gammas = {};
    private double[][] vectors = {};

    /** Allocates the blocks; see {@link #requireMemory}. */
    public DenseBlocks(int order, int blockCount, Workers workers) {
        this.order = order;
        this.blocks = new DenseLu[blockCount];
        this.regular = new boolean[blockCount];
        Arrays.setAll(blocks, i -> new DenseLu(order));
        double entries = (double) order * order;
        this.factorization = workers.batch(this::factorBlock, 2 * entries * order / 3);
        this.substitution = workers.batch(i -> blocks[i].solve(vectors[i]), 2 * entries);
    }

    /** Refuses a run whose full matrices cannot fit in the heap. */
    public static void requireMemory(int order, int matrixCount) {
        double needed = (double) Double.BYTES * order * order * matrixCount;
        double heap = (double) Runtime.getRuntime().maxMemory();
        if (needed > HEAP_SHARE * heap) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "dense linear algebra for %,d unknowns needs %,.2f GB, and the Java heap is limited to %,.2f GB."
                            + " Raise the limit (-Xmx), solve a smaller system, give a sparse Jacobian (one matrix"
                            + " fewer), or use bdf (one matrix to factor)",
                    order,
                    needed / 1e9,
                    heap / 1e9));
        }
    }

    @Override
    public boolean factor(SquareMatrix jacobian, double[] gammas) {
        this.jacobian = jacobian;
        this.gammas = gammas;
        factorization.run(blocks.length);
        for (boolean blockIsRegular : regular) {
            if (!blockIsRegular) {
                return false;
            }
        }
        return true;
    }

    private void factorBlock(int i) {
        SquareMatrix matrix = Objects.requireNonNull(jacobian);
        for (int j = 0; j < order; j++) {
            double[] column = blocks[i].column(j);
            matrix.copyColumn(j, -gammas[i], column);
            column[j] += 1;
        }
        regular[i] = blocks[i].factor();
    }

    @Override
    public void solve(double[][] vectors, int count) {
        this.vectors = vectors;
        substitution.run(count);
    }

    @Override
    public String description() {
        return "dense LU, " + blocks[0].kernelName() + " kernel";
    }
}
