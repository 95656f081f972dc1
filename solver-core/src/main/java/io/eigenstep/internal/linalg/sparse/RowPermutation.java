package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * A permutation of the rows of a sparse matrix, with the sparsity pattern of the permuted matrix. Instances are
 * immutable.
 */
public final class RowPermutation {
    /** Marks an entry of the original pattern that the permuted pattern omits. */
    static final int OMITTED = -1;

    /** The sparsity pattern of the permuted matrix. */
    public final SparseLayout layout;

    /** The new index of each row. */
    final int[] positions;

    /** For each stored entry of the original matrix, its index in the permuted matrix's values, or {@link #OMITTED}. */
    final int[] slots;

    private RowPermutation(SparseLayout layout, int[] positions, int[] slots) {
        this.layout = layout;
        this.positions = positions;
        this.slots = slots;
    }

    static RowPermutation identity(SparseLayout layout) {
        return new RowPermutation(
                layout, Permutations.identity(layout.order), Permutations.identity(layout.entryCount()));
    }

    /**
     * Returns the permutation that moves large entries of the matrix onto the diagonal; see {@link WeightedMatching}.
     *
     * <p>Every pattern includes the diagonal, even where no entry can occur. Once permuted, such entries would connect
     * unrelated unknowns and cause much fill-in, so the permuted pattern omits the zeros of the original diagonal.
     */
    public static RowPermutation byMatching(SparseMatrix matrix, Workers workers) {
        SparseLayout original = matrix.layout;
        int[] positions = WeightedMatching.columnOfEachRow(matrix, workers);
        int[] rows = Permutations.gather(positions, original.rows);
        int[] columns = original.columnOfEachSlot();
        IntList retained = new IntList();
        for (int slot = 0; slot < rows.length; slot++) {
            if (matrix.values[slot] != 0 || !isInDiagonalBlock(original, original.rows[slot], columns[slot])) {
                retained.add(slot);
            }
        }
        int[] kept = retained.toArray();
        SparseLayout permuted =
                SparseLayout.of(original.order, Permutations.gather(rows, kept), Permutations.gather(columns, kept));
        int[] slots = new int[rows.length];
        Arrays.setAll(slots, slot -> Math.max(OMITTED, permuted.slot(rows[slot], columns[slot])));
        return new RowPermutation(permuted, positions, slots);
    }

    /** Returns the permutation that applies this one and then moves each row i to {@code next[i]}. */
    RowPermutation followedBy(int[] next) {
        int[] rows = Permutations.gather(next, layout.rows);
        int[] columns = layout.columnOfEachSlot();
        SparseLayout permuted = SparseLayout.of(layout.order, rows, columns);
        int[] newSlots = Arrays.stream(slots)
                .map(slot -> slot == OMITTED ? OMITTED : permuted.slot(rows[slot], columns[slot]))
                .toArray();
        return new RowPermutation(permuted, Permutations.gather(next, positions), newSlots);
    }

    /**
     * Returns true if position (i, j) is on the diagonal, or in a 2 × 2 diagonal block whose two columns have equal
     * patterns. Such a block represents one diagonal entry of a complex matrix in its equivalent real form.
     */
    private static boolean isInDiagonalBlock(SparseLayout layout, int i, int j) {
        int[] starts = layout.starts;
        return i / 2 == j / 2
                && Arrays.equals(layout.rows, starts[i], starts[i + 1], layout.rows, starts[j], starts[j + 1]);
    }
}
