package io.eigenstep.internal.linalg.krylov;

import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * Restarted GMRES (Saad and Schultz, 1986) in a weighted root-mean-square norm. Instances are not thread-safe, and
 * allocate nothing after construction.
 *
 * <p>Preconditioning is on the right, so the convergence test uses the true residual. With left preconditioning, a
 * preconditioner that shrinks a slow mode could make an unsolved system appear converged.
 *
 * <p>The solver is designed for the iteration matrix A = I − γJ, where γ is proportional to the step size. It adds the
 * final residual r = b − Ax to the solution. The remaining error A⁻¹r − r is at most 2‖r‖ if ‖A⁻¹‖ ≤ 1. This error lies
 * in the range of J, so all linear invariants of the differential equations are preserved. Without the correction, each
 * solve would slightly change conserved quantities such as total mass.
 */
public final class Gmres {
    /**
     * The matrix A of a linear system, together with a preconditioner that approximates A⁻¹. Both must be linear
     * operators.
     */
    public interface Operator {
        /** Computes the matrix-vector product A·v into {@code product}. */
        void multiply(double[] v, double[] product);

        /** Applies the preconditioner, overwriting v with an approximation to A⁻¹v. */
        void precondition(double[] v);
    }

    /** The maximum number of iterations between restarts, which is the maximum dimension of the Krylov subspace. */
    private static final int RESTART_LENGTH = 30;

    /**
     * GMRES applies the preconditioner to one basis vector per iteration, and keeps the results of this many iterations
     * at the start of each restart cycle. A cycle that needs no more iterations than this forms its update of the
     * solution from the kept vectors. A longer cycle needs one extra application of the preconditioner.
     */
    private static final int STORED_DIRECTIONS = 5;

    /**
     * The maximum number of work vectors, each as long as the system, that one GMRES instance allocates. It is used for
     * memory estimates.
     */
    public static final int VECTORS = RESTART_LENGTH + STORED_DIRECTIONS + 4;

    /**
     * The maximum number of restart cycles per solve. Beyond this limit, it is cheaper to let the solve fail and the
     * integrator reduce the step size.
     */
    private static final int MAX_CYCLES = 5;

    /**
     * Each GMRES restart cycle must either converge or reduce the residual norm to less than this fraction of the norm
     * at the start of the cycle. Otherwise the solve fails because of stagnation.
     */
    private static final double STAGNATION_RATIO = 0.9;

    /**
     * GMRES has converged only if the residual norm meets the tolerance and is also at most this fraction of the norm
     * of the right-hand side b. The second condition prevents a small nonzero b from being answered with the initial
     * guess x = 0.
     */
    private static final double REQUIRED_REDUCTION = 0.05;

    /** The orthonormal Arnoldi basis of the Krylov subspace, in coordinates multiplied by the error weights. */
    private final double[][] basis;

    /** The columns of the Arnoldi Hessenberg matrix, reduced to upper triangular form by Givens rotations. */
    private final double[][] hessenberg = new double[RESTART_LENGTH][RESTART_LENGTH + 1];

    private final double[] cosines = new double[RESTART_LENGTH];
    private final double[] sines = new double[RESTART_LENGTH];
    /**
     * The right-hand side of the small least-squares problem of GMRES, after the Givens rotations. When a restart cycle
     * has done exactly k iterations, the magnitude of entry k is the weighted 2-norm of the current residual. At the
     * end of the cycle, the first k entries are overwritten with the least-squares solution.
     */
    private final double[] rotatedResidual = new double[RESTART_LENGTH + 1];

    private final double[] solution;
    /**
     * The preconditioned basis vectors of the first {@link #STORED_DIRECTIONS} iterations of a cycle, followed by one
     * work vector that all later iterations reuse.
     */
    private final double[][] directions;

    private final double[] product;
    private int iterations;
    /** The number of iterations performed in the current restart cycle. */
    private int cycleIterations;

    public Gmres(int order) {
        basis = new double[Math.min(RESTART_LENGTH, order) + 1][order];
        solution = new double[order];
        directions = new double[STORED_DIRECTIONS + 1][order];
        product = new double[order];
    }

    /**
     * Solves Ax = b approximately, starting from x = 0. The iteration ends when the residual r = b − Ax has a weighted
     * RMS norm of at most {@code tolerance}. That norm must also have fallen to the fraction
     * {@link #REQUIRED_REDUCTION} of its initial value. On success, b is overwritten with x + r; adding r preserves the
     * linear invariants of the differential equations.
     *
     * @param weights the positive error weights by which the components are multiplied in the norm
     * @return true on convergence; false, with b unchanged, on stagnation, a non-finite residual or too many restarts
     */
    public boolean solve(Operator operator, double[] b, double[] weights, double tolerance) {
        iterations = 0;
        Arrays.fill(solution, 0);
        double residual = startCycle(b, weights);
        double target = Math.min(tolerance * Math.sqrt(b.length), REQUIRED_REDUCTION * residual);
        for (int cycle = 1; !(residual <= target); cycle++) {
            double remainingResidual = runCycle(operator, weights, target);
            if (remainingResidual <= target) {
                addResidual(weights);
                break;
            }
            if (cycle == MAX_CYCLES || !(remainingResidual < STAGNATION_RATIO * residual)) {
                return false;
            }
            operator.multiply(solution, product);
            for (int i = 0; i < b.length; i++) {
                product[i] = b[i] - product[i];
            }
            residual = startCycle(product, weights);
            if (residual <= target) {
                Vectors.addScaled(1, product, solution);
            }
        }
        Vectors.copy(solution, b);
        return true;
    }

