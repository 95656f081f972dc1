package io.eigenstep.internal.method.gbdf;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.mrk.StabilityLimitDetector;
import io.eigenstep.internal.newton.Stages;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.step.StepAttempt;

/**
 * Applies (I − γJ)⁻¹ for stability limit detection, where J is the Jacobian of the first-order form of the equations y″
 * = f. It may be used only directly after an accepted step of a stiff formula.
 *
 * <p>Eliminating y leaves a system for y′ with the matrix I − γ ∂f/∂y′ − γ² ∂f/∂y. The step's iteration matrix has the
 * same form with slightly different coefficients, so the system is solved by iterative refinement. Each iteration
 * costs one finite difference of f and one linear solve.
 */
final class SecondOrderResolvent implements StabilityLimitDetector.Resolvent {
    /**
     * The refinement has converged when its update is at most this fraction of the solution. The eigenvalue estimate
     * must be about this accurate to resolve the decay per step of a lightly damped mode.
     */
    private static final double TOLERANCE = 3e-4;

    /** The number of refinement iterations after which the solve has failed. */
    private static final int MAX_ITERATIONS = 12;

    private final StepAttempt attempt;
    private final GbdfScheme scheme;
    /** The factors with which an update of y′ changes y and y′. */
    private final double[] factors = {0, 1};

    private final double[] solution;
    private final double[] point;
    private final double[] derivative;
    /** Workspace for the residual of the system for y′, and then for the update of y′. */
    private final double[] update;

    SecondOrderResolvent(StepAttempt attempt, GbdfScheme scheme) {
        int size = attempt.run().size();
        this.attempt = attempt;
        this.scheme = scheme;
        this.solution = new double[size];
        this.point = new double[size];
        this.derivative = new double[size];
        this.update = new double[size / 2];
    }

    @Override
    public double apply(double[] v) {
        RunContext run = attempt.run();
        GbdfFormula formula = scheme.formula();
        // With this γ, the coefficient γ² of ∂f/∂y is the same as in the step's iteration matrix.
        double gamma =
                scheme.nordsieck().stepSize * Math.sqrt(formula.unitKappas[0] / formula.correction.coefficient(1));
        factors[0] = run.system().direction() * gamma;
        System.arraycopy(v, update.length, update, 0, update.length);
        Vectors.stack(1, factors, update, solution);
        Vectors.addScaled(1, v, solution, 0, update.length);
        double size = run.norm().of(solution);
        for (int iteration = 0; iteration < MAX_ITERATIONS && size > 0 && findUpdate(v, gamma, size); iteration++) {
            Vectors.stack(1, factors, update, point);
            Vectors.addScaled(1, point, solution);
            size = run.norm().of(solution);
            if (run.norm().of(point) <= TOLERANCE * size) {
                Vectors.copy(solution, v);
                return gamma;
            }
        }
        return Double.NaN;
    }

    /**
     * Computes the next {@link #update} for the system (I − γJ)x = v. Returns false if f is not finite at the perturbed
     * state or the linear solve fails.
     *
     * @param size the weighted norm of the current {@link #solution} x
     */
    private boolean findUpdate(double[] v, double gamma, double size) {
        Stages stages = attempt.stages();
        Vectors.blend(1, stages.lastEvaluatedPoint(), 1 / size, solution, point, 0, point.length);
        attempt.run().evaluate(scheme.time(), point, derivative);
        double[] rhs = stages.lastEvaluatedRhs();
        for (int i = 0, k = update.length; i < update.length; i++, k++) {
            update[i] = v[k] - solution[k] + gamma * size * (derivative[k] - rhs[k]);
        }
        return Vectors.firstNonFinite(update) < 0 && attempt.iterationMatrix().filter(update);
    }
}
