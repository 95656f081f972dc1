package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.RowMatrix;
import java.util.Arrays;

/**
 * Groups the unknowns of a level into aggregates, each of which becomes one unknown of the next coarser level (Vaněk,
 * Mandel and Brezina, Computing 56, 1996). An aggregate is an unknown with its strongly coupled neighbours. It
 * therefore stays within one species, on one side of a jump in the coefficients, and along the strong direction of an
 * anisotropy.
 */
final class Aggregation {
    /** The aggregate of an unknown that has no strong coupling, and is left to the smoother. */
    static final int NONE = -1;

    /**
     * A coupling is never strong if its squared {@link CouplingGraph#squaredStrength strength} is below this value. An
     * unknown with only such couplings has a dominant diagonal entry, so the smoother suffices for it.
     */
    private static final double MIN_SQUARED_STRENGTH = 1e-4;

    /**
     * A coupling is never strong if one of its two entries exceeds the other by more than this factor. Advection then
     * dominates diffusion, and a coarse-grid correction would be unstable.
     */
    private static final double MAX_ASYMMETRY = 8;

    /** For each slot of the matrix, whether the entry is a strong coupling. The relation is symmetric. */
    final boolean[] strong;

    /** The aggregate of each unknown, or {@link #NONE}. */
    final int[] aggregates;

    /** The <em>field</em> of each unknown: its connected component in the graph of strong couplings. */
    final int[] fields;

    private final CouplingGraph graph;
    private final RowMatrix matrix;
    private int count;

    /**
     * Aggregates the unknowns by the current entries of the matrix.
     *
     * @param threshold the fraction of the strongest couplings of two unknowns that their own coupling must reach to be
     *     strong
     */
    Aggregation(CouplingGraph graph, double threshold) {
        this.graph = graph;
        this.matrix = graph.matrix;
        this.strong = new boolean[matrix.columns.length];
        this.aggregates = new int[graph.size()];
        this.fields = new int[graph.size()];
        findStrongCouplings(threshold);
        findFields();
        Arrays.fill(aggregates, NONE);
        for (int i = 0; i < aggregates.length; i++) {
            formAggregateIfFree(i);
        }
        int[] cores = aggregates.clone();
        for (int i = 0; i < aggregates.length; i++) {
            if (cores[i] == NONE) {
                joinNeighbour(i, cores);
            }
        }
    }

    /** Returns the number of aggregates. */
    int count() {
        return count;
    }

    private void findStrongCouplings(double threshold) {
        float[] strengths = new float[strong.length];
        float[] strongest = new float[graph.size()];
        for (int i = 0; i < strongest.length; i++) {
            strongest[i] = measureCouplings(i, strengths);
        }
        for (int i = 0; i < strongest.length; i++) {
            markStrongCouplings(i, threshold, strengths, strongest);
        }
    }

    /** Stores the squared strengths of the couplings in row i, and returns the largest. */
    private float measureCouplings(int i, float[] strengths) {
        float largest = 0;
        for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
            strengths[slot] = (float) squaredStrength(i, slot);
            largest = strengths[slot] > largest ? strengths[slot] : largest;
        }
        return largest;
    }

    private void markStrongCouplings(int i, double threshold, float[] strengths, float[] strongest) {
        for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
            // The weaker of the two unknowns sets the bar, so that each keeps at least its strongest coupling.
            float other = strongest[matrix.columns[slot]];
            double bar = threshold * threshold * (other < strongest[i] ? other : strongest[i]);
            strong[slot] = strengths[slot] >= bar && strengths[slot] >= MIN_SQUARED_STRENGTH;
        }
    }

    /**
     * Returns the squared strength of a coupling, judged from the side with the larger diagonal entry, so that a
     * coupling across a jump in the coefficients is weak.
     */
    private double squaredStrength(int i, int slot) {
        double strength = graph.squaredStrength(i, slot);
        double forward = matrix.values[slot];
        double backward = graph.mirrored(slot);
        if (strength == 0 || forward > MAX_ASYMMETRY * backward || backward > MAX_ASYMMETRY * forward) {
            return 0;
        }
        double own = -graph.diagonal(i);
        double other = -graph.diagonal(matrix.columns[slot]);
        return strength * (own < other ? own / other : other / own);
    }

    private void findFields() {
        Arrays.fill(fields, NONE);
        IntList queue = new IntList(fields.length);
        for (int root = 0, next = 0; root < fields.length; root++) {
            if (fields[root] == NONE) {
                fields[root] = root;
                queue.add(root);
            }
            for (; next < queue.size(); next++) {
                int i = queue.get(next);
                for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
                    if (strong[slot] && fields[matrix.columns[slot]] == NONE) {
                        fields[matrix.columns[slot]] = root;
                        queue.add(matrix.columns[slot]);
                    }
                }
            }
        }
    }

    /** Makes unknown i and its strong neighbours a new aggregate, if it has any and none of them is in an aggregate. */
    private void formAggregateIfFree(int i) {
        boolean isCoupled = false;
        for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
            if (strong[slot] && aggregates[matrix.columns[slot]] != NONE) {
                return;
            }
            isCoupled |= strong[slot];
        }
        if (isCoupled) {
            for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
                if (strong[slot]) {
                    aggregates[matrix.columns[slot]] = count;
                }
            }
            aggregates[i] = count++;
        }
    }

    /** Adds unknown i to the aggregate of the strong neighbour that has the largest entry in row i, if there is one. */
    private void joinNeighbour(int i, int[] cores) {
        double largest = 0;
        for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
            if (strong[slot] && cores[matrix.columns[slot]] != NONE && matrix.values[slot] > largest) {
                largest = matrix.values[slot];
                aggregates[i] = cores[matrix.columns[slot]];
            }
        }
    }
}
