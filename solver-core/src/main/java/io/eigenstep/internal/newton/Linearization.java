package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.JacobianProvider;
import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.problem.RunContext;
import java.util.Arrays;
import java.util.Objects;

/**
 * Evaluates the Jacobian, and factorizes and solves M − γJ, outside the Newton iteration of a step. It uses the
 * Jacobian and the linear solver of the steps, so the next step after {@link #linearize} must compute them again.
 */
final class Linearization {
    private final RunContext run;
    private final NewtonSolver newton;
    private final JacobianProvider jacobian;
    private final BlockSystem blocks;
    private final double[] gammas;
    private final double[][] rightHandSides = new double[1][];

    /**
     * Creates the linearization for a run that has a mass matrix.
     *
     * @param minBlocks the smallest number of matrices M − γJ that {@code blocks} can factorize in one call
     */
    Linearization(RunContext run, NewtonSolver newton, JacobianProvider jacobian, BlockSystem blocks, int minBlocks) {
        this.run = run;
        this.newton = newton;
        this.jacobian = jacobian;
        this.blocks = blocks;
        this.gammas = new double[minBlocks];
    }

    /**
     * Evaluates f and the Jacobian at the given elapsed time and state.
     *
     * @param stepSize the largest γ for which the Jacobian will be used, or 0
     * @param rhs receives f
     */
    void linearize(double time, double stepSize, double[] state, double[] rhs) {
        newton.iterationMatrix().discard();
        run.evaluateFinite(time, state, rhs);
        newton.stages().base().set(time, stepSize, state, rhs);
        jacobian.updateWeights();
        jacobian.update();
    }

    /**
     * Returns the smallest ratio Σⱼ|Mᵢⱼ| / Σⱼ|Jᵢⱼ| over the nonzero rows of M, or 1 if that is not finite. The four
     * arrays are workspace.
     */
    double shortestTimeScale(double[] ones, double[] product, double[] massSums, double[] jacobianSums) {
        Arrays.fill(ones, 1);
        Objects.requireNonNull(jacobian.mass()).multiply(ones, product, massSums);
        Objects.requireNonNull(jacobian.matrix()).multiply(ones, product, jacobianSums);
        double shortest = Double.POSITIVE_INFINITY;
        for (int i = 0; i < ones.length; i++) {
            shortest = massSums[i] > 0 ? Math.min(shortest, massSums[i] / jacobianSums[i]) : shortest;
        }
        return Double.isFinite(shortest) ? shortest : 1;
    }

    /** Factorizes M − γJ, and returns false if it is singular. */
    boolean factor(double gamma) {
        Arrays.fill(gammas, gamma);
        run.counters().factorizationRounds++;
        run.counters().factorizations += gammas.length;
        return blocks.factor(gammas);
    }

    /** Returns the γ of the last call of {@link #factor}. */
    double gamma() {
        return gammas[0];
    }

    /**
     * Overwrites v with (M − γJ)⁻¹v, accurate to roundoff error. If multigrid fails, the run switches to a direct
     * solver. If there is none, the result is NaN.
     */
    void solve(double[] v) {
        rightHandSides[0] = v;
        boolean solved = blocks.solve(rightHandSides, gammas, 0)
                || (blocks.requestDirectSolver() && factor(gammas[0]) && blocks.solve(rightHandSides, gammas, 0));
        if (!solved) {
            Arrays.fill(v, Double.NaN);
        }
    }
}
