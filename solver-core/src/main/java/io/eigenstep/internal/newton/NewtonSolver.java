package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.JacobianProvider;
import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Solves the implicit stage equations of every method by the simplified Newton iteration.
 *
 * <p>The unknowns are the corrections E to the predicted values of the s stages. The residual is R = A (hF − MhP′) −
 * ME, where A is the Runge-Kutta matrix, F holds f at the stages and P′ is the predictor's derivative (see
 * {@link Stages}). With the eigendecomposition A = T diag(λ) T⁻¹ (Butcher, 1976), each iteration solves
 *
 * <pre>(M − hλᵢJ) ΔWᵢ = (T⁻¹R)ᵢ    independently for i = 1..s,    then E += T ΔW.</pre>
 *
 * <p>Differential equations of higher order use a {@link HigherOrderDecoupling} instead of this transformation.
 */
public final class NewtonSolver {
    /** The result of a Newton solve. */
    public enum Outcome {
        CONVERGED,
        /** The iteration diverged or reached its iteration limit, or an iterative linear solver failed. */
        DIVERGED,
        /** An iteration matrix is singular. */
        SINGULAR,
        /** The right-hand side f is infinite or NaN at a stage. */
        NON_FINITE
    }

    private final RunContext run;
    private final Stages stages;
    private final IterationMatrix iterationMatrix;
    private final ConvergenceMonitor convergence = new ConvergenceMonitor();
    private final IdentityHashMap<StageMatrix, ButcherTransformation> transformations = new IdentityHashMap<>();

    private final RoundoffRefinement refinement;
    private final SlowMotionCheck slowMotion;
    private @Nullable HigherOrderDecoupling higherOrder;
    private @Nullable ButcherTransformation oneStage;
    private @Nullable NewtonIteration singleStageIteration;

    private int iterations;
    private int failingComponent = StepFailureException.NO_COMPONENT;

    /**
     * Creates a solver for the given stages. The linear systems in {@code blocks} must be built on {@code jacobian}.
     */
    public NewtonSolver(RunContext run, Stages stages, JacobianProvider jacobian, BlockSystem blocks) {
        this.run = run;
        this.stages = stages;
        this.iterationMatrix = new IterationMatrix(run, stages, jacobian, blocks, convergence);
        this.refinement = new RoundoffRefinement(stages, run.norm());
        this.slowMotion = new SlowMotionCheck(run, stages, iterationMatrix, jacobian);
    }

    public SlowMotionCheck slowMotion() {
        return slowMotion;
    }

    public Stages stages() {
        return stages;
    }

    public IterationMatrix iterationMatrix() {
        return iterationMatrix;
    }

    /**
     * Registers a stage matrix for later calls of {@link #solve}, and allocates its workspace so that steps need not
     * allocate.
     */
    public void prepare(StageMatrix matrix) {
        prepare(matrix, 1);
    }

    /**
     * Registers a stage matrix for later calls of {@link #solve}, with a tighter convergence test.
     *
     * @param tightening the factor by which the Newton tolerance is divided
     */
    public void prepare(StageMatrix matrix, double tightening) {
        transformations.put(matrix, new ButcherTransformation(stages, matrix, run, tightening));
    }

    /** Allocates the workspace for {@link #solveReduced}. Must be called before the first such solve. */
    public void prepareReduced() {
        higherOrder = new HigherOrderDecoupling(stages, run.norm(), run.system().equationOrder());
    }

    /**
     * Allocates the workspace for {@link #solveSingle}. Must be called before the first such solve.
     *
     * @param tightening the factor by which the Newton tolerance is divided
     */
    public void prepareSingle(double tightening) {
        StageMatrix identity = StageMatrix.of(new double[] {1}, new double[][] {{1}});
        oneStage = new ButcherTransformation(stages, identity, run, tightening);
        singleStageIteration = simplified(oneStage, RoundoffRefinement.LINEAR_REDUCTION);
    }

    /**
     * Solves the stage equations of a step that begins at time {@code start}. After divergence or a singular matrix,
     * the solve is repeated if a newer Jacobian, a new sparsity detection or a direct solver could help.
     *
     * @param matrix a stage matrix that was registered with {@link #prepare}
     * @param maxIterations the method's limit on the number of Newton iterations
     */
    public Outcome solve(StageMatrix matrix, double start, double stepSize, int maxIterations) {
        stages.setStep(matrix, start, stepSize);
        return solve(Objects.requireNonNull(transformations.get(matrix)), maxIterations);
    }

