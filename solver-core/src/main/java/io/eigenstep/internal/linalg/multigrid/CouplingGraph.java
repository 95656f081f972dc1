package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.RowMatrix;

/**
 * A square matrix J seen as a graph, with the strength of connection between unknowns that algebraic multigrid needs.
 *
 * <p>Two unknowns i and j are <em>coupled</em> if Jᵢⱼ and Jⱼᵢ are both positive, as they are for diffusion. The
 * strength is based on the product of the two entries, so it does not depend on the units of either unknown.
 */
final class CouplingGraph {
    final RowMatrix matrix;

    /** For the slot of each entry (i, j), the slot of the entry (j, i), or −1 if the pattern lacks that entry. */
    private final int[] mirrors;

    private final int[] diagonalSlots;

    /** Wraps a matrix whose pattern includes the diagonal. Later changes of its values are seen. */
    CouplingGraph(RowMatrix matrix) {
        this.matrix = matrix;
        this.mirrors = matrix.mirrorSlots();
        this.diagonalSlots = new int[matrix.rowCount];
        for (int i = 0; i < diagonalSlots.length; i++) {
            diagonalSlots[i] = matrix.slot(i, i);
        }
    }

    int size() {
        return matrix.rowCount;
    }

    int diagonalSlot(int i) {
        return diagonalSlots[i];
    }

    double diagonal(int i) {
        return matrix.values[diagonalSlots[i]];
    }

    /** Returns Jⱼᵢ for the slot of Jᵢⱼ. */
    double mirrored(int slot) {
        return mirrors[slot] < 0 ? 0 : matrix.values[mirrors[slot]];
    }

    /**
     * Returns the squared strength JᵢⱼJⱼᵢ / (JᵢᵢJⱼⱼ) of the entry in the given slot of row i. The result is zero for
     * the diagonal, for unknowns that are not coupled, and if either diagonal entry is not negative.
     */
    double squaredStrength(int i, int slot) {
        int j = matrix.columns[slot];
        double forward = matrix.values[slot];
        double backward = mirrored(slot);
        double first = diagonal(i);
        double second = diagonal(j);
        return forward > 0 && backward > 0 && first < 0 && second < 0 ? forward * backward / (first * second) : 0;
    }
}
