package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The general sparse LU solver: a fast multifrontal factorization with a stable fallback. {@link MultifrontalLu}, whose
 * pivoting is restricted, is tried first. The matrix is factorized again by {@link PivotingLu} if that attempt finds no
 * usable pivot or is unstable. It counts as unstable if L has large entries and a trial solve shows a large backward
 * error.
 */
public final class SparseLu implements SparseFactors {
    /**
     * The multifrontal LU restricts pivoting, so the entries of L (the multipliers) can be large. If none exceeds this
     * magnitude, the factors are accepted at once; otherwise their accuracy is checked by a trial solve. Threshold
     * pivoting in {@link PivotingLu} would allow multipliers up to the same magnitude.
     */
    private static final double MAX_SAFE_MULTIPLIER = 1 / PivotingLu.THRESHOLD;

    /**
     * Multifrontal factors with an entry of L above {@link #MAX_SAFE_MULTIPLIER} in magnitude are checked by solving
     * one trial system. They are accepted if the componentwise backward error of that solve is at most this value.
     * Large entries often result only from the scaling of the rows, and the error then stays below this limit.
     */
    private static final double MAX_BACKWARD_ERROR = 1e-13;

    /**
     * If L has large entries, the accuracy of the factors is checked by solving a trial system. The fractional parts of
     * the multiples of this irrational number make the right-hand side of that system irregular but reproducible.
     */
    private static final double GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

    private final int[] ordering;
    private final long maxEntries;
    private final Workers workers;
    private final MultifrontalLu multifrontal;
    private final double[] rightHandSide;
    private final double[] solution;
    private final double[] product;
    private final double[] magnitude;
    private @Nullable PivotingLu pivoting;
    private SparseFactors current;

    /**
     * Allocates the multifrontal factors for the given symbolic analysis. The factorization and the solves run in
     * parallel on {@code workers}.
     *
     * @param spareBytes the additional memory, in bytes, that the fallback {@link PivotingLu} may use for its factors;
     *     if a matrix needs more, {@link #factor} returns false as for a singular matrix
     */
    public SparseLu(AssemblyTree tree, double spareBytes, Workers workers) {
        int order = tree.ordering.length;
        this.ordering = tree.ordering;
        this.maxEntries = (long) (spareBytes / (Double.BYTES + Integer.BYTES));
        this.workers = workers;
        this.multifrontal = new MultifrontalLu(tree, workers);
        this.current = multifrontal;
        this.rightHandSide = new double[order];
        this.solution = new double[order];
        this.product = new double[order];
        this.magnitude = new double[order];
    }

    @Override
    public boolean factor(SparseMatrix matrix) {
        current = multifrontal;
        if (multifrontal.factor(matrix)
                && (multifrontal.largestMultiplier() <= MAX_SAFE_MULTIPLIER || hasSmallBackwardError(matrix))) {
            return true;
        }
        if (pivoting == null) {
            pivoting = new PivotingLu(ordering, maxEntries, workers);
        }
        current = pivoting;
        return pivoting.factor(matrix);
    }

    /**
     * Returns true if the last factorization fell back to {@link PivotingLu}, and false if the multifrontal factors
     * were accepted.
     */
    boolean usesFallback() {
        return current != multifrontal;
    }

    /**
     * Solves one trial system with the multifrontal factors and an irregular right-hand side, and returns true if the
     * componentwise backward error (Oettli and Prager) is at most {@link #MAX_BACKWARD_ERROR}. This error measure is
     * invariant under row scaling.
     */
    private boolean hasSmallBackwardError(SparseMatrix matrix) {
        Arrays.fill(solution, 1);
        matrix.multiply(solution, product, magnitude);
        for (int i = 0; i < rightHandSide.length; i++) {
            rightHandSide[i] = magnitude[i] * (1 + i * GOLDEN_RATIO % 1);
            solution[i] = rightHandSide[i];
        }
        multifrontal.solve(solution);
        matrix.multiply(solution, product, magnitude);
        for (int i = 0; i < rightHandSide.length; i++) {
            if (!(Math.abs(rightHandSide[i] - product[i]) <= MAX_BACKWARD_ERROR * (magnitude[i] + rightHandSide[i]))) {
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
