package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.dense.RealRecursiveLu;
import io.eigenstep.internal.work.CancellationPoller;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * The numerical factorization and triangular solves for a group of fronts (dense frontal matrices) of the multifrontal
 * LU. The fronts of a group are processed in sequence, and this object holds their factors and a common workspace. A
 * group is either the subtrees assigned to one thread, or the fronts above all those subtrees. A front is factorized as
 * <pre>
 * [ F₁₁ F₁₂ ]   [ L₁₁   ] [ U₁₁ U₁₂ ]
 * [ F₂₁ F₂₂ ] = [ L₂₁ I ] [      S  ]</pre>
 *
 * <p>where block 1 belongs to the pivots and block 2 to the border, the unknowns that are eliminated later. The Schur
 * complement S is kept on a stack until it is assembled into the parent front, and so is the border part of the vector
 * in a forward solve. Each front assembles its children in a fixed order, so the results do not depend on how the
 * fronts are distributed among threads.
 */
final class SubtreeFactorization {
    private final AssemblyTree tree;
    private final ContributionLocations locations;
    private final int[] fronts;
    private final PackedFactors factors;
    private final int[] lowerStarts;
    private final int[] upperStarts;
    private final double[] matrixStack;
    private final double[] vectorStack;
    private final double[][] columns;
    private final double[] vector;
    private final RealRecursiveLu elimination;
    private final CancellationPoller poller;

    /**
     * The row interchanges within each front (dense frontal matrix): row j was interchanged with row
     * {@code pivots[k][j]} in front {@code fronts[k]}.
     */
    private final int[][] pivots;

    /**
     * Entry k is true if the last factorization of the frontal matrix {@code fronts[k]} interchanged any rows. Most
     * frontal matrices need no interchange, and a solve then skips reading their {@link #pivots}.
     */
    private final boolean[] exchanged;

    private double largestMultiplier;

    /**
     * Records where each front (dense frontal matrix) stores the results that its parent needs: its Schur complement,
     * and its update to the right-hand side. A location consists of the owning {@link SubtreeFactorization} and the
     * offsets in that object's matrix and vector stacks. One instance is shared by all parts of a multifrontal LU.
     */
    static final class ContributionLocations {
        private final SubtreeFactorization[] owners;
        private final int[] matrixOffsets;
        private final int[] vectorOffsets;

        ContributionLocations(AssemblyTree tree) {
            owners = new SubtreeFactorization[tree.frontCount()];
            matrixOffsets = new int[owners.length];
            vectorOffsets = new int[owners.length];
        }
    }

    /**
     * Allocates the factors and workspace for the given fronts (dense frontal matrices), whose numbers must be in
     * ascending order. Records in {@code locations} where each front stores the results that it passes to its parent.
     */
    SubtreeFactorization(AssemblyTree tree, int[] fronts, ContributionLocations locations, Workers workers) {
        this.tree = tree;
        this.locations = locations;
        this.fronts = fronts;
        pivots = new int[fronts.length][];
        exchanged = new boolean[fronts.length];
        lowerStarts = new int[fronts.length + 1];
        upperStarts = new int[fronts.length + 1];
        int rows = 0;
        for (int k = 0; k < fronts.length; k++) {
            int pivotCount = tree.pivotCounts[fronts[k]];
            int order = tree.unknowns[fronts[k]].length;
            locations.owners[fronts[k]] = this;
            pivots[k] = new int[pivotCount];
            rows = Math.max(rows, RealRecursiveLu.paddedOrder(pivotCount, order));
            lowerStarts[k + 1] = Math.addExact(lowerStarts[k], PackedFactors.lowerLength(pivotCount, order));
        }
        // Back substitution runs from the last frontal matrix to the first, so U is stored in that order. The U of
        // fronts[k] begins at upperStarts[k + 1].
        for (int k = fronts.length - 1; k >= 0; k--) {
            upperStarts[k] = Math.addExact(upperStarts[k + 1], lowerStarts[k + 1] - lowerStarts[k] + pivots[k].length);
        }
        factors = new PackedFactors(lowerStarts[fronts.length], upperStarts[0]);
        matrixStack = allocateStack(locations.matrixOffsets, true);
        vectorStack = allocateStack(locations.vectorOffsets, false);
        columns = new double[rows][rows];
        vector = new double[rows];
        elimination = new RealRecursiveLu(rows, tree.operations, workers);
        poller = new CancellationPoller(workers::checkCancellation);
    }

    /**
     * Allocates a stack for the results that fronts (dense frontal matrices) pass to their parents, and writes the
     * stack offset of each front into {@code offsets}.
     *
     * @param squares true for a stack of Schur complements; false for a stack of right-hand side updates, which take
     *     one entry per row of the Schur complement
     */
    @SuppressWarnings("ReferenceEquality")
    private double[] allocateStack(int[] offsets, boolean squares) {
        int height = 0;
        int capacity = 0;
        for (int front : fronts) {
            // A frontal matrix consumes its children's results before it stores its own, so it can reuse their space.
            // The matrices are in postorder, so the results of its children are at the top of this stack, unless
            // another object owns those children.
            for (int child : tree.children.get(front)) {
                height = locations.owners[child] == this ? Math.min(height, offsets[child]) : height;
            }
            offsets[front] = height;
            height = Math.toIntExact(height + (long) tree.borderSize(front) * (squares ? tree.borderSize(front) : 1));
            capacity = Math.max(capacity, height);
        }
        return new double[capacity];
    }

