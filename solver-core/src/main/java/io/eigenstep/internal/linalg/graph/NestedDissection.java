package io.eigenstep.internal.linalg.graph;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.Permutations;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;

/**
 * George's nested dissection, the fill-reducing ordering best suited to meshes. A vertex separator is ordered after the
 * two sides that it separates, so no fill-in can connect them, and each side is dissected recursively. The small
 * subgraphs that remain are ordered by {@link MinimumDegree}.
 */
public final class NestedDissection {
    /**
     * Nested dissection splits the graph recursively. A subgraph with at most this many vertices is not split further,
     * because minimum degree orders it equally well.
     */
    private static final int MAX_LEAF_SIZE = 100;

    /**
     * Nested dissection splits a subgraph into two sides by removing a set of vertices, the separator. If the separator
     * holds more than this fraction of the subgraph's vertices, the subgraph is left undivided.
     */
    private static final double MAX_SEPARATOR_FRACTION = 0.25;

    /**
     * Nested dissection splits a subgraph into two sides and a separator between them. If either side holds less than
     * this fraction of the subgraph's vertices, the subgraph is left undivided.
     */
    private static final double MIN_SIDE_FRACTION = 0.05;

    private final Graph graph;
    private final Runnable checkCancellation;
    private final int[] positions;
    /** The vertex sets of the subgraphs that are still to be considered for splitting. */
    private final Deque<int[]> pieces = new ArrayDeque<>();

    /**
     * The vertices of all separators (vertex sets that split a subgraph in two) found so far. Each separator is listed
     * before the separators found within its two sides, which is the reverse of the elimination order.
     */
    private final IntList separators = new IntList();

    private NestedDissection(Graph graph, Runnable checkCancellation) {
        this.graph = graph;
        this.checkCancellation = checkCancellation;
        this.positions = new int[graph.size()];
        Arrays.fill(positions, -1);
    }

    /**
     * Returns all vertices of the graph in a fill-reducing elimination order, computed by nested dissection.
     *
     * @param checkCancellation called regularly; throws if the run has been cancelled
     */
    public static int[] order(Graph graph, Runnable checkCancellation) {
        NestedDissection dissection = new NestedDissection(graph, checkCancellation);
        dissection.pieces.push(IntStream.range(0, graph.size())
                .filter(v -> !graph.isDenseVertex(v))
                .toArray());
        while (!dissection.pieces.isEmpty()) {
            dissection.cut(dissection.pieces.pop());
        }
        int[] last = new int[dissection.separators.size()];
        Arrays.setAll(last, k -> dissection.separators.get(last.length - 1 - k));
        return MinimumDegree.order(graph, last, checkCancellation);
    }

    private void cut(int[] vertices) {
        if (vertices.length <= MAX_LEAF_SIZE) {
            return;
        }
        checkCancellation.run();
        Graph piece = graph.inducedSubgraph(vertices, positions);
        LevelStructure levels = new LevelStructure(piece);
        levels.searchFrom(0);
        if (levels.count() < vertices.length) {
            pushComponents(vertices, levels);
            return;
        }
        CompressedLists parts = bisect(piece, levels).parts();
        if (parts.size(Bisection.SEPARATOR) > MAX_SEPARATOR_FRACTION * vertices.length
                || Math.min(parts.size(Bisection.NEAR), parts.size(Bisection.FAR))
                        < MIN_SIDE_FRACTION * vertices.length) {
            return;
        }
        for (int v : parts.get(Bisection.SEPARATOR)) {
            separators.add(vertices[v]);
        }
        pieces.push(Permutations.gather(vertices, parts.get(Bisection.NEAR)));
        pieces.push(Permutations.gather(vertices, parts.get(Bisection.FAR)));
    }

    private void pushComponents(int[] vertices, LevelStructure levels) {
        pieces.push(Permutations.gather(vertices, levels.ordering()));
        for (int v = 0; v < vertices.length; v++) {
            if (!levels.hasReached(v)) {
                int first = levels.count();
                levels.extend(v);
                pieces.push(Permutations.gather(vertices, levels.verticesFrom(first)));
            }
        }
    }

    /**
     * Bisects a connected subgraph twice, by breadth-first searches from opposite ends. Returns the bisection with the
     * lower {@link Bisection#cost() cost}, which favours a small separator and balanced sides.
     */
    private Bisection bisect(Graph piece, LevelStructure levels) {
        Bisection first = bisectFromPeripheralVertex(piece, levels);
        Bisection second = bisectFromPeripheralVertex(piece, levels);
        return second.cost() < first.cost() ? second : first;
    }

    private Bisection bisectFromPeripheralVertex(Graph piece, LevelStructure levels) {
        checkCancellation.run();
        levels.searchFrom(levels.peripheralCandidate());
        Bisection bisection = new Bisection(piece, levels);
        bisection.refine();
        return bisection;
    }
}
