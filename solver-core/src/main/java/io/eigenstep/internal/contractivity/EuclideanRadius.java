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
 * Computes the radius of the circle condition in the 2-norm: the smallest ρ with ‖J + ρI‖₂ ≤ ρ. The condition is
 * equivalent to JᵀJ/ρ ≤ −(J + Jᵀ), and hence, by the Schur complement, to the augmented matrix
 *
 * <pre>[ −(J + Jᵀ)   Jᵀ ]
 * [     J      ρI ]</pre>
 *
 * <p>being positive semidefinite. This matrix is as sparse as J. One sparse Cholesky factorization tests one value of
 * ρ, and ρ is found by bisection. Internally, J and ρ are divided by the maximum norm of J.
 */
final class EuclideanRadius {
    /**
     * The search for the smallest ρ with ‖J + ρI‖₂ ≤ ρ takes one sparse Cholesky factorization for each trial value, up
     * to about fifty in all. The search is abandoned as too expensive if one factorization would need more
     * multiplications than this.
     */
    private static final double MAX_WORK = 2e8;

    /**
     * The maximum number of nonzeros in the Jacobian for which the search for the smallest ρ with ‖J + ρI‖₂ ≤ ρ is
     * attempted.
     */
    private static final long MAX_ENTRIES = 1_000_000;

    /**
     * To find the component that violates ‖J + ρI‖₂ ≤ ρ, the Cholesky test of that condition is repeated on the leading
     * components only. This huge value is added to the diagonal entries of the other components, so that they cannot
     * make the test fail.
     */
    private static final double EXCLUDING_DIAGONAL = 1e100;

    private final JacobianSampler sampler;
    private final GershgorinDiscs rows;
    private final GershgorinDiscs columns;
    private final int size;
    /**
     * The upper triangle of the 2n × 2n matrix [−(J + Jᵀ), Jᵀ; J, ρI], which is positive semidefinite if and only if ‖J
     * + ρI‖₂ ≤ ρ. J is divided by its maximum norm. The block ρI is left zero here; each trial radius ρ is written into
     * the permuted copy, {@link #ordered}.
     */
    private final GrowingMatrix augmented;

    private final CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
    /**
     * The upper triangle of the augmented matrix [−(J + Jᵀ), Jᵀ; J, ρI], whose Cholesky factorization tests a trial
     * radius ρ. It is permuted into a fill-reducing order.
     */
    private final DMatrixSparseCSC ordered;

    /**
     * For each row of the matrix {@link #augmented}, the position of its diagonal entry among the values of the
     * permuted copy, {@link #ordered}.
     */
    private final int[] diagonalSlots;
    /**
     * For each stored entry of the matrix {@link #augmented}, its position among the values of the permuted copy,
     * {@link #ordered}.
     */
    private int[] slots = {};

    private long entries;
    /**
     * The smallest ρ with ‖J + ρI‖₂ ≤ ρ from the last successful search, divided by the maximum norm of that J. The
     * next search starts from this value.
     */
    private double lastRadius = 1;

    /**
     * Creates a search for the smallest ρ with ‖J + ρI‖₂ ≤ ρ, on the Jacobians of the given sampler. The Gershgorin
     * discs of the rows and columns supply the error tolerances, so the caller must update both for the current
     * Jacobian before each search.
     */
    EuclideanRadius(JacobianSampler sampler, GershgorinDiscs rows, GershgorinDiscs columns) {
        this.sampler = sampler;
        this.rows = rows;
        this.columns = columns;
        this.size = sampler.state().length;
        this.augmented = new GrowingMatrix(SparseLayout.diagonal(2 * size));
        this.ordered = new DMatrixSparseCSC(2 * size, 2 * size);
        this.diagonalSlots = new int[2 * size];
    }

