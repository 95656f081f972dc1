package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.krylov.Gmres;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves the stage equations by a full Newton method with a line search, as the last resort when the step size cannot
 * be reduced. If the stage values lie far apart, no single Jacobian fits them all, and the simplified Newton iteration
 * diverges.
 *
 * <p>The method finds a zero of U(E), the update that the simplified iteration would make to the stage corrections E.
 * The derivative U′ is close to −I, so GMRES with finite differences of U computes the Newton direction, and no
 * matrices are needed beyond the existing M − γJ. Each vector holds all stages, concatenated.
 */
final class DampedNewton implements Gmres.Operator {
    private static final int MAX_ITERATIONS = 200;
    /** The largest number of trial steps in one line search. Each is half as long as the one before. */
    private static final int MAX_HALVINGS = 30;
    /** The forcing term of the inexact Newton method: the relative residual at which GMRES stops. */
    private static final double FORCING = 1e-3;
    /**
     * The relative length of the finite-difference perturbation in the Jacobian-vector products for GMRES; roughly the
     * square root of the machine epsilon. It multiplies the weighted norm of the stage values, or 1 if that norm is
     * smaller.
     */
    private static final double RELATIVE_INCREMENT = 1e-7;

    /**
     * The norm of a Newton step, relative to that of the stage values, below which a failed line search is attributed
     * to roundoff error and the solution is accepted.
     */
    private static final double ROUNDOFF = 1e-11;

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
    private double increment;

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

    /**
     * Solves the stage equations.
     *
     * @param start the state from which every stage starts, or null to start from the predictions
     * @return true if the iteration converged, in which case the {@link Stages} hold the solution
     */
    boolean solve(double @Nullable [] start) {
        Arrays.setAll(weights, k -> run.norm().weights()[k % size]);
        Arrays.setAll(corrections, k -> start == null ? 0 : start[k % size] - stages.predictions[k / size][k % size]);
        for (int step = 0; step < MAX_ITERATIONS; step++) {
            setCorrections(corrections);
            if (!simplified.updateJacobian() || !updateAt(corrections, update)) {
                return false;
            }
            Arrays.setAll(point, k -> stages.points[k / size][k % size]);
            double scale = norm(point);
            increment = RELATIVE_INCREMENT * Math.max(1, scale);
            Vectors.copy(update, direction);
            if (!gmres.solve(this, direction, weights, FORCING * norm(update))) {
                return false;
            }
            if (ConvergenceMonitor.isWithinTolerance(norm(direction)) || !lineSearch()) {
                Vectors.addScaled(1, direction, corrections);
                setCorrections(corrections);
                return ConvergenceMonitor.isWithinTolerance(norm(direction)) || norm(direction) <= ROUNDOFF * scale;
            }
        }
        return false;
    }

    /**
     * Halves the Newton step until it sufficiently reduces the residual, and takes that step. The residual is measured
     * by the norm of the update that the simplified Newton iteration would make.
     *
     * @return false if no such step was found
     */
    private boolean lineSearch() {
        double fraction = 1;
        for (int halving = 0; halving < MAX_HALVINGS; halving++, fraction /= 2) {
            if (updateAlong(fraction, direction) && norm(updateAtPoint) < (1 - fraction / 4) * norm(update)) {
                Vectors.copy(point, corrections);
                return true;
            }
        }
        return false;
    }

    /**
     * Computes −U′v by a forward difference. U is the simplified Newton update as a function of the stage corrections,
     * and U′ is its Jacobian. The product is NaN if U cannot be evaluated.
     */
    @Override
    public void multiply(double[] v, double[] product) {
        double fraction = increment / norm(v);
        boolean defined = updateAlong(fraction, v);
        Arrays.setAll(product, k -> defined ? (update[k] - updateAtPoint[k]) / fraction : Double.NaN);
    }

    @Override
    public void precondition(double[] v) {
        // Nothing to do: the simplified Newton update already includes the solve with the iteration matrix.
    }

    private boolean updateAlong(double fraction, double[] v) {
        Vectors.copy(corrections, point);
        Vectors.addScaled(fraction, v, point);
        return updateAt(point, updateAtPoint);
    }

    /** Computes the simplified Newton update at the given corrections, and returns false if that fails. */
    private boolean updateAt(double[] given, double[] result) {
        setCorrections(given);
        boolean defined = simplified.advance();
        Arrays.setAll(result, k -> stages.corrections[k / size][k % size] - given[k]);
        return defined;
    }

    private void setCorrections(double[] given) {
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
