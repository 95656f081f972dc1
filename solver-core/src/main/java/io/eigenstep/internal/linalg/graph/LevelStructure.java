package io.eigenstep.internal.linalg.graph;

import java.util.Arrays;

/** A breadth-first search: the vertices that it reaches, in order, and their distances from where it began. */
public final class LevelStructure {
    private static final int UNREACHED = -1;

    private final Graph graph;
    private final int[] visits;
    private final int[] distances;
    private int count;

    LevelStructure(Graph graph) {
        this.graph = graph;
        this.visits = new int[graph.size()];
        this.distances = new int[graph.size()];
        Arrays.fill(distances, UNREACHED);
    }

    /** Searches every component in turn, each from one of its ends. In this order a matrix has a narrow band. */
    public static LevelStructure ofWhole(Graph graph) {
        LevelStructure levels = new LevelStructure(graph);
        for (int v = 0; v < graph.size(); v++) {
            if (!levels.hasReached(v)) {
                int first = levels.count;
                levels.extend(v);
                int end = levels.farEnd();
                levels.forgetFrom(first);
                levels.extend(end);
            }
        }
        return levels;
    }

    /** The vertices reached, in the order of their visits. */
    public int[] ordering() {
        return visitsFrom(0);
    }

    /** The greatest distance. After {@link #ofWhole}, it is at least half the diameter, and mostly all of it. */
    public int depth() {
        return Arrays.stream(distances).max().orElse(0);
    }

    /** Forgets the search so far, and begins another. */
    void searchFrom(int... roots) {
        forgetFrom(0);
        extend(roots);
    }

    /** Goes on with the component of the roots, which have not been reached yet. */
    void extend(int... roots) {
        int next = count;
        for (int root : roots) {
            distances[root] = 0;
            visits[count++] = root;
        }
        for (; next < count; next++) {
            int v = visits[next];
            int distance = distances[v] + 1;
            for (int edge = graph.starts[v], end = graph.starts[v + 1]; edge < end; edge++) {
                int w = graph.neighbours[edge];
                if (distances[w] == UNREACHED) {
                    distances[w] = distance;
                    visits[count++] = w;
                }
            }
        }
    }

    /** The vertex of least degree in the last level (George and Liu, 1979). */
    int farEnd() {
        int best = visits[count - 1];
        for (int k = count - 2; k >= 0 && distances[best] > 0 && distances[visits[k]] == distances[best]; k--) {
            if (graph.degree(visits[k]) < graph.degree(best)) {
                best = visits[k];
            }
        }
        return best;
    }

    private void forgetFrom(int first) {
        while (count > first) {
            distances[visits[--count]] = UNREACHED;
        }
    }

    boolean hasReached(int v) {
        return distances[v] != UNREACHED;
    }

    int distance(int v) {
        return distances[v];
    }

    int count() {
        return count;
    }

    int[] visitsFrom(int first) {
        return Arrays.copyOfRange(visits, first, count);
    }
}
