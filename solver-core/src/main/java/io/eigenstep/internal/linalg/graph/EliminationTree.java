package io.eigenstep.internal.linalg.graph;

import io.eigenstep.internal.linalg.Permutations;
import java.util.Arrays;

/**
 * The elimination tree of a graph under a given ordering, together with the number of entries in each column of the
 * factor L. Both are computed in nearly linear time, regardless of the amount of fill-in. The columns are renumbered in
 * a postorder of the tree, which does not change the fill-in.
 */
public final class EliminationTree {
    /** The value that {@link #parent} returns for a root of the tree. */
    public static final int NONE = -1;

    private final int[] ordering;
    private final int[] parents;
    /** The number of entries in each column of L, including the diagonal. */
    private final int[] counts;

    /** Computes the elimination tree and the column counts for eliminating the vertices in the order {@code given}. */
    public EliminationTree(Graph graph, int[] given) {
        int[] givenParents = parents(graph, given);
        int[] postorder = postorder(givenParents);
        int[] newPositions = Permutations.inverse(postorder);
        ordering = Permutations.gather(given, postorder);
        parents = Permutations.gather(givenParents, postorder);
        for (int j = 0; j < parents.length; j++) {
            parents[j] = parents[j] == NONE ? NONE : newPositions[parents[j]];
        }
        counts = counts(graph);
    }

    /** Returns the parent of each column in the elimination tree, computed by Liu's algorithm with path compression. */
    private static int[] parents(Graph graph, int[] ordering) {
        int[] positions = Permutations.inverse(ordering);
        int[] parents = new int[ordering.length];
        int[] ancestors = new int[ordering.length];
        for (int j = 0; j < ordering.length; j++) {
            parents[j] = NONE;
            ancestors[j] = NONE;
            for (int edge = graph.starts[ordering[j]]; edge < graph.starts[ordering[j] + 1]; edge++) {
                int i = positions[graph.neighbours[edge]];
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

    /**
     * Returns the nodes of a forest in postorder, by assigning each subtree a contiguous range of positions, from the
     * roots down. Every parent must have a higher index than its children.
     */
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
     * Returns the number of entries in each column of L, including the diagonal (Gilbert, Ng and Peyton, SIAM J. Matrix
     * Anal. Appl. 15, 1994).
     *
     * <p>The pattern of row i of L is the union of the tree paths from the entries of row i of A up to node i. Assign
     * the weight +1 to each such entry, −1 to the least common ancestor of each two consecutive entries, and −1 to the
     * parent of i. The sum of the weights over the subtree of j is then 1 if L has an entry at (i, j), and 0 otherwise.
     */
    private int[] counts(Graph graph) {
        int size = ordering.length;
        int[] positions = Permutations.inverse(ordering);
        int[] sums = new int[size];
        int[] lastEntries = new int[size];
        int[] finished = Permutations.identity(size);
        Arrays.fill(lastEntries, NONE);
        for (int j = 0; j < size; j++) {
            // The number of entries in column j of L is computed as a sum of node weights over the subtree of j. Add
            // the weight +1 for the diagonal entry (j, j) only if row j of A has no entry left of the diagonal. If it
            // has one, the weights of those entries already count (j, j).
            sums[j] += lastEntries[j] == NONE ? 1 : 0;
            for (int edge = graph.starts[ordering[j]]; edge < graph.starts[ordering[j] + 1]; edge++) {
                int i = positions[graph.neighbours[edge]];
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

    /**
     * Returns the representative of {@code start} in a union-find forest, that is, the first node reached that links to
     * itself. Shortens {@code links} by path halving.
     */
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

    /** Returns the graph vertex that corresponds to column j of L, that is, the j-th vertex to be eliminated. */
    public int vertex(int j) {
        return ordering[j];
    }

    /** Returns the parent of column j in the elimination tree, or {@link #NONE} if j is a root. */
    public int parent(int j) {
        return parents[j];
    }

    /** Returns the number of entries below the diagonal in column j of L, including fill-in. */
    public int entriesBelow(int j) {
        return counts[j] - 1;
    }
}
