package io.eigenstep.internal.linalg.graph;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.work.CancellationPoller;
import java.util.Arrays;

/**
 * The approximate minimum degree (AMD) fill-reducing ordering (Amestoy, Davis and Duff, SIAM J. Matrix Anal. Appl. 17,
 * 1996).
 *
 * <p>Eliminating a vertex turns its neighbours into a clique. The quotient graph stores this clique implicitly: the
 * eliminated vertex becomes an <em>element</em> that lists the clique's members. Each vertex not yet eliminated is a
 * <em>variable</em>. Its adjacency list holds first its elements and then the variables adjacent to it outside any
 * element, and never grows. Variables with equal lists are merged into a supervariable, whose weight is the sum of
 * their weights.
 */
public final class MinimumDegree {
    /**
     * The empty list that {@link #members} holds for a vertex without a clique. Eliminating a vertex joins its
     * neighbours into a clique, which is stored under that vertex. A vertex has no clique if it was never a pivot, or
     * if its clique was discarded because a newer one contains it.
     */
    private static final int[] ABSORBED = {};

    private static final int NONE = BucketQueue.NONE;

    private final int[] starts;
    /**
     * The adjacency lists of the vertices not yet eliminated (the quotient graph of AMD). The list of vertex v starts
     * at {@code starts[v]} and has {@code lengths[v]} entries. The first {@code elementCounts[v]} entries are
     * "elements": eliminated vertices, each of which stands for the clique of its neighbours.
     */
    private final int[] lists;

    private final int[] lengths;
    private final int[] elementCounts;
    /**
     * True for the vertices that the caller places at the end of the ordering. They count in the degrees but are never
     * chosen as pivots.
     */
    private final boolean[] constrained;

    /**
     * Vertices with identical adjacency lists are merged into one (a supervariable). Entry v is the number of original
     * vertices that v represents. It is 0 if v has been merged into another vertex, eliminated, or set aside because of
     * its {@link Graph#isDenseVertex very high degree}.
     */
    private final int[] weights;

    /**
     * For a vertex not yet eliminated, the approximate external degree: an upper bound on the number of its neighbours.
     * For an eliminated pivot, the size of the clique into which its elimination joined its neighbours. Vertices with
     * identical adjacency lists are merged into one, and such a vertex counts as the {@link #weights number of
     * vertices} that it represents.
     */
    private final int[] degrees;

    /**
     * For each eliminated pivot, the neighbours that its elimination joined into a clique (an "element" in AMD). The
     * list is empty for all other vertices, and once a newer clique has replaced this one.
     */
    private final int[][] members;

    /**
     * Eliminating a vertex e joins its neighbours into a clique Lₑ (an "element" in AMD). Entry e is |Lₑ \ Lₚ|, the
     * number of original vertices of Lₑ that are not in the clique Lₚ of the latest pivot p. It is up to date only for
     * the cliques that overlap Lₚ.
     */
    private final int[] weightOutside;

    /**
     * Circular linked lists of the vertices that were merged because their adjacency lists are identical (a
     * supervariable). Entry v is the next vertex in the same list as v.
     */
    private final int[] nextInSupervariable;

    /**
     * Flags that can be cleared in constant time: vertex v is marked if {@code marks[v] == mark}, so incrementing
     * {@link #mark} unmarks all vertices.
     */
    private final long[] marks;
    /** The vertices that can be chosen as the next pivot, keyed by approximate degree. */
    private final BucketQueue candidates;
    /**
     * The neighbours of the latest pivot, keyed by a hash of their adjacency lists, so that vertices with identical
     * lists can be found and merged.
     */
    private final BucketQueue byHash;

    private final IntList clique = new IntList();
    private final IntList ordering = new IntList();
    private long mark;
    private int cliqueWeight;

    private MinimumDegree(Graph graph, boolean[] constrained) {
        int size = graph.size();
        this.starts = graph.starts;
        this.lists = graph.neighbours.clone();
        this.constrained = constrained;
        lengths = new int[size];
        elementCounts = new int[size];
        weights = new int[size];
        degrees = new int[size];
        members = new int[size][];
        weightOutside = new int[size];
        nextInSupervariable = new int[size];
        marks = new long[size];
        candidates = new BucketQueue(size, size + 1);
        byHash = new BucketQueue(size, size);
        Arrays.fill(members, ABSORBED);
        for (int v = size - 1; v >= 0; v--) {
            nextInSupervariable[v] = v;
            lengths[v] = graph.degree(v);
            degrees[v] = graph.degree(v);
            weights[v] = graph.isDenseVertex(v) ? 0 : 1;
            if (weights[v] > 0 && !constrained[v]) {
                candidates.put(v, degrees[v]);
            }
        }
    }

