package io.eigenstep.internal.linalg.graph;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.IntList;

/**
 * A connected graph cut into two sides and a separator, so that no edge joins the sides. It starts from a level of a
 * breadth-first search, and is thinned by the moves of Fiduccia and Mattheyses, in their form for vertex separators.
 */
final class Bisection {
    static final int NEAR = 0;
    static final int FAR = 1;
    static final int SEPARATOR = 2;

    /** A pass ends after this many moves without gain, or three for each vertex of a smaller separator. */
    private static final int PATIENCE = 300;

    private static final int MOST_PASSES = 10;

    private final Graph graph;
    private final int[] parts;
    private final int[] sizes = new int[3];

    /** Cuts at the best level of a search that has reached the whole graph. */
    Bisection(Graph graph, LevelStructure levels) {
        this.graph = graph;
        this.parts = new int[graph.size()];
        int cut = bestLevel(levels, graph.size());
        for (int v = 0; v < parts.length; v++) {
            int distance = levels.distance(v);
            parts[v] = distance < cut ? NEAR : distance > cut ? FAR : SEPARATOR;
            sizes[parts[v]]++;
        }
    }

    private static int bestLevel(LevelStructure levels, int size) {
        int[] widths = new int[levels.depth() + 1];
        for (int v = 0; v < size; v++) {
            widths[levels.distance(v)]++;
        }
        int best = 0;
        double lowest = Double.POSITIVE_INFINITY;
        int near = 0;
        for (int level = 0; level < widths.length; level++) {
            double cost = cost(near, size - near - widths[level], widths[level]);
            if (cost < lowest) {
                lowest = cost;
                best = level;
            }
            near += widths[level];
        }
        return best;
    }

    /** Small for a thin separator between even sides, and infinite if a side is empty. */
    double cost() {
        return cost(sizes[NEAR], sizes[FAR], sizes[SEPARATOR]);
    }

    private static double cost(double near, double far, double separator) {
        return separator / (near * far);
    }

    /** The vertices of {@link #NEAR}, {@link #FAR} and {@link #SEPARATOR}. */
    CompressedLists parts() {
        return CompressedLists.byKey(parts, sizes.length);
    }

    /** Pushes the separator to one side and to the other, until neither helps. */
    void refine() {
        BucketQueue moves = new BucketQueue(graph.size(), graph.size());
        int side = sizes[NEAR] < sizes[FAR] ? NEAR : FAR;
        for (int pass = 0, idle = 0; pass < MOST_PASSES && idle < 2; pass++, side = 1 - side) {
            idle = grow(side, moves) ? 0 : idle + 1;
        }
    }

    /**
     * Moves vertices from the separator to one side, those first that pull the fewest of the other side into it, and
     * goes back to the best cut on the way. Returns whether that is better than the first.
     */
    private boolean grow(int side, BucketQueue moves) {
        for (int v = 0; v < parts.length; v++) {
            if (parts[v] == SEPARATOR) {
                moves.put(v, neighboursIn(1 - side, v));
            }
        }
        IntList changed = new IntList();
        int kept = 0;
        double lowest = cost();
        int patience = Math.min(PATIENCE, 3 * sizes[SEPARATOR]);
        for (int idle = 0; idle < patience && !moves.isEmpty(); idle++) {
            move(moves.takeLeast(), side, moves, changed);
            if (cost() < lowest) {
                lowest = cost();
                kept = changed.size();
                idle = 0;
            }
        }
        for (int k = changed.size() - 1; k >= kept; k--) {
            int v = changed.get(k);
            assign(v, parts[v] == side ? SEPARATOR : 1 - side);
        }
        while (!moves.isEmpty()) {
            moves.takeLeast();
        }
        return kept > 0;
    }

    private void move(int v, int side, BucketQueue moves, IntList changed) {
        assign(v, side);
        changed.add(v);
        for (int edge = graph.starts[v]; edge < graph.starts[v + 1]; edge++) {
            int pulled = graph.neighbours[edge];
            if (parts[pulled] != 1 - side) {
                continue;
            }
            assign(pulled, SEPARATOR);
            changed.add(pulled);
            for (int next = graph.starts[pulled]; next < graph.starts[pulled + 1]; next++) {
                int w = graph.neighbours[next];
                if (parts[w] == SEPARATOR) {
                    moves.put(w, moves.key(w) - 1);
                }
            }
            moves.put(pulled, neighboursIn(1 - side, pulled));
        }
    }

    private int neighboursIn(int part, int v) {
        int count = 0;
        for (int edge = graph.starts[v]; edge < graph.starts[v + 1]; edge++) {
            count += parts[graph.neighbours[edge]] == part ? 1 : 0;
        }
        return count;
    }

    private void assign(int v, int part) {
        sizes[parts[v]]--;
        sizes[part]++;
        parts[v] = part;
    }
}