    /**
     * Retries a failed {@link #solve} with {@link DampedNewton}, for a step whose size cannot be reduced.
     *
     * @return true if the damped iteration converged
     */
    public boolean solveDamped(StageMatrix matrix) {
        return solveDamped(Objects.requireNonNull(transformations.get(matrix)), matrix.stageCount(), null);
    }

    /**
     * Retries a failed {@link #solve} as {@link #solveDamped} does, but starts with every stage at the given state
     * instead of its prediction.
     */
    public boolean solveDampedFrom(StageMatrix matrix, double[] start) {
        return solveDamped(Objects.requireNonNull(transformations.get(matrix)), matrix.stageCount(), start);
    }

    /**
     * Retries a failed {@link #solveSingle} with {@link DampedNewton}, for a step whose size cannot be reduced.
     *
     * @return true if the damped iteration converged
     */
    public boolean solveSingleDamped() {
        return solveDamped(Objects.requireNonNull(oneStage), 1, null);
    }

    private boolean solveDamped(StageDecoupling decoupling, int stageCount, double @Nullable [] start) {
        int savedComponent = failingComponent;
        boolean solved = new DampedNewton(run, stages, stageCount, simplified(decoupling, 0)).solve(start);
        failingComponent = savedComponent;
        return solved;
    }

    /**
     * Solves the one-stage equation E = γ f(time, P + E) − γP′ for the correction E to the predicted state P, whose
     * derivative is P′. Meant for formulas in which γ, the step size times the weight of the implicit term, depends on
     * the step size history.
     */
    public Outcome solveSingle(double time, double gamma, int maxIterations) {
        stages.setSingleStage(time, gamma);
        return solve(Objects.requireNonNull(oneStage), maxIterations);
    }

    /**
     * Continues a converged {@link #solveSingle} until the updates are at roundoff level; see
     * {@link RoundoffRefinement}.
     */
    public Outcome refineToRoundoff() {
        return countIfFailed(
                refinement.run(Objects.requireNonNull(singleStageIteration)) ? Outcome.CONVERGED : classifyFailure());
    }

    /**
     * Classifies a failure of {@link #refineToRoundoff} as divergence or a non-finite f, and records the component that
     * is responsible.
     */
    private Outcome classifyFailure() {
        if (failingComponent >= 0) {
            return Outcome.NON_FINITE;
        }
        failingComponent = run.norm().worstComponent(stages.change);
        return Outcome.DIVERGED;
    }

    /**
     * Returns the operations of the simplified Newton iteration for the given decoupling.
     *
     * @param linearReduction the factor by which an iterative linear solver must reduce each residual, or 0 to use the
     *     default linear tolerance
     */
    private NewtonIteration simplified(StageDecoupling decoupling, double linearReduction) {
        return new NewtonIteration() {
            @Override
            public boolean updateJacobian() {
                iterationMatrix.discard();
                Arrays.fill(iterationMatrix.scales, 1);
                failingComponent = stages.evaluate();
                return failingComponent < 0 && iterationMatrix.prepare(decoupling.blockCount());
            }

            @Override
            public boolean advance() {
                run.counters().newtonIterations++;
                failingComponent = stages.evaluate();
                if (failingComponent >= 0) {
                    return false;
                }
                double[][] residual = decoupling.residual();
                double tolerance = linearReduction > 0
                        ? linearReduction * decoupling.residualNorm()
                        : ConvergenceMonitor.LINEAR_TOLERANCE;
                return iterationMatrix.solve(residual, tolerance)
                        && Double.isFinite(decoupling.applyUpdates(iterationMatrix.scales));
            }
        };
    }

    /**
     * Solves the one-stage equation x = A (hf − hP′) of a method for differential equations of order d. Here x is the
     * correction of the highest derivative in the state, and P′ is the predictor's derivative; see
     * {@link HigherOrderDecoupling}.
     *
     * @param coefficient the scalar A of the equation
     * @param derivativeFactors for each of the d derivatives in the state, the ratio of its correction to x; the last
     *     is 1
     * @param stiff true for Newton iteration; false for fixed-point iteration, which takes the iteration matrix to be I
     */
    public Outcome solveReduced(
            double coefficient,
            double[] derivativeFactors,
            double start,
            double stepSize,
            boolean stiff,
            int maxIterations) {
        HigherOrderDecoupling decoupling = Objects.requireNonNull(higherOrder);
        decoupling.setCoefficients(coefficient, derivativeFactors);
        stages.setSingleStage(start + stepSize, stepSize);
        if (stiff) {
            return solve(decoupling, maxIterations);
        }
        convergence.resetRate();
        return countIfFailed(iterate(decoupling, false, maxIterations));
    }

