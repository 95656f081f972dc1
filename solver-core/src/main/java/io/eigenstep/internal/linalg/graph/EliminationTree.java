package io.eigenstep.internal.linalg.graph;

import io.eigenstep.internal.linalg.Permutations;
import java.util.Arrays;

/**
 * What an ordering makes of a graph: the elimination tree, and the number of entries in each column of L. Both take
 * nearly linear time, however large the fill. Columns are numbered in postorder, which leaves the fill as it is.
 */
public final class EliminationTree {
    /** The parent of a root. */
    public static final int NONE = -1;

    private final int[] ordering;
    private final int[] parents;
    private final int[] counts;

    /** Analyses the elimination of the vertices in the given order. */
    public EliminationTree(Graph graph, int[] given) {
        int[] givenParents = parents(graph, given);
        int[] postorder = postorder(givenParents);
        int[] newPlaces = Permutations.inverse(postorder);
        ordering = Permutations.pick(given, postorder);
        parents = Permutations.pick(givenParents, postorder);
        for (int j = 0; j < parents.length; j++) {
            parents[j] = parents[j] == NONE ? NONE : newPlaces[parents[j]];
        }
        counts = counts(graph);
    }

    /** Liu's algorithm, with path compression. */
    private static int[] parents(Graph graph, int[] ordering) {
        int[] places = Permutations.inverse(ordering);
        int[] parents = new int[ordering.length];
        int[] ancestors = new int[ordering.length];
        for (int j = 0; j < ordering.length; j++) {
            parents[j] = NONE;
            ancestors[j] = NONE;
            for (int edge = graph.starts[ordering[j]]; edge < graph.starts[ordering[j] + 1]; edge++) {
                int i = places[graph.neighbours[edge]];
                while (i != NONE && i < j) {
                    int next = ancestors[i];
                    ancestors[i] = j;
                    if (next == NONE) {
                        parents[i] = j;
                    }
                    i = next;
                }
            }
        }
        return parents;
    }

    /** Gives each subtree a run of places, from the roots down. Parents come after their children already. */
    private static int[] postorder(int[] parents) {
        int[] sizes = subtreeSizes(parents);
        int[] postorder = new int[parents.length];
        int[] freeEnds = new int[parents.length];
        int rootEnd = parents.length;
        for (int j = parents.length - 1; j >= 0; j--) {
            int end = parents[j] == NONE ? rootEnd : freeEnds[parents[j]];
            if (parents[j] == NONE) {
                rootEnd -= sizes[j];
            } else {
                freeEnds[parents[j]] -= sizes[j];
            }
            postorder[end - 1] = j;
            freeEnds[j] = end - 1;
        }
        return postorder;
    }

    private static int[] subtreeSizes(int[] parents) {
        int[] sizes = new int[parents.length];
        for (int j = 0; j < parents.length; j++) {
            sizes[j]++;
            if (parents[j] != NONE) {
                sizes[parents[j]] += sizes[j];
            }
        }
        return sizes;
    }

    /**
     * Row i of L is the union of the paths from its entries in A up to i. Put +1 on each such entry, −1 where the paths
     * of two consecutive ones meet, and −1 above i: the sum over the subtree of j is then 1 if j is in the row, and 0
     * if not (Gilbert, Ng and Peyton, SIAM J. Matrix Anal. Appl. 15, 1994).
     */
    private int[] counts(Graph graph) {
        int size = ordering.length;
        int[] places = Permutations.inverse(ordering);
        int[] sums = new int[size];
        int[] lastEntries = new int[size];
        int[] finished = Permutations.identity(size);
        Arrays.fill(lastEntries, NONE);
        for (int j = 0; j < size; j++) {
            // The diagonal entry: it is the row's only one, or else lies on the path of the others.
            sums[j] += lastEntries[j] == NONE ? 1 : 0;
            for (int edge = graph.starts[ordering[j]]; edge < graph.starts[ordering[j] + 1]; edge++) {
                int i = places[graph.neighbours[edge]];
                if (i > j) {
                    sums[j]++;
                    if (lastEntries[i] != NONE) {
                        sums[root(finished, lastEntries[i])]--;
                    }
                    lastEntries[i] = j;
                }
            }
            if (parents[j] != NONE) {
                finished[j] = parents[j];
                sums[parents[j]] += sums[j] - 1;
            }
        }
        return sums;
    }

    /** Follows the links to a node that links to itself, and halves the path on the way. */
    public static int root(int[] links, int start) {
        int node = start;
        while (links[node] != node) {
            links[node] = links[links[node]];
            node = links[node];
        }
        return node;
    }

    public int size() {
        return ordering.length;
    }

    /** The vertex that is eliminated in column j. */
    public int vertex(int j) {
        return ordering[j];
    }

    public int parent(int j) {
        return parents[j];
    }

    /** The entries of L below the diagonal in column j. */
    public int entriesBelow(int j) {
        return counts[j] - 1;
    }
}
