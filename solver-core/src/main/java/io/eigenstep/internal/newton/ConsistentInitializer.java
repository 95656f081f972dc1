package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.JacobianProvider;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Random;

/**
 * Computes consistent initial values y and y′ for the DAE M y′ = f(t, y). It uses the same matrices M − γJ as the time
 * steps, and never decomposes M into differential and algebraic parts.
 *
 * <p>Let S = (M − γJ)⁻¹M. S is 0 on the null space of M, and 1/(1 − γλ) on a mode of the differential part with
 * eigenvalue λ. For index 1 these subspaces span the whole space, so if γ is far below every 1/|λ|, a power of I − S
 * projects onto the null space of M. The projection of (M − γJ)⁻¹γf is the Newton update for the algebraic equations,
 * and leaves My unchanged.
 */
public final class ConsistentInitializer {
    /**
     * The candidates for γ, in the order tried, as multiples of the shortest time scale Σⱼ|Mᵢⱼ| / Σⱼ|Jᵢⱼ| of any row i.
     * Initialization needs a γ so small that (M − γJ)⁻¹M is numerically a projector, which separates the differential
     * from the algebraic part.
     *
     * <p>The smaller candidates are needed if coupling makes a mode faster than any row suggests. The larger ones are
     * needed if roundoff error in M dominates γJ.
     */
    private static final double[] GAMMA_FACTORS = {1e-4, 1e-8, 1e-12, 1, 1e4};

    /**
     * The power to which I − (M − γJ)⁻¹M is raised, for a small γ, to approximate the projector onto the null space of
     * M.
     */
    private static final int PROJECTIONS = 3;

    /**
     * The tolerance for accepting (M − γJ)⁻¹M as a projector, as it should be for an index 1 DAE and small γ. The test
     * projects a random vector onto the null space of M, and multiplies the result v by the matrix. The product must be
     * at most this fraction of max(1, ‖v‖), in the maximum norm.
     */
    private static final double PROJECTOR_TOLERANCE = 1e-7;

    /**
     * M counts as nonsingular if projecting a random vector of order 1 onto its null space leaves at most this much.
     */
    private static final double EMPTY_NULL_SPACE = 1e-10;

    /**
     * Further candidates for a γ at which (M − γJ)⁻¹M is numerically a projector, tried if all {@link #GAMMA_FACTORS}
     * fail. They are multiples of the shortest time scale Σⱼ|Mᵢⱼ| / Σⱼ|Jᵢⱼ| of any row i.
     *
     * <p>They serve a stiff system whose M is singular only up to roundoff error. Only a narrow range of γ is then both
     * small against the time scales and large enough for γJ to dominate that error.
     */
    private static final double[] NEAR_SINGULAR_GAMMA_FACTORS = {1e-3, 1e-2, 3e-2};

    /**
     * The tolerance for accepting (M − γJ)⁻¹M as a projector when M is singular only up to roundoff error. It is a
     * looser version of {@link #PROJECTOR_TOLERANCE}.
     */
    private static final double NEAR_SINGULAR_PROJECTOR_TOLERANCE = 3e-5;

    /**
     * The factors by which the error tolerances are multiplied while the Jacobian is evaluated, in the order tried.
     * Larger tolerances give larger finite-difference increments, which are less easily lost in the roundoff error of
     * f. The next factor is tried if no candidate γ makes (M − γJ)⁻¹M numerically a projector.
     */
    private static final double[] INCREMENT_FACTORS = {1, 1e6, 1e12, 1e18};

    /**
     * The norm of a Newton update, as a fraction of the error tolerance, at or below which the iteration for consistent
     * initial values has converged.
     */
    private static final double NEGLIGIBLE = 1e-3;

    /**
     * The norm of a Newton update, as a fraction of the error tolerance, up to which a failed line search is attributed
     * to roundoff error and the state is accepted.
     */
    private static final double ROUNDOFF = 0.5;

    /**
     * The limit on Newton iterations. It is large because, far from the root of an exponential term, each iteration
     * reduces the exponent by only about 1.
     */
    private static final int MAX_ITERATIONS = 400;

    /** The largest number of trial steps in one line search. Each is half as long as the one before. */
    private static final int MAX_HALVINGS = 60;
    /**
     * The limit on Newton iterations when the positions of an index 2 or 3 system are projected onto the constraints.
     */
    private static final int MAX_POSITION_ITERATIONS = 8;

    private final RunContext run;
    private final MassMatrix mass;
    private final Linearization linearization;
    private final SingularityDetector singularityDetector;