    private Outcome solve(StageDecoupling decoupling, int maxIterations) {
        iterationMatrix.beginAttempt(decoupling.gammas());
        Outcome outcome = iterate(decoupling, true, maxIterations);
        if (mayBeMatrixFailure(outcome) && iterationMatrix.canImprove()) {
            outcome = retryWithNewJacobian(decoupling, maxIterations);
        }
        if (outcome == Outcome.DIVERGED) {
            slowMotion.noteFailure();
        }
        if (mayBeMatrixFailure(outcome) && iterationMatrix.reportNewtonFailure()) {
            outcome = retryWithNewJacobian(decoupling, maxIterations);
        }
        return countIfFailed(outcome);
    }

    private Outcome countIfFailed(Outcome outcome) {
        if (outcome != Outcome.CONVERGED) {
            run.counters().newtonFailures++;
        }
        return outcome;
    }

    private static boolean mayBeMatrixFailure(Outcome outcome) {
        return outcome == Outcome.DIVERGED || outcome == Outcome.SINGULAR;
    }

    private Outcome retryWithNewJacobian(StageDecoupling decoupling, int maxIterations) {
        run.counters().newtonFailures++;
        iterationMatrix.discard();
        return iterate(decoupling, true, maxIterations);
    }

    /**
     * Returns the index of the component most responsible for the last failure, or a negative value if there is none.
     */
    public int failingComponent() {
        return failingComponent;
    }

    /**
     * Returns the number of Newton iterations in the last solve, minus the extra iterations that are allowed for
     * reusing a factorization from another step size. The result can be zero or negative.
     */
    public int iterationsLessAllowance() {
        return iterations - iterationMatrix.extraIterations();
    }

    private Outcome iterate(StageDecoupling decoupling, boolean withMatrix, int maxIterations) {
        stages.startFromPredictions();
        Arrays.fill(iterationMatrix.scales, 1);
        for (iterations = 1; ; iterations++) {
            failingComponent =
                    withMatrix && iterations == 1 ? iterationMatrix.evaluateStagesAndCheck() : stages.evaluate();
            if (failingComponent >= 0) {
                return Outcome.NON_FINITE;
            }
            if (withMatrix && iterations == 1 && !iterationMatrix.prepare(decoupling.blockCount())) {
                return Outcome.SINGULAR;
            }
            run.counters().newtonIterations++;
            double[][] updates = decoupling.residual();
            if (withMatrix && iterations == 1) {
                slowMotion.begin(decoupling);
            }
            double tolerance = ConvergenceMonitor.LINEAR_TOLERANCE / decoupling.tightening();
            if (withMatrix && !iterationMatrix.solveInexactly(updates, tolerance, convergence.forcing(iterations))) {
                return Outcome.DIVERGED;
            }
            double linearError = withMatrix ? decoupling.tightening() * iterationMatrix.remainingError() : 0;
            double minRate = withMatrix ? iterationMatrix.compensateForGammaDrift() : 0;
            double update = decoupling.applyUpdates(iterationMatrix.scales);
            ConvergenceMonitor.Verdict verdict =
                    convergence.test(iterations, update, usesRateEstimate() ? minRate : 1, linearError);
            if (withMatrix && convergence.showsOutdatedJacobian()) {
                iterationMatrix.convergedSlowly();
            }
            if (verdict == ConvergenceMonitor.Verdict.CONVERGED && !(withMatrix && slowMotion.hasStalled())) {
                return Outcome.CONVERGED;
            }
            if (verdict != ConvergenceMonitor.Verdict.CONTINUE || iterationsLessAllowance() >= maxIterations) {
                failingComponent = run.norm().worstComponent(decoupling.lastChange());
                return Outcome.DIVERGED;
            }
            iterationMatrix.iterationRepeated();
        }
    }

    /**
     * Returns whether the convergence test may rely on the estimated convergence rate, which is so only without a mass
     * matrix. The Newton error in an algebraic variable does not shrink with the step size, and the rate of earlier
     * steps predicts it poorly. With a mass matrix, the update itself must therefore be within the Newton tolerance.
     */
    private boolean usesRateEstimate() {
        return run.system().mass() == null;
    }
}
