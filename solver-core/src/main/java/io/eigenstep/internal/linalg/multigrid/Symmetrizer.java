package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.IntList;
import io.eigenstep.internal.linalg.RowMatrix;
import java.util.Arrays;

/**
 * Finds positive row scales sᵢ that make the diffusion terms of a Jacobian symmetric: sᵢJᵢⱼ = sⱼJⱼᵢ. A model on an
 * uneven mesh divides each equation by a cell volume or heat capacity. The scales recover those numbers, without which
 * the transposed prolongation would be a poor restriction.
 *
 * <p>The scales are propagated by breadth-first search through each <em>region</em>, a set of unknowns that strong
 * couplings connect. A region that this does not symmetrize, for example because of advection, keeps equal scales.
 */
final class Symmetrizer {
    /** The smallest squared {@link CouplingGraph#squaredStrength strength} of a coupling within a region. */
    private static final double MIN_SQUARED_STRENGTH = 4e-4;

    /** The propagated scales of a region are kept only if they reduce its asymmetry to less than this fraction. */
    private static final double REQUIRED_REDUCTION = 0.5;

    /**
     * The largest allowed scale, and the reciprocal of the smallest. The scaled matrix must fit in single precision.
     */
    private static final double MAX_SCALE = 1e9;

    /**
     * A region is scaled to match its neighbouring regions only if all couplings to them call for the same factor, to
     * within this ratio. Couplings across a material interface do, and reactions between species generally do not.
     */
    private static final double MAX_DISAGREEMENT = 1.5;

    private final CouplingGraph graph;
    private final RowMatrix matrix;

    /** The scale of each row, or zero while the search has not reached the row. */
    private final double[] scales;

    private final boolean[] isFinished;
    private final IntList region = new IntList();

    /** The unknowns that are weakly coupled to a finished region, from which the next regions are searched. */
    private final IntList frontier = new IntList();

    private Symmetrizer(CouplingGraph graph) {
        this.graph = graph;
        this.matrix = graph.matrix;
        this.scales = new double[graph.size()];
        this.isFinished = new boolean[graph.size()];
    }

    /** Returns the scale of each row. All are 1 for a symmetric matrix. */
    static double[] rowScales(CouplingGraph graph) {
        Symmetrizer search = new Symmetrizer(graph);
        if (search.isSymmetric()) {
            Arrays.fill(search.scales, 1);
            return search.scales;
        }
        for (int root = 0; root < graph.size(); root++) {
            search.frontier.truncate(0);
            search.frontier.add(root);
            for (int k = 0; k < search.frontier.size(); k++) {
                if (!search.isFinished[search.frontier.get(k)]) {
                    search.scaleRegion(search.frontier.get(k));
                }
            }
        }
        return search.scales;
    }

    private boolean isSymmetric() {
        for (int slot = 0; slot < matrix.values.length; slot++) {
            if (matrix.values[slot] != graph.mirrored(slot)) {
                return false;
            }
        }
        return true;
    }

    private void scaleRegion(int root) {
        boolean symmetrized = propagateFrom(root);
        for (int k = 0; k < region.size() && !symmetrized; k++) {
            scales[region.get(k)] = 1;
        }
        double factor = factorFromNeighbours();
        for (int k = 0; k < region.size(); k++) {
            scales[region.get(k)] *= factor;
            isFinished[region.get(k)] = true;
        }
    }

    /** Finds the region of the root and its scales, and returns true if they are in range and reduce the asymmetry. */
    private boolean propagateFrom(int root) {
        region.truncate(0);
        region.add(root);
        scales[root] = 1;
        double before = 0;
        double after = 0;
        for (int k = 0; k < region.size(); k++) {
            int i = region.get(k);
            for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
                int j = matrix.columns[slot];
                if (graph.squaredStrength(i, slot) >= MIN_SQUARED_STRENGTH) {
                    double ratio = matrix.values[slot] / graph.mirrored(slot);
                    if (scales[j] == 0) {
                        scales[j] = Math.max(scales[i] * ratio, Double.MIN_NORMAL);
                        region.add(j);
                    }
                    before += asymmetry(ratio);
                    after += isInRange(scales[j]) ? asymmetry(scales[i] * ratio / scales[j]) : Double.POSITIVE_INFINITY;
                }
            }
        }
        return after < REQUIRED_REDUCTION * before;
    }

    /**
     * Returns the factor that makes the couplings from the current region to finished regions symmetric, or 1 if there
     * is no such factor. Adds the other neighbours of the region to the {@link #frontier}.
     */
    private double factorFromNeighbours() {
        double least = Double.POSITIVE_INFINITY;
        double greatest = 0;
        for (int k = 0; k < region.size(); k++) {
            int i = region.get(k);
            for (int slot = matrix.starts[i]; slot < matrix.starts[i + 1]; slot++) {
                int j = matrix.columns[slot];
                if (scales[j] == 0 && graph.squaredStrength(i, slot) > 0) {
                    frontier.add(j);
                } else if (isFinished[j] && graph.squaredStrength(i, slot) > 0) {
                    double factor = scales[j] * graph.mirrored(slot) / (scales[i] * matrix.values[slot]);
                    least = Math.min(least, factor);
                    greatest = Math.max(greatest, factor);
                }
            }
        }
        return greatest <= MAX_DISAGREEMENT * least && isInRange(greatest) ? greatest : 1;
    }

    private static boolean isInRange(double scale) {
        return scale <= MAX_SCALE && MAX_SCALE * scale >= 1;
    }

    /** Returns |a − b| / (a + b) for two positive entries with the ratio a/b. */
    private static double asymmetry(double ratio) {
        return Math.abs(ratio - 1) / (ratio + 1);
    }
}
