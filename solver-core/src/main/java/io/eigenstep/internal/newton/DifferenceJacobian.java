package io.eigenstep.internal.newton;

import io.eigenstep.internal.backend.Workers;
import io.eigenstep.internal.linalg.DenseMatrix;
import io.eigenstep.internal.linalg.SquareMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.system.RunContext;
import java.util.Arrays;

/** The Jacobian by one-sided differences, a column for each call of f, with the columns dealt to the workers. */
final class DifferenceJacobian {
    private static final double ROUNDING = Math.ulp(1.0);
    private static final double ROOT_ROUNDING = Math.sqrt(ROUNDING);

    /** Rounding in f may put about this much into the weighted norm of hJ (Hindmarsh et al., SUNDIALS, 2005). */
    private static final double ALLOWED_NOISE = 1e-3;

    /** A component below its tolerance is moved by this share of itself: clear of rounding, yet nearly linear. */
    private static final double SMALL_SHARE = 1e-3;

    /** No component is moved by less than this share of its tolerance. */
    private static final double LEAST_SHARE = 1e-6;

    private final RunContext run;
    private final DenseMatrix matrix;
    private final double[][] points;
    private final double[][] columns;
    private final int[] calls;
    private final Workers.Batch sweep;

    // The arguments of the sweep under way.
    private double time;
    private double[] state = {};
    private double[] slope = {};
    private double shareOfTolerance;

    DifferenceJacobian(RunContext run, Workers workers) {
        int parts = Math.min(run.size(), workers.parallelism());
        this.run = run;
        this.matrix = new DenseMatrix(run.size());
        this.points = new double[parts][run.size()];
        this.columns = new double[parts][run.size()];
        this.calls = new int[parts];
        this.sweep = workers.batch(this::sweepPart, 4.0 * run.size() * run.size() / parts);
    }

    SquareMatrix matrix() {
        return matrix;
    }

    /** Fills the matrix at (time, state), where f has the value {@code slope}. */
    void evaluate(double time, double[] state, double[] slope, double stepSize) {
        this.time = time;
        this.state = state;
        this.slope = slope;
        double noise = ROUNDING * stepSize * run.size() * run.norm().of(slope);
        shareOfTolerance = Math.min(1, Math.max(LEAST_SHARE, noise / ALLOWED_NOISE));
        Arrays.fill(calls, 0);
        sweep.run(calls.length);
        for (int count : calls) {
            run.counters().rhsEvaluations += count;
        }
    }

    private void sweepPart(int part) {
        for (int j = part; j < state.length; j += calls.length) {
            double size = Math.abs(state[j]);
            double tolerance = run.norm().tolerance(j);
            double increment = Math.max(
                    Math.max(ROOT_ROUNDING * size, shareOfTolerance * tolerance),
                    SMALL_SHARE * Math.min(size, tolerance));
            // Away from zero first, where roots and logarithms end.
            double outwards = state[j] < 0 ? -increment : increment;
            if (!tryColumn(part, j, outwards) && !tryColumn(part, j, -outwards)) {
                Arrays.fill(columns[part], 0);
            }
            matrix.setColumn(j, columns[part]);
        }
    }

    private boolean tryColumn(int part, int j, double increment) {
        double[] point = points[part];
        double[] column = columns[part];
        Vectors.copy(state, point);
        point[j] += increment;
        calls[part] += run.system().evaluate(time, point, column);
        double reciprocal = 1 / (point[j] - state[j]);
        for (int i = 0; i < column.length; i++) {
            column[i] = (column[i] - slope[i]) * reciprocal;
        }
        return Vectors.firstNonFinite(column) < 0;
    }
}
