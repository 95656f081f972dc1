package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.RowMatrix;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.sliced.SlicedLayout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The matrices M and J of the pencil M − γJ in the form in which multigrid works on them: in compressed rows,
 * renumbered for locality if they have no diagonal structure, and scaled.
 *
 * <p>The rows are scaled to symmetrize diffusion, with the sign that makes the diagonal of M − γJ positive. J is also
 * divided by a typical {@link #rate}, so that it fits in single precision whatever the unit of time.
 */
final class ScaledPencil {
    /**
     * A column has changed only on the diagonal if the relative change of that entry is this many times that of every
     * other entry. The margin allows for the noise in a finite-difference Jacobian.
     */
    private static final double DIAGONAL_CHANGE_MARGIN = 1000;

    /** The relative change of an entry that is always attributed to roundoff error. */
    private static final double ROUNDOFF = 1e-13;

    /** The original index of each unknown, or null if the unknowns keep their numbers. */
    final int @Nullable [] ordering;

    /** The new index of each original unknown, or null if the unknowns keep their numbers. */
    final int @Nullable [] ranks;

    final CouplingGraph jacobian;

    /** The mass matrix, or null if it is diagonal. */
    final @Nullable RowMatrix mass;

    /** The row sums of the mass matrix. */
    final double[] lumpedMass;

    /** The factor by which each row was multiplied, which applies to the right-hand sides as well. */
    final double[] rowScales;

    /** The power of two by which J was divided, and by which γ must therefore be multiplied. */
    final double rate;

    private final SparseMatrix source;

    /** For each slot of the scaled Jacobian, the slot of the same entry in {@link #source}. */
    private final int[] sourceSlots;

    /** The columns whose diagonal entries {@link #refreshRows} makes strongly negative. */
    private final BitSet pinned = new BitSet();

    /** Workspace of {@link #pinChangedColumns}: for each column, the sum of the relative changes off the diagonal. */
    private final double[] offDiagonalChanges;

    /**
     * Chooses the numbering and the scales from the current entries of J.
     *
     * @param sourceMass the mass matrix, or null for the identity
     * @param localOrdering supplies an ordering in which neighbours in the graph of J are close together
     */
    ScaledPencil(SparseMatrix source, @Nullable SparseMatrix sourceMass, Supplier<int[]> localOrdering) {
        int size = source.layout.order;
        this.source = source;
        this.sourceSlots = new int[source.values.length];
        RowMatrix asGiven = byRows(source, Permutations.identity(size), sourceSlots);
        int[] order = SlicedLayout.hasDiagonalStructure(asGiven) ? null : localOrdering.get();
        this.ordering = order;
        this.ranks = order == null ? null : Permutations.inverse(order);
        this.jacobian = new CouplingGraph(order == null ? asGiven : byRows(source, order, sourceSlots));
        RowMatrix massRows = sourceMass == null
                ? null
                : byRows(
                        sourceMass,
                        order == null ? Permutations.identity(size) : order,
                        new int[sourceMass.values.length]);
        this.rowScales = new double[size];
        this.offDiagonalChanges = new double[size];
        for (int i = 0; i < size; i++) {
            double massEntry = massRows == null ? 1 : massRows.values[massRows.slot(i, i)];
            rowScales[i] = massEntry < 0 || (massEntry == 0 && jacobian.diagonal(i) > 0) ? -1 : 1;
            scaleRow(jacobian.matrix, i, rowScales[i]);
        }
        double[] symmetrizing = Symmetrizer.rowScales(jacobian);
        this.lumpedMass = new double[size];
        double massSum = 0;
        double stiffnessSum = 0;
        for (int i = 0; i < size; i++) {
            rowScales[i] *= symmetrizing[i];
            lumpedMass[i] = rowScales[i] * (massRows == null ? 1 : rowSum(massRows, i));
            massSum += Math.abs(lumpedMass[i]);
            stiffnessSum += symmetrizing[i] * Math.abs(jacobian.diagonal(i));
        }
        double massUnit = powerOfTwoNear(massSum / size);
        this.rate = powerOfTwoNear(stiffnessSum / size / massUnit);
        for (int i = 0; i < size; i++) {
            rowScales[i] /= massUnit;
            lumpedMass[i] /= massUnit;
            if (massRows != null) {
                scaleRow(massRows, i, rowScales[i]);
            }
        }
        this.mass = massRows == null || isDiagonal(massRows) ? null : massRows;
    }

    /** Copies the current entries of J, with the same numbering and scales as before, for the rows from ≤ i &lt; to. */
    void refreshRows(int from, int to) {
        RowMatrix matrix = jacobian.matrix;
        for (int i = from; i < to; i++) {
            double scale = rowScales[i] / rate;
            for (int slot = matrix.starts[i], end = matrix.starts[i + 1]; slot < end; slot++) {
                matrix.values[slot] = scale * source.values[sourceSlots[slot]];
            }
            if (pinned.get(i)) {
                matrix.values[jacobian.diagonalSlot(i)] = -2 * Math.abs(jacobian.diagonal(i));
            }
        }
    }

    /**
     * Pins the columns in which the current J differs from the last copy only on the diagonal: later copies get a
     * diagonal entry there that is negative and twice as large. See {@link InvariantSearch} for the purpose.
     */
    void pinChangedColumns() {
        RowMatrix matrix = jacobian.matrix;
        Arrays.fill(offDiagonalChanges, ROUNDOFF);
        for (int i = 0; i < matrix.rowCount; i++) {
            for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
                int j = matrix.columns[slot];
                offDiagonalChanges[j] += j == i ? 0 : relativeChange(i, slot);
            }
        }
        for (int j = 0; j < matrix.rowCount; j++) {
            pinned.set(j, relativeChange(j, jacobian.diagonalSlot(j)) > DIAGONAL_CHANGE_MARGIN * offDiagonalChanges[j]);
        }
    }

    private double relativeChange(int row, int slot) {
        double before = jacobian.matrix.values[slot];
        double after = rowScales[row] / rate * source.values[sourceSlots[slot]];
        return after == before ? 0 : Math.abs(after - before) / (Math.abs(after) + Math.abs(before));
    }

    /** Ends the pinning of columns, and returns true if any were pinned. */
    boolean unpinColumns() {
        boolean any = !pinned.isEmpty();
        pinned.clear();
        return any;
    }

    /** Copies the entries from ≤ i &lt; to of {@code target} from a vector in the original numbering. */
    void gather(double[] original, double[] target, int from, int to) {
        if (ordering == null) {
            System.arraycopy(original, from, target, from, to - from);
            return;
        }
        for (int i = from; i < to; i++) {
            target[i] = original[ordering[i]];
        }
    }

    /** Returns the renumbered matrix in compressed rows, and writes the origin of each entry to {@code slots}. */
    private static RowMatrix byRows(SparseMatrix matrix, int[] ordering, int[] slots) {
        SparseLayout layout = matrix.layout;
        int[] ranks = Permutations.inverse(ordering);
        int[] starts = new int[layout.order + 1];
        for (int row : layout.rows) {
            starts[ranks[row] + 1]++;
        }
        for (int i = 0; i < layout.order; i++) {
            starts[i + 1] += starts[i];
        }
        RowMatrix rows = new RowMatrix(new CompressedLists(starts, new int[slots.length]), layout.order);
        int[] next = starts.clone();
        for (int j = 0; j < layout.order; j++) {
            for (int slot = layout.starts[ordering[j]]; slot < layout.starts[ordering[j] + 1]; slot++) {
                int target = next[ranks[layout.rows[slot]]]++;
                rows.columns[target] = j;
                rows.values[target] = matrix.values[slot];
                slots[target] = slot;
            }
        }
        return rows;
    }

    private static void scaleRow(RowMatrix matrix, int i, double factor) {
        for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
            matrix.values[slot] *= factor;
        }
    }

    private static double rowSum(RowMatrix matrix, int i) {
        double sum = 0;
        for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
            sum += matrix.values[slot];
        }
        return sum;
    }

    private static boolean isDiagonal(RowMatrix matrix) {
        for (int i = 0; i < matrix.rowCount; i++) {
            for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
                if (matrix.columns[slot] != i && matrix.values[slot] != 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Returns the largest power of two that does not exceed x, or 1 if x is not a positive finite number. */
    private static double powerOfTwoNear(double x) {
        return x >= Double.MIN_NORMAL && Double.isFinite(x) ? Math.scalb(1.0, Math.getExponent(x)) : 1;
    }
}
