package io.eigenstep.internal.linalg.graph;

import io.eigenstep.internal.linalg.IntList;
import java.util.Arrays;

/**
 * The approximate minimum degree ordering (Amestoy, Davis and Duff, SIAM J. Matrix Anal. Appl. 17, 1996).
 *
 * <p>Eliminating a vertex joins all its neighbours. That clique is not written out: the vertex becomes an
 * <em>element</em> that lists its members. Each remaining <em>variable</em> lists its elements, then the variables that
 * it is joined to outside any element, and that list never grows. Variables with equal lists are merged into one of
 * greater weight.
 */
public final class MinimumDegree {
    private static final int[] ABSORBED = {};
    private static final int NONE = BucketQueue.NONE;

    private final int[] starts;
    private final int[] lists;
    private final int[] lengths;
    private final int[] elementCounts;
    private final boolean[] held;

    /** How many vertices a variable stands for; 0 once it is merged or eliminated. */
    private final int[] weights;

    /** For a variable, a bound on the weight of its neighbours; for an element, the weight of its members. */
    private final int[] degrees;

    private final int[][] members;

    /** The weight of an element's members outside the newest element. */
    private final int[] outside;

    /** The vertices that a variable stands for form a ring. */
    private final int[] ring;

    private final long[] marks;
    private final BucketQueue candidates;
    private final BucketQueue byHash;
    private final IntList clique = new IntList();
    private final IntList ordering = new IntList();
    private long mark;
    private int cliqueWeight;

    private MinimumDegree(Graph graph, boolean[] held) {
        int size = graph.size();
        this.starts = graph.starts;
        this.lists = graph.neighbours.clone();
        this.held = held;
        lengths = new int[size];
        elementCounts = new int[size];
        weights = new int[size];
        degrees = new int[size];
        members = new int[size][];
        outside = new int[size];
        ring = new int[size];
        marks = new long[size];
        candidates = new BucketQueue(size, size + 1);
        byHash = new BucketQueue(size, size);
        Arrays.fill(members, ABSORBED);
        for (int v = size - 1; v >= 0; v--) {
            ring[v] = v;
            lengths[v] = graph.degree(v);
            degrees[v] = graph.degree(v);
            weights[v] = graph.isHub(v) ? 0 : 1;
            if (weights[v] > 0 && !held[v]) {
                candidates.put(v, degrees[v]);
            }
        }
    }

    /** All the vertices, in an order that keeps the fill low. */
    public static int[] order(Graph graph) {
        return order(graph, new int[0]);
    }

    /** Orders the other vertices, knowing that the given ones, none of them a hub, will follow in their given order. */
    static int[] order(Graph graph, int[] last) {
        boolean[] held = new boolean[graph.size()];
        for (int v : last) {
            held[v] = true;
        }
        MinimumDegree state = new MinimumDegree(graph, held);
        while (!state.candidates.isEmpty()) {
            state.eliminate(state.candidates.takeLeast());
        }
        for (int v : last) {
            state.ordering.add(v);
        }
        for (int v = 0; v < graph.size(); v++) {
            if (graph.isHub(v)) {
                state.ordering.add(v);
            }
        }
        return state.ordering.toArray();
    }

    private void eliminate(int pivot) {
        emit(pivot);
        gatherClique(pivot);
        measureElements();
        for (int k = 0; k < clique.size(); k++) {
            prune(clique.get(k), pivot);
        }
        for (int k = 0; k < clique.size(); k++) {
            mergeTwins(byHash.key(clique.get(k)));
        }
        int remaining = weights.length - ordering.size();
        int[] survivors = clique.toArray();
        int count = 0;
        for (int v : survivors) {
            if (weights[v] > 0) {
                survivors[count++] = v;
                degrees[v] = Math.min(degrees[v] + cliqueWeight, remaining) - weights[v];
                if (!held[v]) {
                    candidates.put(v, degrees[v]);
                }
            }
        }
        members[pivot] = Arrays.copyOf(survivors, count);
        degrees[pivot] = cliqueWeight;
    }

