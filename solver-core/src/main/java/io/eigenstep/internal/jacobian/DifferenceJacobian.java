package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.CompressedLists;
import io.eigenstep.internal.linalg.Permutations;
import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.graph.Colouring;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;

/**
 * Computes a finite-difference Jacobian, by one-sided differences, or by central differences if the {@link BasePoint}
 * specifies a central increment.
 *
 * <p>One perturbation of the state yields one column of a dense matrix, or all columns of one colour (columns that
 * share no row) of a sparse matrix. The evaluations of f are distributed over the worker threads.
 */
final class DifferenceJacobian {
    private static final double ROUNDING = Math.ulp(1.0);
    private static final double ROOT_ROUNDING = Math.sqrt(ROUNDING);

    /**
     * The approximate error that roundoff in f may contribute to the weighted norm of hJ. It sets a lower bound on the
     * finite-difference increments (Hindmarsh et al., SUNDIALS, 2005).
     */
    private static final double ALLOWED_NOISE = 1e-3;

    /**
     * The minimum increment of a component below its error tolerance, as a fraction of that component: well above
     * roundoff error, yet small enough for f to be nearly linear.
     */
    private static final double SMALL_SHARE = 1e-3;

    /**
     * The minimum increment of a component, as a fraction of its error tolerance. A nonzero component that is even
     * smaller is perturbed by its own magnitude instead; see {@link #LEAST_SHARE_OF_TRACE}.
     */
    private static final double LEAST_SHARE = 1e-6;

    /**
     * The minimum increment of a tiny nonzero component, as a fraction of its error tolerance. Down to this limit such
     * a component is perturbed by its own magnitude, since a larger increment would overestimate the derivative of a
     * term that is quadratic in it.
     */
    private static final double LEAST_SHARE_OF_TRACE = 1e-8;

    private final RunContext run;
    private final BasePoint base;
    private final SquareMatrix matrix;
    private final CompressedLists colours;
    private final boolean[] filled;
    private final double[][] points;
    private final double[][] changes;
    private final double[][] lowerSlopes;
    private final int[] calls;
    private final Workers.Batch sweep;
    /** The minimum increment that roundoff error in f requires, as a fraction of each component's error tolerance. */
    private double shareOfTolerance;

    DifferenceJacobian(RunContext run, BasePoint base, SquareMatrix matrix, Workers workers) {
        int size = run.size();
        this.run = run;
        this.base = base;
        this.matrix = matrix;
        this.colours = matrix instanceof SparseMatrix sparse
                ? Colouring.of(sparse.layout.columns(), size)
                : CompressedLists.byKey(Permutations.identity(size), size);
        int parts = Math.min(colours.count(), workers.parallelism());
        this.filled = new boolean[size];
        this.points = new double[parts][size];
        this.changes = new double[parts][size];
        this.lowerSlopes = new double[base.centralIncrement > 0 ? parts : 0][size];
        this.calls = new int[parts];
        this.sweep = workers.batch(this::sweepPart, 4.0 * size * colours.count() / parts);
    }

    SquareMatrix matrix() {
        return matrix;
    }

    /** Fills the matrix with the finite-difference Jacobian at the base point. */
    void evaluate() {
        double noise = ROUNDING * base.stepSize * run.size() * run.norm().of(base.slope);
        // The terms of an algebraic equation cancel, so its value does not indicate its roundoff error. With a mass
        // matrix, the increment is therefore at least the full tolerance.
        shareOfTolerance = run.system().mass() != null ? 1 : Math.min(1, noise / ALLOWED_NOISE);
        Arrays.fill(calls, 0);
        Arrays.fill(filled, false);
        sweep.run(calls.length);
        for (int count : calls) {
            run.counters().rhsEvaluations += count;
        }
    }

    private void sweepPart(int part) {
        for (int colour = part; colour < colours.count(); colour += calls.length) {
            if (base.centralIncrement > 0 && tryCentral(part, colour)) {
                continue;
            }
            // Perturb away from zero first, because square roots and logarithms are undefined beyond zero. A column
            // that is not finite in either direction is left zero.
            if (!tryColour(part, colour, 1)) {
                tryColour(part, colour, -1);
            }
        }
    }

    /** Fills the columns of one colour by central differences, and returns whether all of them are finite. */
    private boolean tryCentral(int part, int colour) {
        evaluateMoved(part, colour, base.centralIncrement, changes[part]);
        evaluateMoved(part, colour, -base.centralIncrement, lowerSlopes[part]);
        for (int i = 0; i < base.bends.length; i++) {
            double bend = Math.abs((changes[part][i] - base.slope[i]) + (lowerSlopes[part][i] - base.slope[i]));
            base.bends[i] =
                    Double.isFinite(bend) ? Math.max(base.bends[i], bend / (2 * base.centralIncrement)) : base.bends[i];
        }
        Vectors.addScaled(-1, lowerSlopes[part], changes[part]);
        boolean finite = true;
        for (int k = colours.starts[colour]; k < colours.starts[colour + 1]; k++) {
            int j = colours.items[k];
            double length = base.state[j] + base.centralIncrement - points[part][j];
            filled[j] = matrix.setColumn(j, 1 / length, changes[part]);
            finite &= filled[j];
        }
        return finite;
    }

    private void evaluateMoved(int part, int colour, double move, double[] slope) {
        Vectors.copy(base.state, points[part]);
        for (int k = colours.starts[colour]; k < colours.starts[colour + 1]; k++) {
            points[part][colours.items[k]] += move;
        }
        calls[part] += run.system().evaluate(base.time, points[part], slope);
    }

    /**
     * Computes one-sided differences for the columns of one colour that are not yet filled.
     *
     * @param sign 1 to perturb away from zero, −1 to perturb in the opposite direction
     * @return true if all columns of the colour are now filled with finite values
     */
    private boolean tryColour(int part, int colour, int sign) {
        double[] state = base.state;
        double[] point = points[part];
        double[] change = changes[part];
        Vectors.copy(state, point);
        for (int k = colours.starts[colour]; k < colours.starts[colour + 1]; k++) {
            int j = colours.items[k];
            point[j] += filled[j] ? 0 : (state[j] < 0 ? -sign : sign) * increment(j);
        }
        calls[part] += run.system().evaluate(base.time, point, change);
        Vectors.addScaled(-1, base.slope, change);
        boolean finite = true;
        for (int k = colours.starts[colour]; k < colours.starts[colour + 1]; k++) {
            int j = colours.items[k];
            filled[j] = filled[j] || matrix.setColumn(j, 1 / (point[j] - state[j]), change);
            finite &= filled[j];
        }
        return finite;
    }

    private double increment(int j) {
        if (base.centralIncrement > 0) {
            return base.centralIncrement;
        }
        double size = Math.abs(base.state[j]);
        double tolerance = run.norm().tolerance(j);
        double least = size == 0 || size > LEAST_SHARE * tolerance
                ? LEAST_SHARE * tolerance
                : Math.max(size, LEAST_SHARE_OF_TRACE * tolerance);
        return Math.max(
                Math.max(ROOT_ROUNDING * size, shareOfTolerance * tolerance),
                Math.max(least, SMALL_SHARE * Math.min(size, tolerance)));
    }
}
