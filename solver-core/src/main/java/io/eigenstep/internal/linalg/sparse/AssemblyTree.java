package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.work.CancellationPoller;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * The symbolic analysis of the multifrontal LU: the tree of fronts (dense frontal matrices) and the unknowns of each
 * front. It also holds the index maps for assembling a front from matrix entries and from its children's Schur
 * complements. The unknowns of a front are its <em>pivots</em>, which it eliminates, and its <em>border</em>, which its
 * ancestors eliminate.
 *
 * <p>The analysis is computed once per sparsity pattern and shared by all matrices with that pattern, across stages and
 * steps. Instances are immutable.
 */
public final class AssemblyTree {
    /** The fill-reducing ordering: entry k is the k-th unknown to be eliminated. */
    final int[] ordering;

    /**
     * The parent of each front (dense frontal matrix) in the tree, or −1 for a root. Children have lower numbers than
     * their parents.
     */
    final int[] parents;

    final CompressedLists children;
    /** The number of unknowns that each front (dense frontal matrix) eliminates. */
    final int[] pivotCounts;

    /**
     * The unknowns of each front (dense frontal matrix), in elimination order. First come those that the front
     * eliminates (its pivots), then those left for its ancestors (its border).
     */
    final int[][] unknowns;

    /**
     * The Schur complement of each front (dense frontal matrix) is added into its parent front. Row i of the Schur
     * complement of front k goes to row {@code rowsInParent[k][i]} of the parent, and likewise for the columns. The
     * indices ascend with i.
     */
    final int[][] rowsInParent;

    /**
     * The entries of the original matrix that are assembled into each front (dense frontal matrix). Each entry is a
     * triple of consecutive ints: index in the matrix's array of values, row in the front, column in the front.
     */
    final int[][] entries;

    /** The number of floating-point operations in one numerical factorization. */
    final double operations;

    /** The estimated work and memory of the multifrontal LU with this tree. */
    final Cost cost;

    /**
     * Performs the symbolic analysis of a sparsity pattern. The {@code graph} must be that of {@code layout}, and the
     * {@code supernodes} must have been computed from that graph.
     */
    public AssemblyTree(SparseLayout layout, Graph graph, Supernodes supernodes, Workers workers) {
        int count = supernodes.parents.length;
        ordering = supernodes.pivots.items;
        parents = supernodes.parents;
        children = CompressedLists.byKey(parents, count);
        operations = supernodes.operations();
        cost = supernodes.cost();
        pivotCounts = new int[count];
        unknowns = new int[count][];
        rowsInParent = new int[count][0];
        entries = new int[count][];
        Arrays.setAll(pivotCounts, supernodes.pivots::size);

        int[] ranks = Permutations.inverse(ordering);
        int[] lastFront = new int[layout.order];
        Arrays.fill(lastFront, -1);
        CancellationPoller poller = new CancellationPoller(workers::checkCancellation);
        for (int front = 0; front < count; front++) {
            unknowns[front] = findUnknowns(front, supernodes.pivots.starts[front], graph, ranks, lastFront);
            poller.count(unknowns[front].length);
        }
        buildAssemblyMaps(layout, ranks);
    }

    int frontCount() {
        return parents.length;
    }

    /**
     * Returns the order of the Schur complement of a front (dense frontal matrix), that is, the number of its unknowns
     * that it does not eliminate.
     */
    int borderSize(int front) {
        return unknowns[front].length - pivotCounts[front];
    }

    /**
     * Returns the unknowns of a front (dense frontal matrix) in elimination order: the pivots, which it eliminates, and
     * then the border, which is eliminated later. A later unknown belongs to the border if it is adjacent to a pivot in
     * the graph, or is in the border of a child front.
     */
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
        return Permutations.gather(ordering, sorted);
    }

    /**
     * Computes the index maps {@link #entries} and {@link #rowsInParent} for assembling the dense frontal matrices.
     * Matrix entry (i, j) goes to the frontal matrix that eliminates the earlier of the unknowns i and j.
     */
    private void buildAssemblyMaps(SparseLayout layout, int[] ranks) {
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
        int[] positions = new int[layout.order];
        for (int front = 0; front < frontCount(); front++) {
            for (int k = 0; k < unknowns[front].length; k++) {
                positions[unknowns[front][k]] = k;
            }
            int[] triples = new int[3 * slots.size(front)];
            for (int k = 0; k < triples.length; k += 3) {
                int slot = slots.items[slots.starts[front] + k / 3];
                triples[k] = slot;
                triples[k + 1] = positions[layout.rows[slot]];
                triples[k + 2] = positions[columns[slot]];
            }
            entries[front] = triples;
            for (int child : children.get(front)) {
                int[] border = Arrays.copyOfRange(unknowns[child], pivotCounts[child], unknowns[child].length);
                rowsInParent[child] = Permutations.gather(positions, border);
            }
        }
    }
}
