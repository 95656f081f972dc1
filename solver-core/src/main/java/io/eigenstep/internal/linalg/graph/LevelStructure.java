package io.eigenstep.internal.linalg.graph;

import java.util.Arrays;

/**
 * The level structure of a breadth-first search: the vertices reached, in the order of the search, and the distance of
 * each from the root of its search. It provides bandwidth-reducing orderings and the initial separators for nested
 * dissection.
 */
public final class LevelStructure {
    private static final int UNREACHED = -1;

    private final Graph graph;
    /** The vertices in the order in which the search reached them. The first {@link #count} entries are valid. */
    private final int[] queue;

    private final int[] distances;
    private int count;

    LevelStructure(Graph graph) {
        this.graph = graph;
        this.queue = new int[graph.size()];
        this.distances = new int[graph.size()];
        Arrays.fill(distances, UNREACHED);
    }

    /**
     * Returns the breadth-first level structure of the whole graph. Each connected component is searched from a
     * pseudo-peripheral vertex, that is, a vertex at a far end of the component. The resulting {@link #ordering()}
     * reduces the bandwidth of the matrix, as in the Cuthill-McKee algorithm.
     */
    public static LevelStructure ofWhole(Graph graph) {
        LevelStructure levels = new LevelStructure(graph);
        for (int v = 0; v < graph.size(); v++) {
            if (!levels.hasReached(v)) {
                int first = levels.count;
                levels.extend(v);
                int end = levels.peripheralCandidate();
                levels.discardFrom(first);
                levels.extend(end);
            }
        }
        return levels;
    }

    /** Returns the vertices reached so far, in breadth-first order. */
    public int[] ordering() {
        return verticesFrom(0);
    }

    /**
     * Returns the largest distance of a vertex from the root of its search. For the result of {@link #ofWhole}, this is
     * at least half the largest diameter of a component, and usually equal to that diameter.
     */
    public int depth() {
        return Arrays.stream(distances).max().orElse(0);
    }

    /** Discards all previous results and runs a new breadth-first search from the given roots. */
    void searchFrom(int... roots) {
        discardFrom(0);
        extend(roots);
    }

    /**
     * Runs a breadth-first search from the given roots and appends the vertices reached to the previous results. The
     * roots must lie in a component that has not been searched yet.
     */
    void extend(int... roots) {
        int next = count;
        for (int root : roots) {
            distances[root] = 0;
            queue[count++] = root;
        }
        for (; next < count; next++) {
            int v = queue[next];
            int distance = distances[v] + 1;
            for (int edge = graph.starts[v], end = graph.starts[v + 1]; edge < end; edge++) {
                int w = graph.neighbours[edge];
                if (distances[w] == UNREACHED) {
                    distances[w] = distance;
                    queue[count++] = w;
                }
            }
        }
    }

    /**
     * Returns a vertex of minimum degree among those farthest from the roots of the latest breadth-first search. It is
     * a candidate for a pseudo-peripheral vertex, one at a far end of the graph (George and Liu, 1979).
     */
    int peripheralCandidate() {
        int best = queue[count - 1];
        for (int k = count - 2; k >= 0 && distances[best] > 0 && distances[queue[k]] == distances[best]; k--) {
            if (graph.degree(queue[k]) < graph.degree(best)) {
                best = queue[k];
            }
        }
        return best;
    }

    private void discardFrom(int first) {
        while (count > first) {
            distances[queue[--count]] = UNREACHED;
        }
    }

    boolean hasReached(int v) {
        return distances[v] != UNREACHED;
    }

    int distance(int v) {
        return distances[v];
    }

    /** Returns the number of vertices reached so far. */
    int count() {
        return count;
    }

    /** Returns the vertices reached so far in breadth-first order, omitting those before position {@code first}. */
    int[] verticesFrom(int first) {
        return Arrays.copyOfRange(queue, first, count);
    }
}