    private final double[] state;
    private final double[] rhs;
    private final double[] update;
    private final double[] point;
    private final double[] other;
    private final double[] work;

    /**
     * Creates an initializer that shares the Jacobian and the linear solver of a run that has a mass matrix.
     *
     * @param minBlocks the smallest number of matrices M − γJ that {@code blocks} can factorize in one call: 2 if the
     *     method has a complex one, otherwise 1
     */
    public ConsistentInitializer(
            RunContext run, NewtonSolver newton, JacobianProvider jacobian, BlockSystem blocks, int minBlocks) {
        this.run = run;
        this.mass = Objects.requireNonNull(run.system().mass());
        this.linearization = new Linearization(run, newton, jacobian, blocks, minBlocks);
        this.singularityDetector = new SingularityDetector(run, linearization, newton.stages(), jacobian, blocks);
        this.state = new double[run.size()];
        this.rhs = new double[run.size()];
        this.update = new double[run.size()];
        this.point = new double[run.size()];
        this.other = new double[run.size()];
        this.work = new double[run.size()];
    }

    /** Returns the detector of singular equations, which shares this initializer's Jacobian and linear solver. */
    public SingularityDetector singularityDetector() {
        return singularityDetector;
    }

    /**
     * Makes y consistent: moves it within the null space of M until the algebraic equations hold, by Newton's method
     * with a line search. For index 2 or 3, only {@link #projectPositions} is applied, and the result is always true.
     *
     * @return false if no consistent state was found; y is then unchanged
     * @throws StepFailureException if the equations are singular
     */
    public boolean makeConsistent(double time, double[] y) {
        Vectors.copy(y, state);
        if (run.norm().hasHigherIndex()) {
            projectPositions(time, y);
            singularityDetector.screen(time, y);
            return true;
        }
        // Singularity is tested at the guess, because Newton's iteration can move a floating unknown arbitrarily far.
        boolean separated = linearizeAndSeparate(time);
        int floating = StepFailureException.NO_COMPONENT;
        if (!separated || !singularityDetector.looksRegular(time, y)) {
            floating = singularityDetector.findFloating(time, y, false);
            separated = separated && linearizeAndSeparate(time);
        }
        boolean solved = separated && solveAlgebraicEquations(time, y);
        if (floating >= 0 && !(solved && singularityDetector.looksRegular(time, y))) {
            throw StepFailureException.floating(floating);
        }
        if (!solved && run.counters().steps > 0) {
            singularityDetector.requireRegular(time, y, true);
        }
        return solved;
    }

    /** Runs Newton's iteration from the state at which {@link #linearizeAndSeparate} has just succeeded. */
    private boolean solveAlgebraicEquations(double time, double[] y) {
        for (int step = 0; step < MAX_ITERATIONS; step++) {
            run.checkCancellation();
            if (step > 0 && !linearizeAndSeparate(time)) {
                return false;
            }
            findUpdate(rhs, update);
            double updateNorm = run.norm().of(update);
            if (updateNorm <= NEGLIGIBLE || !lineSearch(time, updateNorm)) {
                if (updateNorm <= ROUNDOFF && step > 0) {
                    Vectors.add(state, update, y);
                }
                return updateNorm <= ROUNDOFF;
            }
        }
        return false;
    }

    /**
     * Projects the positions of an index 2 or 3 system onto the constraints that are zero rows of M. Otherwise the
     * first step would remove the constraint violation within one step size, causing a spike in the velocities.
     *
     * <p>Only the differential components of index 1 receive their part of the correction. If the iteration does not
     * converge, y is unchanged.
     */
    private void projectPositions(double time, double[] y) {
        for (int step = 0; step < MAX_POSITION_ITERATIONS; step++) {
            run.norm().updateWeights(state);
            linearization.linearize(time, 0, state, rhs);
            if (!linearization.factor(GAMMA_FACTORS[0] * shortestTimeScale())) {
                return;
            }
            Arrays.setAll(update, i -> mass.isZeroRow(i) ? linearization.gamma() * rhs[i] : 0);
            linearization.solve(update);
            Arrays.setAll(update, i -> run.norm().index(i) == 1 && !mass.isZeroColumn(i) ? update[i] : 0);
            Vectors.addScaled(1, update, state);
            if (run.norm().of(update) <= NEGLIGIBLE) {
                Vectors.copy(state, y);
                return;
            }
        }
    }

    /**
     * Evaluates f and the Jacobian at a consistent state, in preparation for {@link #derivative(double, double,
     * double[])}.
     *
     * @param stepSize the largest coefficient γ of M − γJ with which the derivative will be requested
     */
    public void linearizeAt(double time, double[] y, double stepSize) {
        Vectors.copy(y, state);
        linearization.linearize(time, stepSize, state, rhs);
    }

