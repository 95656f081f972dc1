package io.eigenstep.internal.linalg.graph;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.SparseLayout;
import java.util.Arrays;

/**
 * An immutable undirected graph without self-loops, stored as compressed adjacency lists. The arrays are public so that
 * inner loops can index them directly, and must not be modified.
 */
public final class Graph {
    /**
     * The offsets of the adjacency lists: the neighbours of vertex v run from {@code neighbours[starts[v]]} up to, but
     * not including, {@code neighbours[starts[v + 1]]}.
     */
    public final int[] starts;

    /** The adjacency lists of all vertices, stored one after another. Each edge appears twice. */
    public final int[] neighbours;

    private Graph(int[] starts, int[] neighbours) {
        this.starts = starts;
        this.neighbours = Arrays.copyOf(neighbours, starts[starts.length - 1]);
    }

    /** Returns the adjacency graph of A + Aᵀ, where A is a matrix with the given sparsity pattern. */
    public static Graph of(SparseLayout layout) {
        int size = layout.order;
        CompressedLists[] sides = {layout.columns(), layout.columns().transposed(size)};
        int[] starts = new int[size + 1];
        int[] neighbours = new int[Math.multiplyExact(2, layout.entryCount() - size)];
        int[] lastOwner = new int[size];
        Arrays.fill(lastOwner, -1);
        int count = 0;
        for (int v = 0; v < size; v++) {
            lastOwner[v] = v;
            for (CompressedLists side : sides) {
                for (int k = side.starts[v]; k < side.starts[v + 1]; k++) {
                    int w = side.items[k];
                    if (lastOwner[w] != v) {
                        lastOwner[w] = v;
                        neighbours[count++] = w;
                    }
                }
            }
            starts[v + 1] = count;
        }
        return new Graph(starts, neighbours);
    }

    /** Returns the number of vertices. */
    public int size() {
        return starts.length - 1;
    }

    public int degree(int v) {
        return starts[v + 1] - starts[v];
    }

    /**
     * Returns true if vertex v has so many neighbours that a fill-reducing ordering should set it aside and place it
     * last. Otherwise such a vertex would make the ordering take quadratic time. The degree threshold is the customary
     * one for a "dense row" in the approximate minimum degree (AMD) ordering.
     */
    public boolean isDenseVertex(int v) {
        return degree(v) > 16 && degree(v) > 10 * Math.sqrt(size());
    }

    /**
     * Returns the subgraph induced by the given vertices, in which {@code vertices[k]} has the number k.
     *
     * @param positions workspace with one entry per vertex of this graph; all entries must be −1 on entry, and are −1
     *     again on return
     */
    Graph inducedSubgraph(int[] vertices, int[] positions) {
        int bound = 0;
        for (int k = 0; k < vertices.length; k++) {
            positions[vertices[k]] = k;
            bound += degree(vertices[k]);
        }
        int[] newStarts = new int[vertices.length + 1];
        int[] kept = new int[bound];
        int count = 0;
        for (int k = 0; k < vertices.length; k++) {
            for (int edge = starts[vertices[k]]; edge < starts[vertices[k] + 1]; edge++) {
                int position = positions[neighbours[edge]];
                if (position >= 0) {
                    kept[count++] = position;
                }
            }
            newStarts[k + 1] = count;
        }
        for (int v : vertices) {
            positions[v] = -1;
        }
        return new Graph(newStarts, kept);
    }
}
