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
    private static final double EPSILON = Math.ulp(1.0);
    private static final double SQRT_EPSILON = Math.sqrt(EPSILON);

    /**
     * The approximate error that roundoff in f may contribute to the weighted norm of hJ. That error grows as the
     * finite-difference increments shrink, so this limit sets a lower bound on them (Hindmarsh et al., SUNDIALS, 2005).
     */
    private static final double ALLOWED_NOISE = 1e-3;

    /**
     * A lower bound on the one-sided finite-difference increment of a component, as a fraction of its magnitude or its
     * error tolerance, whichever is smaller. For a component below its tolerance, this is well above roundoff error,
     * yet small enough for f to be nearly linear.
     */
    private static final double SMALL_COMPONENT_FRACTION = 1e-3;

    /**
     * A lower bound on the one-sided finite-difference increment of a component, as a fraction of its error tolerance.
     * For a nonzero component whose magnitude is below this bound, {@link #MIN_TINY_COMPONENT_FRACTION} applies
     * instead.
     */
    private static final double MIN_TOLERANCE_FRACTION = 1e-6;

    /**
     * The smallest one-sided finite-difference increment of any component, as a fraction of its error tolerance.
     *
     * <p>A nonzero component below {@link #MIN_TOLERANCE_FRACTION} of its tolerance is perturbed by its own magnitude,
     * down to this limit, unless roundoff error in f requires more. A larger increment would overestimate the
     * derivative of a term that is quadratic in the component.
     */
    private static final double MIN_TINY_COMPONENT_FRACTION = 1e-8;

    private final RunContext run;
    private final BasePoint base;
    private final SquareMatrix matrix;
    private final CompressedLists colours;
    /** For each column of the Jacobian, whether the current evaluation has already filled it with finite values. */
    private final boolean[] filled;

    private final double[][] points;
    private final double[][] changes;
    private final double[][] backwardRhs;
    private final int[] calls;
    private final Workers.Batch sweep;
    /**
     * The minimum one-sided increment that roundoff error in f requires, as a fraction of each component's error
     * tolerance. It is at most 1, and exactly 1 with a mass matrix.
     */
    private double toleranceFraction;

    DifferenceJacobian(RunContext run, BasePoint base, SquareMatrix matrix, Workers workers) {
        int size = run.size();
        this.run = run;
        this.base = base;
        this.matrix = matrix;
        this.colours = matrix instanceof SparseMatrix sparse
                ? Colouring.of(sparse.layout.columns(), size, run::checkCancellation)
                : CompressedLists.byKey(Permutations.identity(size), size);
        int parts = Math.min(colours.count(), workers.parallelism());
        this.filled = new boolean[size];
        this.points = new double[parts][size];
        this.changes = new double[parts][size];
        this.backwardRhs = new double[base.centralIncrement > 0 ? parts : 0][size];
        this.calls = new int[parts];
        this.sweep = workers.batch(this::sweepPart, 4.0 * size * colours.count() / parts);
    }

    SquareMatrix matrix() {
        return matrix;
    }

    /** Fills the matrix with the finite-difference Jacobian at the time and state held by the {@link BasePoint}. */
    void evaluate() {
        double noise = EPSILON * base.stepSize * run.size() * run.norm().of(base.rhs);
        // The terms of an algebraic equation cancel, so its value does not indicate its roundoff error. With a mass
        // matrix, the increment is therefore at least the full tolerance.
        toleranceFraction = run.system().mass() != null ? 1 : Math.min(1, noise / ALLOWED_NOISE);
        Arrays.fill(calls, 0);
        Arrays.fill(filled, false);
        sweep.run(calls.length);
        for (int count : calls) {
            run.counters().rhsEvaluations += count;
        }
    }

    private void sweepPart(int part) {
        for (int colour = part; colour < colours.count(); colour += calls.length) {
            run.checkCancellation();
            if (base.centralIncrement > 0 && tryCentral(part, colour)) {
                continue;
            }
            // Perturb away from zero first, because square roots and logarithms are undefined beyond zero. Columns that
            // are not finite are retried in the opposite direction, and are left zero if that fails too.
            if (!tryColour(part, colour, 1)) {
                tryColour(part, colour, -1);
            }
        }
    }

    /**
     * Fills the columns of one colour (a group of columns that share no row) by central differences, and returns
     * whether all of them are finite.
     */
    private boolean tryCentral(int part, int colour) {
        evaluatePerturbed(part, colour, base.centralIncrement, changes[part]);
        evaluatePerturbed(part, colour, -base.centralIncrement, backwardRhs[part]);
        for (int i = 0; i < base.nonlinearity.length; i++) {
            double nonlinearity = Math.abs((changes[part][i] - base.rhs[i]) + (backwardRhs[part][i] - base.rhs[i]));
            base.nonlinearity[i] = Double.isFinite(nonlinearity)
                    ? Math.max(base.nonlinearity[i], nonlinearity / (2 * base.centralIncrement))
                    : base.nonlinearity[i];
        }
        Vectors.addScaled(-1, backwardRhs[part], changes[part]);
        boolean finite = true;
        for (int k = colours.starts[colour]; k < colours.starts[colour + 1]; k++) {
            int j = colours.items[k];
            double length = base.state[j] + base.centralIncrement - points[part][j];
            filled[j] = matrix.setColumn(j, 1 / length, changes[part]);
            finite &= filled[j];
        }
        return finite;
    }

    private void evaluatePerturbed(int part, int colour, double perturbation, double[] rhs) {
        Vectors.copy(base.state, points[part]);
        for (int k = colours.starts[colour]; k < colours.starts[colour + 1]; k++) {
            points[part][colours.items[k]] += perturbation;
        }
        calls[part] += run.system().evaluate(base.time, points[part], rhs);
    }

    /**
     * Computes one-sided differences for the unfilled columns of one colour (a group of columns that share no row).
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
        Vectors.addScaled(-1, base.rhs, change);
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
        double minIncrement = size == 0 || size > MIN_TOLERANCE_FRACTION * tolerance
                ? MIN_TOLERANCE_FRACTION * tolerance
                : Math.max(size, MIN_TINY_COMPONENT_FRACTION * tolerance);
        return Math.max(
                Math.max(SQRT_EPSILON * size, toleranceFraction * tolerance),
                Math.max(minIncrement, SMALL_COMPONENT_FRACTION * Math.min(size, tolerance)));
    }
}
