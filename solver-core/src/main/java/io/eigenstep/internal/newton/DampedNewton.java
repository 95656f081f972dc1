package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.krylov.Gmres;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;

/**
 * The last resort for stage equations whose step cannot be shortened. Where the stages lie far apart, no single
 * Jacobian serves them all, and the simplified iteration diverges. This is Newton's method proper, with a line search.
 *
 * <p>It seeks a zero of U(E), the simplified iteration's update. U′ is near −I, so GMRES on differences of U finds the
 * direction, and the blocks remain the only matrices. Vectors hold the stages one after another.
 */
final class DampedNewton implements Gmres.Operator {
    private static final int MOST_STEPS = 200;
    private static final int MOST_HALVINGS = 30;
    /** The share of U that the direction may leave. */
    private static final double FORCING = 1e-3;
    /** The length of a difference over that of the stages, near the root of the rounding. */
    private static final double DIFFERENCE = 1e-7;

    /** Within this share of the stages, rounding may keep a step from lowering U. */
    private static final double ROUNDING = 1e-11;

    private final RunContext run;
    private final Stages stages;
    private final NewtonIteration simplified;
    private final int size;
    private final Gmres gmres;
    private final double[] weights;
    private final double[] corrections;
    private final double[] update;
    private final double[] direction;
    private final double[] point;
    private final double[] updateAtPoint;
    private double difference;

    DampedNewton(RunContext run, Stages stages, int stageCount, NewtonIteration simplified) {
        int length = stageCount * run.size();
        this.run = run;
        this.stages = stages;
        this.simplified = simplified;
        this.size = run.size();
        this.gmres = new Gmres(length);
        this.weights = new double[length];
        this.corrections = new double[length];
        this.update = new double[length];
        this.direction = new double[length];
        this.point = new double[length];
        this.updateAtPoint = new double[length];
    }

    /** Leaves the solution in the stages, or returns false. */
    boolean solve() {
        Arrays.setAll(weights, k -> run.norm().weights()[k % size]);
        Arrays.fill(corrections, 0);
        for (int step = 0; step < MOST_STEPS; step++) {
            place(corrections);
            if (!simplified.renew() || !updateAt(corrections, update)) {
                return false;
            }
            Arrays.setAll(point, k -> stages.points[k / size][k % size]);
            double scale = norm(point);
            difference = DIFFERENCE * Math.max(1, scale);
            Vectors.copy(update, direction);
            if (!gmres.solve(this, direction, weights, FORCING * norm(update))) {
                return false;
            }
            if (ConvergenceMonitor.isWithinTolerance(norm(direction)) || !searchLine()) {
                Vectors.addScaled(1, direction, corrections);
                place(corrections);
                return ConvergenceMonitor.isWithinTolerance(norm(direction)) || norm(direction) <= ROUNDING * scale;
            }
        }
        return false;
    }

    private boolean searchLine() {
        double share = 1;
        for (int halving = 0; halving < MOST_HALVINGS; halving++, share /= 2) {
            if (updateAlong(share, direction) && norm(updateAtPoint) < (1 - share / 4) * norm(update)) {
                Vectors.copy(point, corrections);
                return true;
            }
        }
        return false;
    }

    /** −U′v. */
    @Override
    public void multiply(double[] v, double[] product) {
        double share = difference / norm(v);
        boolean defined = updateAlong(share, v);
        Arrays.setAll(product, k -> defined ? (update[k] - updateAtPoint[k]) / share : Double.NaN);
    }

    @Override
    public void precondition(double[] v) {
        // U holds the preconditioner already.
    }

    private boolean updateAlong(double share, double[] v) {
        Vectors.copy(corrections, point);
        Vectors.addScaled(share, v, point);
        return updateAt(point, updateAtPoint);
    }

    private boolean updateAt(double[] given, double[] result) {
        place(given);
        boolean defined = simplified.advance();
        Arrays.setAll(result, k -> stages.corrections[k / size][k % size] - given[k]);
        return defined;
    }

    private void place(double[] given) {
        for (int from = 0; from < given.length; from += size) {
            System.arraycopy(given, from, stages.corrections[from / size], 0, size);
        }
    }

    private double norm(double[] x) {
        double sum = 0;
        for (int k = 0; k < x.length; k++) {
            sum += (x[k] * weights[k]) * (x[k] * weights[k]);
        }
        return Math.sqrt(sum / x.length);
    }
}
