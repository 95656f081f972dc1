package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.graph.Graph;
import java.util.Arrays;

/**
 * The symbolic analysis of a multifrontal LU: the unknowns of every front, and the place in it of every number that is
 * added to it. It is made once for a layout, and serves all blocks and all steps. Immutable.
 */
public final class AssemblyTree {
    /** The unknowns in the order of their elimination. */
    final int[] ordering;

    final int[] parents;
    final CompressedLists children;
    final int[] pivotCounts;

    /** The unknowns of each front: its pivots, then its border in the order of elimination. */
    final int[][] unknowns;

    /** Where the border of each front lies in its parent. The places ascend. */
    final int[][] placesInParent;

    /** The matrix entries of each front, as triples of slot, row in the front and column in the front. */
    final int[][] entries;

    final double operations;

    /** Analyses a layout, whose graph the supernodes were made for. */
    public AssemblyTree(SparseLayout layout, Graph graph, Supernodes supernodes) {
        int count = supernodes.parents.length;
        ordering = supernodes.pivots.items;
        parents = supernodes.parents;
        children = CompressedLists.byKey(parents, count);
        operations = supernodes.operations();
        pivotCounts = new int[count];
        unknowns = new int[count][];
        placesInParent = new int[count][0];
        entries = new int[count][];
        Arrays.setAll(pivotCounts, supernodes.pivots::size);

        int[] ranks = Permutations.inverse(ordering);
        int[] lastFront = new int[layout.order];
        Arrays.fill(lastFront, -1);
        for (int front = 0; front < count; front++) {
            unknowns[front] = findUnknowns(front, supernodes.pivots.starts[front], graph, ranks, lastFront);
        }
        place(layout, ranks);
    }

    int frontCount() {
        return parents.length;
    }

    int border(int front) {
        return unknowns[front].length - pivotCounts[front];
    }

    /** The border is whatever the pivots are joined to, in the matrix or through a child, and is eliminated later. */
    private int[] findUnknowns(int front, int firstRank, Graph graph, int[] ranks, int[] lastFront) {
        IntList found = new IntList();
        for (int rank = firstRank; rank < firstRank + pivotCounts[front]; rank++) {
            found.add(rank);
            lastFront[rank] = front;
        }
        for (int k = 0; k < pivotCounts[front]; k++) {
            int v = ordering[firstRank + k];
            for (int edge = graph.starts[v]; edge < graph.starts[v + 1]; edge++) {
                int rank = ranks[graph.neighbours[edge]];
                if (rank > firstRank && lastFront[rank] != front) {
                    lastFront[rank] = front;
                    found.add(rank);
                }
            }
        }
        for (int child : children.get(front)) {
            for (int k = pivotCounts[child]; k < unknowns[child].length; k++) {
                int rank = ranks[unknowns[child][k]];
                if (lastFront[rank] != front) {
                    lastFront[rank] = front;
                    found.add(rank);
                }
            }
        }
        int[] sorted = found.toArray();
        Arrays.sort(sorted, pivotCounts[front], sorted.length);
        return Permutations.pick(ordering, sorted);
    }

    /** An entry belongs to the front that eliminates its row or its column, whichever comes first. */
    private void place(SparseLayout layout, int[] ranks) {
        int[] frontOf = new int[layout.order];
        for (int front = 0; front < frontCount(); front++) {
            for (int k = 0; k < pivotCounts[front]; k++) {
                frontOf[unknowns[front][k]] = front;
            }
        }
        int[] owners = new int[layout.entryCount()];
        int[] columns = new int[layout.entryCount()];
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                int i = layout.rows[slot];
                owners[slot] = frontOf[ranks[i] < ranks[j] ? i : j];
                columns[slot] = j;
            }
        }
        CompressedLists slots = CompressedLists.byKey(owners, frontCount());
        int[] places = new int[layout.order];
        for (int front = 0; front < frontCount(); front++) {
            for (int k = 0; k < unknowns[front].length; k++) {
                places[unknowns[front][k]] = k;
            }
            int[] triples = new int[3 * slots.size(front)];
            for (int k = 0; k < triples.length; k += 3) {
                int slot = slots.items[slots.starts[front] + k / 3];
                triples[k] = slot;
                triples[k + 1] = places[layout.rows[slot]];
                triples[k + 2] = places[columns[slot]];
            }
            entries[front] = triples;
            for (int child : children.get(front)) {
                int[] border = Arrays.copyOfRange(unknowns[child], pivotCounts[child], unknowns[child].length);
                placesInParent[child] = Permutations.pick(places, border);
            }
        }
    }
}
