package io.eigenstep.models.internal.compiler;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Records which generated methods ({@link Kernel}), and which iterations of their loops, are needed to compute a range
 * of the outputs. The outputs are divided into blocks, and a range needs whatever its blocks need. Immutable.
 */
final class RangePlan {
    /** Number of consecutive outputs whose dependencies are recorded together. */
    private static final int BLOCK_LENGTH = 32;

    /**
     * Length of the ranges for which the cost of evaluating by ranges is estimated. A model with fewer than two such
     * ranges is always evaluated whole.
     */
    private static final int TYPICAL_RANGE = 256;

    /**
     * Maximum ratio of the work for all ranges to the work for one whole evaluation. The ratio exceeds 1 because every
     * range that needs an intermediate value computes it again.
     */
    private static final double MAX_WORK_RATIO = 1.5;

    /**
     * Maximum average number of blocks of outputs that depend on one statement. The limit keeps the dependency analysis
     * from taking quadratic time if, for example, every equation reads a sum over the whole state.
     */
    private static final int MAX_BLOCKS_PER_STATEMENT = 4;

    /**
     * For each block of outputs, triples that list the kernels it needs: the index of the kernel, the index of its
     * first needed statement, and the index after its last needed statement.
     */
    private final int[][] needs;

    private RangePlan(int[][] needs) {
        this.needs = needs;
    }

    /** Returns the plan, or null if there are few outputs or evaluation by ranges would repeat too much work. */
    static @Nullable RangePlan of(StatementSplitter splitter, List<KernelChunk> chunks) {
        int outputs = splitter.tape().outputCount();
        if (outputs < 2 * TYPICAL_RANGE) {
            return null;
        }
        Dependencies dependencies = new Dependencies(splitter, chunks);
        int[][] needs = new int[(outputs + BLOCK_LENGTH - 1) / BLOCK_LENGTH][];
        for (int block = 0; block < needs.length; block++) {
            needs[block] = dependencies.of(block * BLOCK_LENGTH, Math.min(outputs, (block + 1) * BLOCK_LENGTH));
            if (dependencies.visits
                    > (long) MAX_BLOCKS_PER_STATEMENT * splitter.statements().size()) {
                return null;
            }
        }
        RangePlan plan = new RangePlan(needs);
        return plan.workRatio(outputs, chunks) <= MAX_WORK_RATIO ? plan : null;
    }

    /**
     * Finds the statements needed for the outputs from ≤ i &lt; to. They are among the statements of kernel k from
     * {@code bounds[2k]} up to, but not including, {@code bounds[2k + 1]}. Both are 0 if the kernel is not needed.
     */
    void findBounds(int from, int to, int[] bounds) {
        Arrays.fill(bounds, 0);
        for (int block = from / BLOCK_LENGTH; block * BLOCK_LENGTH < to; block++) {
            int[] triples = needs[block];
            for (int k = 0; k < triples.length; k += 3) {
                widen(bounds, triples[k], triples[k + 1], triples[k + 2]);
            }
        }
    }

    /** Extends the interval of statements that {@code bounds} holds for one kernel, to cover first ≤ k &lt; end. */
    private static void widen(int[] bounds, int kernel, int first, int end) {
        bounds[2 * kernel] = bounds[2 * kernel + 1] == 0 ? first : Math.min(bounds[2 * kernel], first);
        bounds[2 * kernel + 1] = Math.max(bounds[2 * kernel + 1], end);
    }

    /** Returns the ratio of the work for all ranges to that for a whole evaluation, counted in expression nodes. */
    private double workRatio(int outputs, List<KernelChunk> chunks) {
        long[] nodes = chunks.stream().mapToLong(KernelChunk::nodeCount).toArray();
        int[] bounds = new int[2 * nodes.length];
        double work = 0;
        for (int from = 0; from < outputs; from += TYPICAL_RANGE) {
            findBounds(from, Math.min(outputs, from + TYPICAL_RANGE), bounds);
            for (int k = 0; k < nodes.length; k++) {
                KernelChunk chunk = chunks.get(k);
                double needed = bounds[2 * k + 1] - bounds[2 * k];
                // Straight-line code runs in full if any of its statements is needed.
                work += nodes[k] * (chunk.isLoop() ? needed / chunk.statements().size() : Math.signum(needed));
            }
        }
        return work / Arrays.stream(nodes).sum();
    }

    /** Finds the statements on which a block of outputs depends, by depth-first search. */
    private static final class Dependencies {
        private final StatementSplitter splitter;
        private final List<KernelChunk> chunks;

        // A statement is identified by the tape position of its intermediate value, or else by the length of the tape
        // plus the index of its output. These arrays give its kernel, its index within that kernel, and the end of the
        // last block of outputs whose search has reached it.
        private final int[] kernelOf;
        private final int[] indexInKernel;
        private final int[] reachedBy;

        private final int[] stack;
        private final int[] bounds;

        /** The total number of statements that all searches so far have reached. */
        private long visits;

        Dependencies(StatementSplitter splitter, List<KernelChunk> chunks) {
            int steps = splitter.tape().length();
            this.splitter = splitter;
            this.chunks = chunks;
            this.kernelOf = new int[steps + splitter.tape().outputCount()];
            this.indexInKernel = new int[kernelOf.length];
            this.reachedBy = new int[kernelOf.length];
            this.stack = new int[splitter.statements().size()];
            this.bounds = new int[2 * chunks.size()];
            for (int kernel = 0; kernel < chunks.size(); kernel++) {
                int index = 0;
                for (Statement statement : chunks.get(kernel).statements()) {
                    int id = statement.isStored() ? statement.root() : steps + statement.output();
                    kernelOf[id] = kernel;
                    indexInKernel[id] = index++;
                }
            }
        }

        /** Returns the statements needed for the outputs from ≤ i &lt; to, as in {@link RangePlan#needs}. */
        int[] of(int from, int to) {
            Arrays.fill(bounds, 0);
            int depth = 0;
            for (int output = from; output < to; output++) {
                stack[depth++] = splitter.tape().length() + output;
            }
            while (depth > 0) {
                int id = stack[--depth];
                int index = indexInKernel[id];
                visits++;
                widen(bounds, kernelOf[id], index, index + 1);
                for (int leaf : chunks.get(kernelOf[id]).statements().get(index).leaves()) {
                    if (splitter.source(leaf) == StatementSplitter.Source.STORED && reachedBy[leaf] != to) {
                        reachedBy[leaf] = to;
                        stack[depth++] = leaf;
                    }
                }
            }
            int[] triples = new int[3 * chunks.size()];
            int length = 0;
            for (int kernel = 0; kernel < chunks.size(); kernel++) {
                if (bounds[2 * kernel + 1] > 0) {
                    triples[length++] = kernel;
                    triples[length++] = bounds[2 * kernel];
                    triples[length++] = bounds[2 * kernel + 1];
                }
            }
            return Arrays.copyOf(triples, length);
        }
    }
}