    /**
     * Computes the derivative y′ at the state given to {@link #linearizeAt}, by two solves with M − γJ. The error is
     * O(γ). The result is zero if the matrix is singular or the derivative is not finite.
     *
     * <p>The formula is (M − γJ)⁻¹(Mv + γ ∂f/∂t) with v = (M − γJ)⁻¹f. The vector v already approximates y′, but
     * contains any residual of the algebraic equations divided by γ. The second solve removes that term.
     */
    public void derivative(double time, double gamma, double[] result) {
        Arrays.fill(result, 0);
        if (!linearization.factor(gamma)) {
            return;
        }
        Vectors.copy(rhs, update);
        linearization.solve(update);
        mass.matrix().multiply(update, other);
        Vectors.copy(state, point);
        run.evaluate(time + gamma, point, work);
        Vectors.addScaled(-1, rhs, work);
        Vectors.addScaled(1, work, other);
        linearization.solve(other);
        if (Vectors.firstNonFinite(other) < 0) {
            Vectors.copy(other, result);
        }
    }

    /**
     * Evaluates the Jacobian and looks for a γ at which (M − γJ)⁻¹M is numerically a projector, and so separates the
     * algebraic from the differential part. If there is none, retries with larger finite-difference increments. Far
     * from the solution, an increment on the scale of the initial guess can be lost in the roundoff error of the
     * residual.
     *
     * @return false if no suitable γ was found
     */
    private boolean linearizeAndSeparate(double time) {
        for (double incrementFactor : INCREMENT_FACTORS) {
            run.norm().updateWeights(state);
            run.norm().loosen(incrementFactor);
            linearization.linearize(time, 0, state, rhs);
            run.norm().updateWeights(state);
            if (separate(GAMMA_FACTORS, PROJECTOR_TOLERANCE)
                    || separate(NEAR_SINGULAR_GAMMA_FACTORS, NEAR_SINGULAR_PROJECTOR_TOLERANCE)) {
                return true;
            }
        }
        return false;
    }

    /**
     * Factorizes M − γJ for the first candidate γ at which S = (M − γJ)⁻¹M is numerically a projector.
     *
     * @param gammaFactors the candidates for γ, as multiples of the shortest time scale of any row
     * @return false if there is no such γ, as for an index above 1, where S grows like 1/γ
     */
    private boolean separate(double[] gammaFactors, double tolerance) {
        double timeScale = shortestTimeScale();
        for (double fraction : gammaFactors) {
            if (linearization.factor(fraction * timeScale) && isProjector(tolerance)) {
                return true;
            }
        }
        return false;
    }

    private double shortestTimeScale() {
        return linearization.shortestTimeScale(point, work, update, other);
    }

    private boolean isProjector(double tolerance) {
        Random random = new Random(1);
        Arrays.setAll(other, i -> 1 + random.nextDouble());
        project(other);
        if (Vectors.maxNorm(other) <= EMPTY_NULL_SPACE) {
            singularityDetector.disable();
        }
        mass.matrix().multiply(other, work);
        linearization.solve(work);
        return Vectors.maxNorm(work) <= tolerance * Math.max(1, Vectors.maxNorm(other));
    }

    private boolean lineSearch(double time, double updateNorm) {
        double fraction = 1;
        for (int halving = 0; halving < MAX_HALVINGS; halving++, fraction /= 2) {
            Vectors.copy(state, point);
            Vectors.addScaled(fraction, update, point);
            run.evaluate(time, point, other);
            findUpdate(other, other);
            if (run.norm().of(other) < (1 - fraction / 4) * updateNorm) {
                Vectors.copy(point, state);
                return true;
            }
            if (updateNorm <= ROUNDOFF) {
                break;
            }
        }
        return false;
    }

    /** Computes the Newton update for the algebraic equations from the given value of f. */
    private void findUpdate(double[] f, double[] result) {
        Vectors.scale(linearization.gamma(), f, result);
        linearization.solve(result);
        project(result);
        for (int i = 0; i < result.length; i++) {
            result[i] = mass.isDifferential(i) ? 0 * result[i] : result[i];
        }
    }

    /** Projects v in place onto the null space of M, by applying I − (M − γJ)⁻¹M repeatedly. */
    private void project(double[] v) {
        for (int k = 0; k < PROJECTIONS; k++) {
            mass.matrix().multiply(v, work);
            linearization.solve(work);
            Vectors.addScaled(-1, work, v);
        }
    }
}
