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
 * The group of statements that is compiled into one {@link Kernel}, either as straight-line code or as a loop.
 *
 * <p>An array of equations expands to thousands of statements of the same shape. As straight-line code they would
 * overflow the processor's instruction cache and take the JIT compiler seconds to compile, so they are rolled back into
 * a loop.
 *
 * @param isLoop true if the statements are compiled as a loop, which requires that all have the same shape and that
 *     none reads the result of another
 */
record KernelChunk(List<Statement> statements, boolean isLoop) {
    /** Minimum number of statements of the same shape for which a loop is generated. */
    private static final int SHORTEST_LOOP = 16;

    /**
     * Maximum size of a straight-line kernel, in expression nodes. HotSpot does not JIT-compile a method of more than
     * 8000 bytes of bytecode, and stops inlining into a method that approaches that size.
     */
    private static final int LARGEST = 700;

    /**
     * Partitions the statements into chunks, ordered so that each chunk comes after the chunks whose results it reads.
     */
    static List<KernelChunk> cut(StatementSplitter splitter) {
        List<Statement> statements = splitter.statements();
        SortedMap<Integer, Map<String, List<Statement>>> levels = new TreeMap<>();
        for (Statement statement : statements) {
            // No statement reads an output, so all outputs are scheduled last, where their stores cannot hinder the
            // optimization of loads.
            levels.computeIfAbsent(
                            statement.isStored() ? statement.level() : Integer.MAX_VALUE,
                            level -> new LinkedHashMap<>())
                    .computeIfAbsent(statement.shape(), shape -> new ArrayList<>())
                    .add(statement);
        }
        boolean fitsOne = statements.stream().mapToLong(KernelChunk::size).sum() <= LARGEST;
        List<KernelChunk> pieces = new ArrayList<>();
        List<Statement> waiting = new ArrayList<>();
        for (Map<String, List<Statement>> level : levels.values()) {
            List<KernelChunk> loops = new ArrayList<>();
            for (List<Statement> alike : level.values()) {
                for (List<Statement> part : fitsOne ? List.of(alike) : peel(alike, splitter)) {
                    if (fitsOne || part.size() < SHORTEST_LOOP) {
                        waiting.addAll(part);
                    } else {
                        loops.add(new KernelChunk(part, true));
                    }
                }
            }
            if (!loops.isEmpty()) {
                writeOut(waiting, pieces);
                pieces.addAll(loops);
            }
        }
        writeOut(waiting, pieces);
        return pieces;
    }

    /**
     * Performs loop peeling: splits a few statements off each end of a group of the same shape, if that leaves a middle
     * part whose state indices have constant strides. A typical case is the wrap-around equations of a periodic array.
     * Otherwise the group is returned as a single part.
     */
    private static List<List<Statement>> peel(List<Statement> alike, StatementSplitter splitter) {
        int middle = alike.size() / 2;
        if (middle < SHORTEST_LOOP) {
            return List.of(alike);
        }
        int[] usual = splitter.strides(alike.get(middle - 1), alike.get(middle));
        IntPredicate follows = k -> Arrays.equals(usual, splitter.strides(alike.get(k - 1), alike.get(k)));
        int from = middle;
        while (from > 0 && follows.test(from)) {
            from--;
        }
        int to = middle;
        while (to < alike.size() && follows.test(to)) {
            to++;
        }
        return from < SHORTEST_LOOP && alike.size() - to < SHORTEST_LOOP
                ? List.of(alike.subList(0, from), alike.subList(from, to), alike.subList(to, alike.size()))
                : List.of(alike);
    }

    /**
     * Packs the pending statements, in order, into as many straight-line chunks as the size limit requires, and clears
     * the pending list.
     */
    private static void writeOut(List<Statement> waiting, List<KernelChunk> pieces) {
        int next = 0;
        while (next < waiting.size()) {
            int from = next;
            for (int size = 0; next < waiting.size() && size + size(waiting.get(next)) <= LARGEST; next++) {
                size += size(waiting.get(next));
            }
            pieces.add(new KernelChunk(List.copyOf(waiting.subList(from, next)), false));
        }
        waiting.clear();
    }

    private static int size(Statement statement) {
        return statement.shape().length();
    }
}
