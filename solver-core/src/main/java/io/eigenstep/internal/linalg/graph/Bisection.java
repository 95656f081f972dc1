package io.eigenstep.internal.linalg.graph;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.IntList;

/**
 * Computes a vertex separator for nested dissection: a partition of a connected graph into two sides and a separator,
 * such that no edge joins the two sides. The initial separator is one level of a breadth-first search. It is then
 * improved by the vertex separator variant of Fiduccia-Mattheyses refinement.
 */
final class Bisection {
    /**
     * The label of one of the two sides of the bisection: the side that initially contains the root of the
     * breadth-first search.
     */
    static final int NEAR = 0;
    /**
     * The label of one of the two sides of the bisection: the side that initially contains the vertices farther from
     * the breadth-first root than the separator.
     */
    static final int FAR = 1;

    static final int SEPARATOR = 2;

    /**
     * A refinement pass moves vertices out of the separator one at a time, even if a move raises the {@link #cost()}.
     * At most this many consecutive moves may fail to reach a new lowest cost; then the pass ends. The limit is lowered
     * to three times the separator's size at the start of the pass, if that is smaller.
     */
    private static final int MAX_MOVES_WITHOUT_GAIN = 300;

    /**
     * The separator is refined in passes, each of which tries to lower the {@link #cost()} by moving separator vertices
     * to one side. Refinement ends after at most this many passes.
     */
    private static final int MAX_PASSES = 10;

    private final Graph graph;
    /** The label of each vertex: {@link #NEAR}, {@link #FAR} or {@link #SEPARATOR}. */
    private final int[] parts;

    private final int[] sizes = new int[3];

    /**
     * Creates the initial bisection. Its separator consists of all vertices at one distance from the root of the
     * breadth-first search, and the distance is chosen to minimize {@link #cost()}. The search in {@code levels} must
     * have reached every vertex.
     */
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

    /**
     * Returns the separator size divided by the product of the sizes of the two sides. Lower is better: the cost
     * favours a small separator and balanced sides, and is infinite if a side is empty.
     */
    double cost() {
        return cost(sizes[NEAR], sizes[FAR], sizes[SEPARATOR]);
    }

    private static double cost(double near, double far, double separator) {
        return separator / (near * far);
    }

    /**
     * Returns the vertices of the two sides and of the separator as three lists, indexed by {@link #NEAR}, {@link #FAR}
     * and {@link #SEPARATOR}.
     */
    CompressedLists parts() {
        return CompressedLists.byKey(parts, sizes.length);
    }

    /**
     * Improves the separator by passes that grow the two sides alternately, starting with the smaller side. Stops when
     * two consecutive passes bring no improvement, or after {@link #MAX_PASSES} passes.
     */
    void refine() {
        BucketQueue moves = new BucketQueue(graph.size(), graph.size());
        int side = sizes[NEAR] < sizes[FAR] ? NEAR : FAR;
        for (int pass = 0, withoutGain = 0; pass < MAX_PASSES && withoutGain < 2; pass++, side = 1 - side) {
            withoutGain = grow(side, moves) ? 0 : withoutGain + 1;
        }
    }

    /**
     * Performs one Fiduccia-Mattheyses pass, which moves separator vertices to the given side. Each move pulls the
     * vertex's neighbours on the other side into the separator, so the vertices with the fewest such neighbours move
     * first. At the end, all moves made after the lowest {@link #cost()} was reached are undone.
     *
     * @return true if the pass lowered the cost of the bisection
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
        int moveLimit = Math.min(MAX_MOVES_WITHOUT_GAIN, 3 * sizes[SEPARATOR]);
        for (int withoutGain = 0; withoutGain < moveLimit && !moves.isEmpty(); withoutGain++) {
            move(moves.removeMin(), side, moves, changed);
            if (cost() < lowest) {
                lowest = cost();
                kept = changed.size();
                withoutGain = 0;
            }
        }
        for (int k = changed.size() - 1; k >= kept; k--) {
            int v = changed.get(k);
            assign(v, parts[v] == side ? SEPARATOR : 1 - side);
        }
        while (!moves.isEmpty()) {
            moves.removeMin();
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