    /**
     * Assembles and factorizes the fronts (dense frontal matrices) that this object owns. Their children in the
     * assembly tree must have been factorized already if another object owns them.
     *
     * @param values the stored entries of the sparse matrix
     * @return true on success; false if a pivot of some front is zero or not finite
     */
    boolean factor(double[] values) {
        largestMultiplier = 0;
        for (int k = 0; k < fronts.length; k++) {
            int front = fronts[k];
            int pivotCount = pivots[k].length;
            int order = tree.unknowns[front].length;
            poller.count((long) order * order);
            assemble(front, RealRecursiveLu.paddedOrder(pivotCount, order), values);
            if (!elimination.eliminate(columns, pivots[k], pivotCount, order)) {
                return false;
            }
            largestMultiplier = Math.max(largestMultiplier, elimination.largestMultiplier());
            exchanged[k] = false;
            for (int j = 0; j < pivotCount; j++) {
                exchanged[k] |= pivots[k][j] != j;
            }
            factors.packLower(columns, pivotCount, order, lowerStarts[k]);
            factors.packUpper(columns, pivotCount, order, upperStarts[k + 1]);
            int border = order - pivotCount;
            for (int j = 0; j < border; j++) {
                int offset = locations.matrixOffsets[front] + j * border;
                System.arraycopy(columns[pivotCount + j], pivotCount, matrixStack, offset, border);
            }
        }
        return true;
    }

    private void assemble(int front, int paddedOrder, double[] values) {
        for (int j = 0; j < paddedOrder; j++) {
            Arrays.fill(columns[j], 0, paddedOrder, 0);
        }
        int[] entries = tree.entries[front];
        for (int k = 0; k < entries.length; k += 3) {
            columns[entries[k + 2]][entries[k + 1]] = values[entries[k]];
        }
        for (int k = tree.children.starts[front]; k < tree.children.starts[front + 1]; k++) {
            int child = tree.children.items[k];
            int[] rows = tree.rowsInParent[child];
            for (int j = 0; j < rows.length; j++) {
                int offset = locations.matrixOffsets[child] + j * rows.length;
                add(locations.owners[child].matrixStack, offset, rows, columns[rows[j]]);
            }
        }
    }

    private static void add(double[] source, int offset, int[] rows, double[] target) {
        for (int i = 0; i < rows.length; i++) {
            target[rows[i]] += source[offset + i];
        }
    }

    /**
     * Returns the largest magnitude of an entry of L that pivoting does not bound, in the last factorization of this
     * object's fronts (dense frontal matrices). These entries lie in the rows that a front leaves for its ancestors to
     * eliminate.
     */
    double largestMultiplier() {
        return largestMultiplier;
    }

    /**
     * Performs forward substitution with L on b, in place, for the fronts (dense frontal matrices) that this object
     * owns. Their children in the assembly tree must have been processed already if another object owns them.
     */
    void forward(double[] b) {
        for (int k = 0; k < fronts.length; k++) {
            int front = fronts[k];
            int[] unknowns = tree.unknowns[front];
            int pivotCount = tree.pivotCounts[front];
            gather(b, unknowns, pivotCount);
            Arrays.fill(vector, pivotCount, unknowns.length, 0);
            for (int at = tree.children.starts[front]; at < tree.children.starts[front + 1]; at++) {
                int child = tree.children.items[at];
                add(
                        locations.owners[child].vectorStack,
                        locations.vectorOffsets[child],
                        tree.rowsInParent[child],
                        vector);
            }
            if (exchanged[k]) {
                RealRecursiveLu.exchangeRows(pivots[k], 0, pivotCount, vector);
            }
            factors.forward(pivotCount, unknowns.length, lowerStarts[k], vector);
            System.arraycopy(
                    vector, pivotCount, vectorStack, locations.vectorOffsets[front], unknowns.length - pivotCount);
            scatter(b, unknowns, pivotCount);
        }
    }

    /**
     * Performs back substitution with U on b, in place, for the fronts (dense frontal matrices) that this object owns.
     * Their ancestors in the assembly tree must have been processed already if another object owns them.
     */
    void backward(double[] b) {
        for (int k = fronts.length - 1; k >= 0; k--) {
            int[] unknowns = tree.unknowns[fronts[k]];
            int pivotCount = tree.pivotCounts[fronts[k]];
            gather(b, unknowns, unknowns.length);
            factors.backward(pivotCount, unknowns.length, upperStarts[k + 1], vector);
            scatter(b, unknowns, pivotCount);
        }
    }

    private void gather(double[] b, int[] unknowns, int count) {
        for (int i = 0; i < count; i++) {
            vector[i] = b[unknowns[i]];
        }
    }

    private void scatter(double[] b, int[] unknowns, int count) {
        for (int i = 0; i < count; i++) {
            b[unknowns[i]] = vector[i];
        }
    }
}