    /**
     * Returns the smallest ρ with ‖J + ρI‖₂ ≤ ρ, or infinity if there is none. The result is an upper bound, with a
     * relative excess of at most 1.5 times {@code precision}.
     *
     * @throws MemoryLimitException if the Jacobian has too many nonzeros, or the factorizations would be too expensive
     */
    double radius(double precision) {
        if (sampler.norm() == 0) {
            return 0;
        }
        assemble();
        double low = Math.min(lastRadius, maxRadius());
        double high = low;
        // Bracket the radius by widening an interval around the previous result, which is usually still correct.
        double factor = 1 + precision;
        if (holds(high, size)) {
            for (low = high / factor; holds(low, size); low = high / factor) {
                high = low;
                factor = widened(factor);
            }
        } else if (holds(maxRadius(), size)) {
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
        lastRadius = high;
        return high * sampler.norm();
    }

    private static double widened(double factor) {
        return Math.min(1 + 30 * (factor - 1), 30);
    }

    /**
     * Returns the largest ρ/‖J‖ for which ‖J + ρI‖₂ ≤ ρ is tested. At a larger ρ, the tolerance for errors in J would
     * let even a pure rotation pass the test, although it satisfies the inequality for no ρ.
     */
    private double maxRadius() {
        return 1 / Math.sqrt(rows.relativeSlack());
    }

    /**
     * Returns the smallest index i for which the condition ‖J + ρI‖₂ ≤ ρ fails on the components 0 to i alone, with ρ =
     * {@code radius}. The caller must have found that the condition fails on all components together.
     */
    int firstFailingRow(double radius) {
        double scaled = Math.min(radius / sampler.norm(), maxRadius());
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
        sampler.matrix().listNonzeros((i, j, value) -> entries++);
        if (entries > MAX_ENTRIES) {
            throw tooLarge();
        }
        augmented.assign(sink -> sampler.matrix().listNonzeros((i, j, value) -> {
            double scaled = value / sampler.norm();
            sink.add(Math.min(i, j), Math.max(i, j), i == j ? -2 * scaled : -scaled);
            sink.add(j, size + i, scaled);
        }));
        if (slots.length != augmented.matrix().values.length) {
            order(augmented.matrix().layout);
        }
    }

    /**
     * Computes a minimum degree ordering for the Cholesky factorization of the matrix {@link #augmented}, and the
     * positions of its entries in the permuted copy, {@link #ordered}.
     */
    private void order(SparseLayout layout) {
        Graph graph = Graph.of(layout);
        EliminationTree tree = new EliminationTree(graph, MinimumDegree.order(graph, sampler::checkCancellation));
        int[] positions = new int[layout.order];
        double work = 0;
        for (int j = 0; j < positions.length; j++) {
            positions[tree.vertex(j)] = j;
            work += 0.5 * tree.entriesBelow(j) * tree.entriesBelow(j);
        }
        if (work > MAX_WORK) {
            throw tooLarge();
        }
        int[] upper = new int[layout.entryCount()];
        int[] lower = new int[upper.length];
        for (int j = 0; j < positions.length; j++) {
            for (int slot = layout.starts[j]; slot < layout.starts[j + 1]; slot++) {
                upper[slot] = Math.min(positions[layout.rows[slot]], positions[j]);
                lower[slot] = Math.max(positions[layout.rows[slot]], positions[j]);
            }
        }
        SparseLayout permuted = SparseLayout.of(layout.order, upper, lower);
        slots = new int[upper.length];
        Arrays.setAll(slots, slot -> permuted.slot(upper[slot], lower[slot]));
        Arrays.setAll(diagonalSlots, j -> permuted.slot(positions[j], positions[j]));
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

    /**
     * Returns true if the circle condition ‖J + ρI‖₂ ≤ ρ, restricted to the first {@code active} components, holds
     * within the error of the Jacobian.
     *
     * @param radius the ρ to test, divided by ‖J‖
     */
    private boolean holds(double radius, int active) {
        sampler.checkCancellation();
        SparseMatrix matrix = augmented.matrix();
        for (int slot = 0; slot < slots.length; slot++) {
            ordered.nz_values[slots[slot]] = matrix.values[slot];
        }
        for (int i = 0; i < size; i++) {
            double slack = (rows.slack(i) + columns.slack(i)) / sampler.norm();
            ordered.nz_values[diagonalSlots[i]] += i < active ? slack : EXCLUDING_DIAGONAL;
            ordered.nz_values[diagonalSlots[size + i]] = radius;
        }
        return cholesky.decompose(ordered);
    }
}
