package io.eigenstep.models.internal.compiler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * A group of assignments ({@link Statement}) that is compiled into one generated method ({@link Kernel}), either as
 * straight-line code or as a loop.
 *
 * <p>An array of equations expands to thousands of statements of the same shape, meaning that they differ only in which
 * values they read and write. As straight-line code they would overflow the processor's instruction cache and take the
 * JIT compiler seconds to compile, so they are rolled back into a loop.
 *
 * @param isLoop true if the statements are compiled as a loop, which requires that all have the same shape and that
 *     none reads the result of another
 */
record KernelChunk(List<Statement> statements, boolean isLoop) {
    /**
     * Minimum number of mutually independent assignments with identical operations that are compiled as a loop. Fewer
     * become straight-line code, as do all assignments if together they fit in one generated method. Loop peeling also
     * uses this limit: it splits fewer than this many assignments off each end of a loop.
     */
    private static final int MIN_LOOP_LENGTH = 16;

    /**
     * Maximum size of a generated method of straight-line code, counted as the number of expression nodes plus one for
     * each assignment. HotSpot does not JIT-compile a method of more than 8000 bytes of bytecode, and stops inlining
     * into a method that approaches that size.
     */
    private static final int MAX_NODES = 700;

    /**
     * Partitions the statements into chunks, each of which becomes one generated method. Each chunk in the result comes
     * after the chunks whose results it reads.
     */
    static List<KernelChunk> partition(StatementSplitter splitter) {
        List<Statement> statements = splitter.statements();
        SortedMap<Integer, Map<String, List<Statement>>> levels = new TreeMap<>();
        for (Statement statement : statements) {
            // Group the statements by dependency depth, and then by identical operations. Those that write the output
            // array go last, which is safe because no statement reads that array. Their array stores then cannot hinder
            // the JIT compiler's optimization of the loads in the other statements.
            levels.computeIfAbsent(
                            statement.isStored() ? statement.level() : Integer.MAX_VALUE,
                            level -> new LinkedHashMap<>())
                    .computeIfAbsent(statement.shape(), shape -> new ArrayList<>())
                    .add(statement);
        }
        boolean fitsOne = statements.stream().mapToLong(KernelChunk::size).sum() <= MAX_NODES;
        List<KernelChunk> chunks = new ArrayList<>();
        List<Statement> pending = new ArrayList<>();
        for (Map<String, List<Statement>> level : levels.values()) {
            List<KernelChunk> loops = new ArrayList<>();
            for (List<Statement> sameShape : level.values()) {
                for (List<Statement> part : fitsOne ? List.of(sameShape) : peel(sameShape, splitter)) {
                    if (fitsOne || part.size() < MIN_LOOP_LENGTH) {
                        pending.addAll(part);
                    } else {
                        loops.add(new KernelChunk(part, true));
                    }
                }
            }
            if (!loops.isEmpty()) {
                flushStraightLine(pending, chunks);
                chunks.addAll(loops);
            }
        }
        flushStraightLine(pending, chunks);
        return chunks;
    }

    /**
     * Performs loop peeling on statements that have identical operations and could form one loop. A few statements are
     * split off each end, so that the middle part reads y with constant strides. A typical case is the wrap-around
     * equations of a periodic array.
     *
     * @return the first, middle and last parts; or the whole list as one part if the list is short or too many
     *     statements would have to be split off
     */
    private static List<List<Statement>> peel(List<Statement> sameShape, StatementSplitter splitter) {
        int middle = sameShape.size() / 2;
        if (middle < MIN_LOOP_LENGTH) {
            return List.of(sameShape);
        }
        int[] middleStrides = splitter.strides(sameShape.get(middle - 1), sameShape.get(middle));
        IntPredicate hasMiddleStrides =
                k -> Arrays.equals(middleStrides, splitter.strides(sameShape.get(k - 1), sameShape.get(k)));
        int from = middle;
        while (from > 0 && hasMiddleStrides.test(from)) {
            from--;
        }
        int to = middle;
        while (to < sameShape.size() && hasMiddleStrides.test(to)) {
            to++;
        }
        return from < MIN_LOOP_LENGTH && sameShape.size() - to < MIN_LOOP_LENGTH
                ? List.of(
                        sameShape.subList(0, from),
                        sameShape.subList(from, to),
                        sameShape.subList(to, sameShape.size()))
                : List.of(sameShape);
    }

    /**
     * Packs the pending statements, in order, into chunks of straight-line code with at most {@link #MAX_NODES}
     * expression nodes each. Appends those chunks to {@code chunks}, and clears the pending list.
     */
    private static void flushStraightLine(List<Statement> pending, List<KernelChunk> chunks) {
        int next = 0;
        while (next < pending.size()) {
            int from = next;
            for (int size = 0; next < pending.size() && size + size(pending.get(next)) <= MAX_NODES; next++) {
                size += size(pending.get(next));
            }
            chunks.add(new KernelChunk(List.copyOf(pending.subList(from, next)), false));
        }
        pending.clear();
    }

    /** Returns the number of expression nodes in this chunk's statements, plus one for each assignment. */
    long nodeCount() {
        return statements.stream().mapToLong(KernelChunk::size).sum();
    }

    private static int size(Statement statement) {
        return statement.shape().length();
    }
}