    /** Returns the number of GMRES iterations in the last solve, summed over all restart cycles. */
    public int iterations() {
        return iterations;
    }

    private double startCycle(double[] residual, double[] weights) {
        Vectors.multiply(residual, weights, basis[0], 0, residual.length);
        rotatedResidual[0] = normalize(basis[0]);
        return rotatedResidual[0];
    }

    /**
     * Runs one restart cycle, adds the correction that minimizes the residual over the Krylov subspace to the solution,
     * and returns the weighted 2-norm of the remaining residual.
     */
    private double runCycle(Operator operator, double[] weights, double target) {
        cycleIterations = 0;
        while (cycleIterations < basis.length - 1 && Math.abs(rotatedResidual[cycleIterations]) > target) {
            operator.multiply(precondition(operator, basis[cycleIterations], weights), product);
            Vectors.multiply(product, weights, basis[cycleIterations + 1], 0, product.length);
            orthogonalize(cycleIterations);
            rotate(cycleIterations++);
            iterations++;
        }
        double remainingResidual = Math.abs(rotatedResidual[cycleIterations]);
        if (cycleIterations > 0 && Double.isFinite(remainingResidual)) {
            for (int k = cycleIterations - 1; k >= 0; k--) {
                rotatedResidual[k] /= hessenberg[k][k];
                for (int i = 0; i < k; i++) {
                    rotatedResidual[i] -= hessenberg[k][i] * rotatedResidual[k];
                }
            }
            boolean directionsStored = cycleIterations <= STORED_DIRECTIONS;
            Vectors.combine(rotatedResidual, directionsStored ? directions : basis, cycleIterations, product);
            Vectors.addScaled(1, directionsStored ? product : precondition(operator, product, weights), solution);
        }
        return remainingResidual;
    }

    /**
     * Adds the residual of the last cycle to the solution. The residual is recovered without a matrix-vector product:
     * undoing the Givens rotations on the last entry of {@link #rotatedResidual} gives its coordinates in the Arnoldi
     * basis.
     */
    private void addResidual(double[] weights) {
        for (int k = cycleIterations - 1; k >= 0; k--) {
            rotatedResidual[k] = -sines[k] * rotatedResidual[k + 1];
            rotatedResidual[k + 1] *= cosines[k];
        }
        Vectors.combine(rotatedResidual, basis, cycleIterations + 1, product);
        for (int i = 0; i < solution.length; i++) {
            solution[i] += product[i] / weights[i];
        }
    }

    private double[] precondition(Operator operator, double[] weighted, double[] weights) {
        double[] direction = directions[Math.min(cycleIterations, STORED_DIRECTIONS)];
        for (int i = 0; i < weighted.length; i++) {
            direction[i] = weighted[i] / weights[i];
        }
        operator.precondition(direction);
        return direction;
    }

    /**
     * Orthonormalizes basis vector k + 1 against the earlier basis vectors by modified Gram-Schmidt, and stores the
     * coefficients as column k of the Hessenberg matrix.
     */
    private void orthogonalize(int k) {
        double[] newest = basis[k + 1];
        for (int i = 0; i <= k; i++) {
            hessenberg[k][i] = Vectors.dot(newest, basis[i]);
            Vectors.addScaled(-hessenberg[k][i], basis[i], newest);
        }
        hessenberg[k][k + 1] = normalize(newest);
    }

    /**
     * Applies the previous Givens rotations to column k of the Hessenberg matrix. Then computes the rotation that
     * eliminates the column's subdiagonal entry, and applies it to the column and to the least-squares right-hand side.
     */
    private void rotate(int k) {
        double[] column = hessenberg[k];
        for (int i = 0; i < k; i++) {
            double upper = cosines[i] * column[i] + sines[i] * column[i + 1];
            column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
            column[i] = upper;
        }
        double length = Math.sqrt(column[k] * column[k] + column[k + 1] * column[k + 1]);
        // If the length of (column[k], column[k + 1]) overflowed, the sine of the Givens rotation would be zero, and so
        // would the computed residual. Use NaN instead, so that the solve fails, as it does for a length of zero.
        double reciprocal = Double.isFinite(length) ? 1 / length : Double.NaN;
        cosines[k] = column[k] * reciprocal;
        sines[k] = column[k + 1] * reciprocal;
        column[k] = length;
        rotatedResidual[k + 1] = -sines[k] * rotatedResidual[k];
        rotatedResidual[k] *= cosines[k];
    }

    /**
     * Scales x to unit 2-norm, unless x is zero, and returns its original norm. Returns NaN if that norm is not finite.
     */
    private static double normalize(double[] x) {
        double length = Math.sqrt(Vectors.dot(x, x));
        Vectors.scale(length > 0 ? 1 / length : 0, x, x);
        return Double.isFinite(length) ? length : Double.NaN;
    }
}
