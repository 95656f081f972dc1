package io.eigenstep.internal.linalg.sparse;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.sparse.DelayedPivots.Outcome;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The general sparse LU solver: a {@link MultifrontalLu} whose structure adapts to the matrix. The multifrontal
 * factorization restricts pivoting, and fails if it finds no usable pivot, or if L has large entries and a trial solve
 * shows a large backward error. The following remedies are then tried in turn. The first three stay in effect for later
 * matrices, which are usually factorized at the first attempt.
 *
 * <ol>
 * <li>The rows are equilibrated ({@link ScaledMatrix}).
 * <li>Unknowns without a stable pivot are eliminated later ({@link DelayedPivots}), which suits saddle-point matrices.
 * <li>Large entries are permuted onto the diagonal ({@link WeightedMatching}), and a new ordering is computed.
 * <li>The matrix is factorized by the much slower {@link PivotingLu}.
 * </ol>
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

    /**
     * The factor by which delayed pivots may increase the estimated work of a factorization. Beyond it, the rows are
     * matched to the columns and a new ordering is computed.
     */
    private static final double MAX_WORK_GROWTH = 3;

    /**
     * The factor by which delayed pivots may increase the estimated work of a factorization just after a matching.
     * Beyond it, {@link PivotingLu} is likely to be faster.
     */
    private static final double MAX_WORK_GROWTH_AFTER_MATCHING = 50;

    /** The bytes per matrix entry for the scaled copy of the matrix, its permuted pattern and its adjacency graph. */
    public static final double COPY_BYTES_PER_ENTRY = 28;

    private final Workers workers;
    private final double spareBytes;

    /**
     * The memory, in bytes, for the multifrontal LU and the scaled matrix: the initial estimate plus the spare memory.
     */
    private final double maxBytes;

    private final double[] rightHandSide;
    private final double[] solution;
    private final double[] product;
    private final double[] magnitude;

    private AssemblyTree tree;

    /** The limit, in memory-bound operations, up to which delayed pivots may increase the work of a factorization. */
    private double maxWork;

    /** The matrix that the multifrontal LU factorizes, or null while the rows are neither scaled nor permuted. */
    private @Nullable ScaledMatrix scaled;

    /** The factors for the current {@link #tree}, or null if their memory has been released. */
    private @Nullable MultifrontalLu multifrontal;

    /** The fallback solver, or null if it has not been needed. Once it exists, the tree is no longer adapted. */
    private @Nullable PivotingLu pivoting;

    private boolean usesFallback;

    /** Creates a solver that starts with the rows in their given order; see the other constructor. */
    public SparseLu(AssemblyTree tree, double spareBytes, Workers workers) {
        this(tree, null, spareBytes, workers);
    }

    /**
     * Allocates the multifrontal factors for the given symbolic analysis. The factorization and the solves run in
     * parallel on {@code workers}.
     *
     * @param permutation the row permutation whose pattern {@code tree} was built for, or null if there is none
     * @param spareBytes the memory, in bytes, that pivoting may use beyond the estimate for {@code tree} and the
     *     permuted copy of the matrix; if a matrix needs more, {@link #factor} returns false as for a singular matrix
     */
    public SparseLu(AssemblyTree tree, @Nullable RowPermutation permutation, double spareBytes, Workers workers) {
        int order = tree.ordering.length;
        this.workers = workers;
        this.spareBytes = spareBytes;
        double copyBytes = permutation == null ? 0 : COPY_BYTES_PER_ENTRY * permutation.slots.length;
        this.maxBytes = tree.cost.bytes() + copyBytes + spareBytes;
        this.tree = tree;
        this.maxWork = MAX_WORK_GROWTH * tree.cost.factor();
        this.scaled = permutation == null ? null : new ScaledMatrix(permutation);
        this.multifrontal = new MultifrontalLu(tree, workers);
        this.rightHandSide = new double[order];
        this.solution = new double[order];
        this.product = new double[order];
        this.magnitude = new double[order];
    }

    @Override
    public boolean factor(SparseMatrix matrix) {
        usesFallback = false;
        if (scaled == null && factorStably(matrix)) {
            return true;
        }
        ScaledMatrix copy = scaled != null ? scaled : new ScaledMatrix(RowPermutation.identity(matrix.layout));
        if (!copy.assign(matrix)) {
            return false;
        }
        scaled = copy;
        Outcome outcome = copy.canHold(matrix) ? factorWithDelays(matrix, maxWork) : Outcome.TOO_COSTLY;
        if (outcome == Outcome.TOO_COSTLY && pivoting == null) {
            outcome = factorAfterMatching(matrix);
        }
        if (outcome != Outcome.TOO_COSTLY) {
            return outcome == Outcome.STABLE;
        }
        if (pivoting == null) {
            double unused = Math.min(spareBytes, maxBytes - tree.cost.bytes());
            pivoting = new PivotingLu(tree.ordering, (long) (unused / (Double.BYTES + Integer.BYTES)), workers);
        }
        usesFallback = true;
        return pivoting.factor(matrix);
    }

    /** Factorizes the matrix with the current tree, and returns true if the factors exist and are accurate. */
    private boolean factorStably(SparseMatrix matrix) {
        if (multifrontal == null) {
            multifrontal = new MultifrontalLu(tree, workers);
        }
        MultifrontalLu lu = multifrontal;
        return lu.factor(matrix)
                && (lu.largestMultiplier() <= MAX_SAFE_MULTIPLIER || hasSmallBackwardError(lu, matrix));
    }

    /**
     * Factorizes the scaled matrix with the current tree or, if that is unstable, with a new tree in which the unstable
     * pivots are delayed.
     *
     * @param workLimit the limit on the estimated work of one factorization with the new tree
     */
    private Outcome factorWithDelays(SparseMatrix original, double workLimit) {
        if (factorStably(Objects.requireNonNull(scaled).matrix)) {
            return Outcome.STABLE;
        }
        if (pivoting != null) {
            return Outcome.TOO_COSTLY;
        }
        Outcome outcome = delayPivots(original, workLimit);
        return outcome == Outcome.STABLE && !factorStably(scaled.matrix) ? Outcome.TOO_COSTLY : outcome;
    }

    /** Releases the factors, and replaces the tree by one with delayed pivots if that stays within the limits. */
    private Outcome delayPivots(SparseMatrix original, double workLimit) {
        multifrontal = null;
        ScaledMatrix copy = Objects.requireNonNull(scaled);
        DelayedPivots trial = new DelayedPivots(tree, copy.matrix.values, workers);
        Outcome outcome = trial.run(workLimit, availableBytes(original.layout));
        if (outcome != Outcome.STABLE) {
            return outcome;
        }
        boolean fits = adopt(original, copy.permutation.followedBy(trial.newRowIndices()), trial::supernodes);
        return fits ? Outcome.STABLE : Outcome.TOO_COSTLY;
    }

    /** Matches the rows of the original matrix to its columns, computes a new ordering, and factorizes the matrix. */
    private Outcome factorAfterMatching(SparseMatrix original) {
        multifrontal = null;
        if (!adopt(original, RowPermutation.byMatching(original, workers), graph -> Supernodes.of(graph, workers))) {
            return Outcome.TOO_COSTLY;
        }
        Outcome outcome = factorWithDelays(original, MAX_WORK_GROWTH_AFTER_MATCHING * tree.cost.factor());
        maxWork = MAX_WORK_GROWTH * tree.cost.factor();
        return outcome;
    }

    /**
     * Replaces the tree and the scaled matrix by those for a new row permutation.
     *
     * @param analysis computes the supernodes from the graph of the permuted matrix
     * @return true on success; false, with nothing replaced, if the factors would not fit in memory
     */
    private boolean adopt(SparseMatrix original, RowPermutation permutation, Function<Graph, Supernodes> analysis) {
        Graph graph = Graph.of(permutation.layout);
        Supernodes supernodes = analysis.apply(graph);
        if (supernodes.cost().bytes() > availableBytes(original.layout)) {
            return false;
        }
        tree = new AssemblyTree(permutation.layout, graph, supernodes, workers);
        scaled = new ScaledMatrix(permutation);
        return scaled.assign(original);
    }

    private double availableBytes(SparseLayout layout) {
        return maxBytes - COPY_BYTES_PER_ENTRY * layout.entryCount();
    }

    /**
     * Returns true if the last factorization fell back to {@link PivotingLu}, and false if the multifrontal factors
     * were accepted.
     */
    boolean usesFallback() {
        return usesFallback;
    }

    /** Returns the assembly tree in use, which differs from the initial one if it has been adapted to a matrix. */
    AssemblyTree tree() {
        return tree;
    }

    /**
     * Solves one trial system with the multifrontal factors and an irregular right-hand side, and returns true if the
     * componentwise backward error (Oettli and Prager) is at most {@link #MAX_BACKWARD_ERROR}. This error measure is
     * invariant under row scaling.
     */
    private boolean hasSmallBackwardError(MultifrontalLu lu, SparseMatrix matrix) {
        Arrays.fill(solution, 1);
        matrix.multiply(solution, product, magnitude);
        for (int i = 0; i < rightHandSide.length; i++) {
            rightHandSide[i] = magnitude[i] * (1 + i * GOLDEN_RATIO % 1);
            solution[i] = rightHandSide[i];
        }
        lu.solve(solution);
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
        if (usesFallback) {
            Objects.requireNonNull(pivoting).solve(b);
            return;
        }
        if (scaled != null) {
            scaled.transform(b);
        }
        Objects.requireNonNull(multifrontal).solve(b);
    }
}