    /**
     * Returns all vertices of the graph in a fill-reducing elimination order, computed by approximate minimum degree.
     *
     * @param checkCancellation called regularly; throws if the run has been cancelled
     */
    public static int[] order(Graph graph, Runnable checkCancellation) {
        return order(graph, new int[0], checkCancellation);
    }

    /**
     * Returns a constrained minimum degree ordering of all vertices. The unconstrained vertices come first, then the
     * vertices of {@code last} in their given order. The {@link Graph#isDenseVertex vertices of very high degree} come
     * at the very end, and must not occur in {@code last}.
     */
    static int[] order(Graph graph, int[] last, Runnable checkCancellation) {
        boolean[] constrained = new boolean[graph.size()];
        for (int v : last) {
            constrained[v] = true;
        }
        MinimumDegree state = new MinimumDegree(graph, constrained);
        CancellationPoller poller = new CancellationPoller(checkCancellation);
        while (!state.candidates.isEmpty()) {
            state.eliminate(state.candidates.removeMin());
            poller.count(1 + state.clique.size());
        }
        for (int v : last) {
            state.ordering.add(v);
        }
        for (int v = 0; v < graph.size(); v++) {
            if (graph.isDenseVertex(v)) {
                state.ordering.add(v);
            }
        }
        return state.ordering.toArray();
    }

    private void eliminate(int pivot) {
        emit(pivot);
        gatherClique(pivot);
        computeSetDifferences();
        for (int k = 0; k < clique.size(); k++) {
            prune(clique.get(k), pivot);
        }
        for (int k = 0; k < clique.size(); k++) {
            mergeIndistinguishable(byHash.key(clique.get(k)));
        }
        int remaining = weights.length - ordering.size();
        int[] survivors = clique.toArray();
        int count = 0;
        for (int v : survivors) {
            if (weights[v] > 0) {
                survivors[count++] = v;
                degrees[v] = Math.min(degrees[v] + cliqueWeight, remaining) - weights[v];
                if (!constrained[v]) {
                    candidates.put(v, degrees[v]);
                }
            }
        }
        members[pivot] = Arrays.copyOf(survivors, count);
        degrees[pivot] = cliqueWeight;
    }

    /**
     * Appends the given vertex and all vertices merged into it (its supervariable) to the ordering, and marks them as
     * eliminated.
     */
    private void emit(int variable) {
        int v = variable;
        do {
            ordering.add(v);
            v = nextInSupervariable[v];
        } while (v != variable);
        weights[variable] = 0;
    }

    /**
     * Collects the pivot's remaining neighbours in {@link #clique} and marks them; eliminating the pivot turns them
     * into a clique. Earlier cliques ("elements" in AMD) that contain the pivot are covered by the new clique, and are
     * discarded.
     */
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

    /**
     * Computes {@link #weightOutside}, the number of vertices outside the newest clique, for every earlier clique that
     * overlaps the newest one. Obtaining all these set differences in a single pass is what makes AMD fast.
     */
    private void computeSetDifferences() {
        for (int k = 0; k < clique.size(); k++) {
            int v = clique.get(k);
            for (int at = starts[v], end = at + elementCounts[v]; at < end; at++) {
                int element = lists[at];
                if (marks[element] != mark) {
                    marks[element] = mark;
                    weightOutside[element] = degrees[element];
                }
                weightOutside[element] -= weights[v];
            }
        }
    }

    /**
     * Updates vertex v, a member of the clique created by eliminating {@code pivot}. Removes from v's adjacency list
     * everything that this clique covers, and adds the pivot, which stands for the clique. Also computes an upper bound
     * on the number of v's neighbours outside the clique.
     */
    private void prune(int v, int pivot) {
        int first = starts[v];
        int kept = first;
        long degree = 0;
        int hash = 0;
        for (int at = first; at < first + elementCounts[v]; at++) {
            int element = lists[at];
            if (weightOutside[element] > 0 && members[element].length > 0) {
                lists[kept++] = element;
                degree += weightOutside[element];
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
        if (degree == 0 && !constrained[v]) {
            // Mass elimination: apart from the pivot, v is adjacent only to other neighbours of the pivot. Eliminating
            // the pivot has connected all of those, so v can be eliminated next without further fill-in.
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

    /**
     * Merges the vertices in the given hash bucket that have identical adjacency lists, and empties the bucket. Each
     * merged set (a supervariable) is then treated as a single vertex.
     */
    private void mergeIndistinguishable(int hash) {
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
                if (constrained[w] == constrained[v] && lengths[w] == lengths[v] && isAllMarked(w)) {
                    byHash.remove(w);
                    weights[v] += weights[w];
                    weights[w] = 0;
                    int successor = nextInSupervariable[v];
                    nextInSupervariable[v] = nextInSupervariable[w];
                    nextInSupervariable[w] = successor;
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
