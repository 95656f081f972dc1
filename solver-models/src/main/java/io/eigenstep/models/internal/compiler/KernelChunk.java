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
 * The statements of one {@link Kernel}.
 *
 * <p>An array of equations is thousands of statements of one shape. Written out, they would overflow the processor's
 * instruction cache and keep the JIT busy for seconds, so they become a loop again.
 *
 * @param isLoop whether they all have the same shape, and none reads another
 */
record KernelChunk(List<Statement> statements, boolean isLoop) {
    private static final int SHORTEST_LOOP = 16;

    /** In nodes. HotSpot compiles no method above 8000 bytes, and stops inlining into one as it nears that. */
    private static final int LARGEST = 700;

    /** Pieces, each after those that it reads. */
    static List<KernelChunk> cut(StatementSplitter splitter) {
        List<Statement> statements = splitter.statements();
        SortedMap<Integer, Map<String, List<Statement>>> levels = new TreeMap<>();
        for (Statement statement : statements) {
            // Nothing reads an output, and so all can wait for the end, where their stores hinder no loads.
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

    /** Takes off the ends, as of a ring, if only they keep the indices of a loop from advancing evenly. */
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

    /** Moves the waiting statements into as many pieces as they need. */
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
