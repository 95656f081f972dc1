package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.dense.RealRecursiveLu;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * Fronts that one thread takes in turn, with their factors and the work space that they share. A front is the dense
 * matrix
 *
 * <pre>
 * [ F₁₁ F₁₂ ]   [ L₁₁   ] [ U₁₁ U₁₂ ]
 * [ F₂₁ F₂₂ ] = [ L₂₁ I ] [      S  ]</pre>
 *
 * <p>over its pivots and its border. S waits on a stack until the parent adds it, and so does the border's part of the
 * vector in a solve. A front takes from its children in a fixed order, so no result depends on which lane had which.
 */
final class SubtreeFactorization {
    private final AssemblyTree tree;
    private final Places places;
    private final int[] fronts;
    private final PackedFactors factors;
    private final int[] lowerStarts;
    private final int[] upperStarts;
    private final double[] matrixStack;
    private final double[] vectorStack;
    private final double[][] columns;
    private final double[] vector;
    private final RealRecursiveLu elimination;

    /** The row exchanges of each front. Most have none, and a solve then need not read them. */
    private final int[][] pivots;

    private final boolean[] exchanged;
    private double largestMultiplier;

    /** Where each front of a tree leaves what its parent takes. */
    static final class Places {
        private final SubtreeFactorization[] lanes;
        private final int[] matrixOffsets;
        private final int[] vectorOffsets;

        Places(AssemblyTree tree) {
            lanes = new SubtreeFactorization[tree.frontCount()];
            matrixOffsets = new int[lanes.length];
            vectorOffsets = new int[lanes.length];
        }
    }

    /** Makes room for the given fronts, which ascend, and enters them in the places. */
    SubtreeFactorization(AssemblyTree tree, int[] fronts, Places places, Workers workers) {
        this.tree = tree;
        this.places = places;
        this.fronts = fronts;
        pivots = new int[fronts.length][];
        exchanged = new boolean[fronts.length];
        lowerStarts = new int[fronts.length + 1];
        upperStarts = new int[fronts.length + 1];
        int rows = 0;
        for (int k = 0; k < fronts.length; k++) {
            int pivotCount = tree.pivotCounts[fronts[k]];
            int order = tree.unknowns[fronts[k]].length;
            places.lanes[fronts[k]] = this;
            pivots[k] = new int[pivotCount];
            rows = Math.max(rows, RealRecursiveLu.paddedOrder(pivotCount, order));
            lowerStarts[k + 1] = Math.addExact(lowerStarts[k], PackedFactors.lowerLength(pivotCount, order));
        }
        // U is read from the last front to the first. Front k has it from upperStarts[k + 1] on.
        for (int k = fronts.length - 1; k >= 0; k--) {
            upperStarts[k] = Math.addExact(upperStarts[k + 1], lowerStarts[k + 1] - lowerStarts[k] + pivots[k].length);
        }
        factors = new PackedFactors(lowerStarts[fronts.length], upperStarts[0]);
        matrixStack = stack(places.matrixOffsets, true);
        vectorStack = stack(places.vectorOffsets, false);
        columns = new double[rows][rows];
        vector = new double[rows];
        elimination = new RealRecursiveLu(rows, tree.operations, workers);
    }

    /** Gives each front its offset on a stack of borders or of their squares, and returns the stack. */
    @SuppressWarnings("ReferenceEquality")
    private double[] stack(int[] offsets, boolean squares) {
        int height = 0;
        int capacity = 0;
        for (int front : fronts) {
            // In postorder, the children in this lane are the topmost on its stack.
            for (int child : tree.children.get(front)) {
                height = places.lanes[child] == this ? Math.min(height, offsets[child]) : height;
            }
            offsets[front] = height;
            height = Math.toIntExact(height + (long) tree.border(front) * (squares ? tree.border(front) : 1));
            capacity = Math.max(capacity, height);
        }
        return new double[capacity];
    }

    /** Factors the fronts, once their children in other lanes are done. Returns false if one lacks a pivot. */
    boolean factor(double[] values) {
        largestMultiplier = 0;
        for (int k = 0; k < fronts.length; k++) {
            int front = fronts[k];
            int pivotCount = pivots[k].length;
            int order = tree.unknowns[front].length;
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
                int offset = places.matrixOffsets[front] + j * border;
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
            int[] rows = tree.placesInParent[child];
            for (int j = 0; j < rows.length; j++) {
                int offset = places.matrixOffsets[child] + j * rows.length;
                add(places.lanes[child].matrixStack, offset, rows, columns[rows[j]]);
            }
        }
    }

    private static void add(double[] source, int offset, int[] rows, double[] target) {
        for (int i = 0; i < rows.length; i++) {
            target[rows[i]] += source[offset + i];
        }
    }

    /** The largest entry of L₂₁ in the last factorization. */
    double largestMultiplier() {
        return largestMultiplier;
    }

    /** The solve with L, once the children in other lanes are done. */
    void forward(double[] b) {
        for (int k = 0; k < fronts.length; k++) {
            int front = fronts[k];
            int[] unknowns = tree.unknowns[front];
            int pivotCount = tree.pivotCounts[front];
            gather(b, unknowns, pivotCount);
            Arrays.fill(vector, pivotCount, unknowns.length, 0);
            for (int at = tree.children.starts[front]; at < tree.children.starts[front + 1]; at++) {
                int child = tree.children.items[at];
                add(places.lanes[child].vectorStack, places.vectorOffsets[child], tree.placesInParent[child], vector);
            }
            if (exchanged[k]) {
                RealRecursiveLu.exchangeRows(pivots[k], 0, pivotCount, vector);
            }
            factors.forward(pivotCount, unknowns.length, lowerStarts[k], vector);
            System.arraycopy(
                    vector, pivotCount, vectorStack, places.vectorOffsets[front], unknowns.length - pivotCount);
            scatter(b, unknowns, pivotCount);
        }
    }

    /** The solve with U, once the parents in other lanes are done. */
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
