package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sparse LU that is fast where it can be and safe always. The {@link MultifrontalLu} is tried first. If one of its
 * fronts lacks a pivot, or its entries grow and a trial solve shows the harm, the matrix goes to the {@link
 * PivotingLu}.
 */
public final class SparseLu implements SparseFactors {
    /** Multipliers up to this size are those that threshold pivoting would allow too. */
    private static final double HARMLESS_MULTIPLIER = 1 / PivotingLu.THRESHOLD;

    /** Larger ones often come from the units of the rows alone, and then leave a backward error below this. */
    private static final double HARMLESS_ERROR = 1e-13;

    private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

    private final int[] ordering;
    private final long mostEntries;
    private final MultifrontalLu fronts;
    private final double[] given;
    private final double[] solution;
    private final double[] product;
    private final double[] magnitude;
    private @Nullable PivotingLu pivoting;
    private SparseFactors current;

    /**
     * Makes room for the multifrontal factors, whose work the workers will share.
     *
     * @param spareBytes what free pivoting may take besides; a matrix that needs more counts as singular
     */
    public SparseLu(AssemblyTree tree, double spareBytes, Workers workers) {
        int order = tree.ordering.length;
        this.ordering = tree.ordering;
        this.mostEntries = (long) (spareBytes / (Double.BYTES + Integer.BYTES));
        this.fronts = new MultifrontalLu(tree, workers);
        this.current = fronts;
        this.given = new double[order];
        this.solution = new double[order];
        this.product = new double[order];
        this.magnitude = new double[order];
    }

    @Override
    public boolean factor(SparseMatrix matrix) {
        current = fronts;
        if (fronts.factor(matrix) && (fronts.largestMultiplier() <= HARMLESS_MULTIPLIER || solvesWell(matrix))) {
            return true;
        }
        if (pivoting == null) {
            pivoting = new PivotingLu(ordering, mostEntries);
        }
        current = pivoting;
        return pivoting.factor(matrix);
    }

    /** Whether the last factorization had to pivot outside the fronts. */
    boolean pivotsFreely() {
        return current != fronts;
    }

    /**
     * The backward error of Oettli and Prager, which the scales of the rows do not affect, for one irregular vector.
     */
    private boolean solvesWell(SparseMatrix matrix) {
        Arrays.fill(solution, 1);
        matrix.multiply(solution, product, magnitude);
        for (int i = 0; i < given.length; i++) {
            given[i] = magnitude[i] * (1 + i * GOLDEN_RATIO % 1);
            solution[i] = given[i];
        }
        fronts.solve(solution);
        matrix.multiply(solution, product, magnitude);
        for (int i = 0; i < given.length; i++) {
            if (!(Math.abs(given[i] - product[i]) <= HARMLESS_ERROR * (magnitude[i] + given[i]))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void solve(double[] b) {
        current.solve(b);
    }
}