    private void emit(int variable) {
        int v = variable;
        do {
            ordering.add(v);
            v = ring[v];
        } while (v != variable);
        weights[variable] = 0;
    }

    /** Collects and marks the pivot's neighbours. Its elements lie within the new one, and are absorbed. */
    private void gatherClique(int pivot) {
        mark++;
        clique.truncate(0);
        cliqueWeight = 0;
        for (int k = 0; k < lengths[pivot]; k++) {
            int next = lists[starts[pivot] + k];
            if (k < elementCounts[pivot]) {
                for (int v : members[next]) {
                    join(v);
                }
                members[next] = ABSORBED;
            } else {
                join(next);
            }
        }
    }

    private void join(int v) {
        if (weights[v] > 0 && marks[v] != mark) {
            marks[v] = mark;
            clique.add(v);
            cliqueWeight += weights[v];
            candidates.remove(v);
        }
    }

    /** Finds {@link #outside} for every element that meets the clique. This one pass is what makes AMD fast. */
    private void measureElements() {
        for (int k = 0; k < clique.size(); k++) {
            int v = clique.get(k);
            for (int at = starts[v], end = at + elementCounts[v]; at < end; at++) {
                int element = lists[at];
                if (marks[element] != mark) {
                    marks[element] = mark;
                    outside[element] = degrees[element];
                }
                outside[element] -= weights[v];
            }
        }
    }

    /** Drops from v's list what the new element covers, adds that element, and bounds v's degree outside it. */
    private void prune(int v, int pivot) {
        int first = starts[v];
        int kept = first;
        long degree = 0;
        int hash = 0;
        for (int at = first; at < first + elementCounts[v]; at++) {
            int element = lists[at];
            if (outside[element] > 0 && members[element].length > 0) {
                lists[kept++] = element;
                degree += outside[element];
                hash += element;
            } else {
                members[element] = ABSORBED;
            }
        }
        int firstVariable = kept;
        for (int at = first + elementCounts[v], end = first + lengths[v]; at < end; at++) {
            int w = lists[at];
            if (weights[w] > 0 && marks[w] != mark) {
                lists[kept++] = w;
                degree += weights[w];
                hash += w;
            }
        }
        if (degree == 0 && !held[v]) {
            // v has no neighbours but the pivot's, so it can follow the pivot without any fill.
            cliqueWeight -= weights[v];
            emit(v);
            return;
        }
        lists[kept] = lists[firstVariable];
        lists[firstVariable] = pivot;
        elementCounts[v] = firstVariable - first + 1;
        lengths[v] = kept - first + 1;
        degrees[v] = (int) Math.min(degrees[v], degree);
        byHash.put(v, Math.floorMod(hash, weights.length));
    }

    /** Merges those variables of one hash that have the same list. */
    private void mergeTwins(int hash) {
        while (hash != NONE && byHash.first(hash) != NONE) {
            int v = byHash.first(hash);
            byHash.remove(v);
            if (byHash.first(hash) == NONE) {
                return;
            }
            mark++;
            for (int at = starts[v]; at < starts[v] + lengths[v]; at++) {
                marks[lists[at]] = mark;
            }
            for (int w = byHash.first(hash); w != NONE; w = byHash.after(w)) {
                if (held[w] == held[v] && lengths[w] == lengths[v] && isAllMarked(w)) {
                    byHash.remove(w);
                    weights[v] += weights[w];
                    weights[w] = 0;
                    int successor = ring[v];
                    ring[v] = ring[w];
                    ring[w] = successor;
                }
            }
        }
    }

    private boolean isAllMarked(int v) {
        for (int at = starts[v]; at < starts[v] + lengths[v]; at++) {
            if (marks[lists[at]] != mark) {
                return false;
            }
        }
        return true;
    }
}
