package io.eigenstep.internal.contractivity;

import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.linalg.GrowingMatrix;
import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.graph.EliminationTree;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.graph.MinimumDegree;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import java.util.Arrays;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;

/**
 * The least ρ with ‖J + ρI‖₂ ≤ ρ. That says JᵀJ/ρ ≤ −(J + Jᵀ), and by its Schur complement, that
 *
 * <pre>[ −(J + Jᵀ)   Jᵀ ]
 * [     J      ρI ]</pre>
 *
 * is positive semidefinite. This matrix is as sparse as J, and a Cholesky factorization tests it for one ρ. J is
 * divided by its norm throughout.
 */
final class EuclideanRadius {
    /** The multiplications of one factorization. A search takes up to fifty. */
    private static final double MOST_WORK = 2e8;

    private static final long MOST_ENTRIES = 1_000_000;

    /** A diagonal entry that takes its component out of the test. */
    private static final double PINNED = 1e100;

    private final JacobianSampler sample;
    private final GershgorinDiscs rows;
    private final GershgorinDiscs columns;
    private final int size;
    private final GrowingMatrix augmented;
    private final CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
    /** Its upper triangle in an order with little fill, and where each entry and each diagonal one has gone. */
    private final DMatrixSparseCSC ordered;

    private final int[] diagonalSlots;
    private int[] slots = {};
    private long entries;
    private double last = 1;

    /** Both margins must be up to date whenever it is asked. */
    EuclideanRadius(JacobianSampler sample, GershgorinDiscs rows, GershgorinDiscs columns) {
        this.sample = sample;
        this.rows = rows;
        this.columns = columns;
        this.size = sample.state().length;
        this.augmented = new GrowingMatrix(SparseLayout.diagonal(2 * size));
        this.ordered = new DMatrixSparseCSC(2 * size, 2 * size);
        this.diagonalSlots = new int[2 * size];
    }

    /**
     * An upper bound within the given share of ρ, or infinity.
     *
     * @throws MemoryLimitException if the factorizations would take too long
     */
    double radius(double precision) {
        if (sample.norm() == 0) {
            return 0;
        }
        assemble();
        double low = Math.min(last, largest());
        double high = low;
        // The bracket widens from the last ρ, which is usually still right.
        double factor = 1 + precision;
        if (holds(high, size)) {
            for (low = high / factor; holds(low, size); low = high / factor) {
                high = low;
                factor = widened(factor);
            }
        } else if (holds(largest(), size)) {
            for (high = low * factor; !holds(high, size); high = low * factor) {
                low = high;
                factor = widened(factor);
            }
        } else {
            return Double.POSITIVE_INFINITY;
        }
        while (high > (1 + 1.5 * precision) * low) {
            double middle = Math.sqrt(low * high);
            if (holds(middle, size)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        last = high;
        return high * sample.norm();
    }

    private static double widened(double factor) {
        return Math.min(1 + 30 * (factor - 1), 30);
    }

    /** The slack alone would let a pure rotation pass at a large enough ρ, so the search stops short of that. */
    private double largest() {
        return 1 / Math.sqrt(rows.relativeSlack());
    }

    /** The first component with which those before it fail the test for a radius, which all together must fail. */
    int firstFailingRow(double radius) {
        double scaled = Math.min(radius / sample.norm(), largest());
        int passing = 0;
        int failing = size;
        while (failing - passing > 1) {
            int middle = (passing + failing) >>> 1;
            if (holds(scaled, middle)) {
                passing = middle;
            } else {
                failing = middle;
            }
        }
        return failing - 1;
    }

    private void assemble() {
        entries = 0;
        sample.matrix().listNonzeros((i, j, value) -> entries++);
        if (entries > MOST_ENTRIES) {
            throw tooLarge();
        }
        augmented.assign(sink -> sample.matrix().listNonzeros((i, j, value) -> {
            double scaled = value / sample.norm();
            sink.add(Math.min(i, j), Math.max(i, j), i == j ? -2 * scaled : -scaled);
            sink.add(j, size + i, scaled);
        }));
        if (slots.length != augmented.matrix().values.length) {
            order(augmented.matrix().layout);
        }
    }

    private void order(SparseLayout layout) {
        Graph graph = Graph.of(layout);
        EliminationTree tree = new EliminationTree(graph, MinimumDegree.order(graph));
        int[] places = new int[layout.order];
        double work = 0;
        for (int j = 0; j < places.length; j++) {
            places[tree.vertex(j)] = j;
            work += 0.5 * tree.entriesBelow(j) * tree.entriesBelow(j);
        }
        if (work > MOST_WORK) {
            throw tooLarge();
        }
        int[] upper = new int[layout.entryCount()];
        int[] lower = new int[upper.length];
        for (int j = 0; j < places.length; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                upper[slot] = Math.min(places[layout.rows[slot]], places[j]);
                lower[slot] = Math.max(places[layout.rows[slot]], places[j]);
            }
        }
        SparseLayout permuted = SparseLayout.of(layout.order, upper, lower);
        slots = new int[upper.length];
        Arrays.setAll(slots, slot -> permuted.slot(upper[slot], lower[slot]));
        Arrays.setAll(diagonalSlots, j -> permuted.slot(places[j], places[j]));
        ordered.col_idx = permuted.starts;
        ordered.nz_rows = permuted.rows;
        ordered.nz_values = new double[slots.length];
        ordered.nz_length = slots.length;
    }

    private static MemoryLimitException tooLarge() {
        return new MemoryLimitException(
                "the Jacobian is too large for its radius in the 2-norm to be computed",
                "Declare the radius, or choose another norm");
    }

    /** The test on the first {@code active} components. */
    private boolean holds(double radius, int active) {
        SparseMatrix matrix = augmented.matrix();
        for (int slot = 0; slot < slots.length; slot++) {
            ordered.nz_values[slots[slot]] = matrix.values[slot];
        }
        for (int i = 0; i < size; i++) {
            double slack = (rows.slack(i) + columns.slack(i)) / sample.norm();
            ordered.nz_values[diagonalSlots[i]] += i < active ? slack : PINNED;
            ordered.nz_values[diagonalSlots[size + i]] = radius;
        }
        return cholesky.decompose(ordered);
    }
}
