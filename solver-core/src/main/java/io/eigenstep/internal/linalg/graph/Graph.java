package io.eigenstep.internal.linalg.graph;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.SparseLayout;
import java.util.Arrays;

/** An undirected graph without loops. Immutable; the arrays are open for the sake of tight loops. */
public final class Graph {
    /** The neighbours of v are {@code neighbours[starts[v]]} up to {@code neighbours[starts[v + 1]]}. */
    public final int[] starts;

    public final int[] neighbours;

    private Graph(int[] starts, int[] neighbours) {
        this.starts = starts;
        this.neighbours = Arrays.copyOf(neighbours, starts[starts.length - 1]);
    }

    /** The graph of A + Aᵀ. */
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

    public int size() {
        return starts.length - 1;
    }

    public int degree(int v) {
        return starts[v + 1] - starts[v];
    }

    /**
     * Whether v is joined to so much of the graph that it belongs at the end of any ordering. Left in, such a vertex
     * would make the ordering take quadratic time. The bound is the one customary for AMD.
     */
    public boolean isHub(int v) {
        return degree(v) > 16 && degree(v) > 10 * Math.sqrt(size());
    }

    /**
     * The graph among some of the vertices, which are numbered anew in the order given.
     *
     * @param places scratch with an entry for each vertex, all −1 before and after
     */
    Graph among(int[] vertices, int[] places) {
        int bound = 0;
        for (int k = 0; k < vertices.length; k++) {
            places[vertices[k]] = k;
            bound += degree(vertices[k]);
        }
        int[] newStarts = new int[vertices.length + 1];
        int[] kept = new int[bound];
        int count = 0;
        for (int k = 0; k < vertices.length; k++) {
            for (int edge = starts[vertices[k]]; edge < starts[vertices[k] + 1]; edge++) {
                int place = places[neighbours[edge]];
                if (place >= 0) {
                    kept[count++] = place;
                }
            }
            newStarts[k + 1] = count;
        }
        for (int v : vertices) {
            places[v] = -1;
        }
        return new Graph(newStarts, kept);
    }
}
