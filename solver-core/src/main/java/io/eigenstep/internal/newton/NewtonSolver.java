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
 * Solves the implicit stage equations of every method by the simplified Newton iteration. {@link Stages} defines the
 * equations and the notation.
 *
 * <p>With A = T diag(λ) T⁻¹ (Butcher, 1976) and the residual R = A (hF − MhP′) − ME, each iteration solves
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
    private @Nullable HigherOrderDecoupling reduction;
    private @Nullable ButcherTransformation oneStage;
    private @Nullable NewtonIteration singleRounds;

    private int rounds;
    private int culprit = StepFailureException.NO_COMPONENT;

    /**
     * Creates a solver for the given stages. The linear systems in {@code blocks} must be built on {@code jacobian}.
     */
    public NewtonSolver(RunContext run, Stages stages, JacobianProvider jacobian, BlockSystem blocks) {
        this.run = run;
        this.stages = stages;
        this.iterationMatrix = new IterationMatrix(run, stages, jacobian, blocks, convergence);
        this.refinement = new RoundoffRefinement(stages, run.norm());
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
    public void expect(StageMatrix matrix) {
        expect(matrix, 1);
    }

    /**
     * Registers a stage matrix for later calls of {@link #solve}, with a tighter convergence test.
     *
     * @param strictness the factor by which the Newton tolerance is divided
     */
    public void expect(StageMatrix matrix, double strictness) {
        transformations.put(matrix, new ButcherTransformation(stages, matrix, run.norm(), strictness));
    }

    /** Allocates the workspace for {@link #solveReduced}. Must be called before the first such solve. */
    public void expectReduced() {
        reduction = new HigherOrderDecoupling(stages, run.norm(), run.system().equationOrder());
    }

    /**
     * Allocates the workspace for {@link #solveSingle}. Must be called before the first such solve.
     *
     * @param strictness the factor by which the Newton tolerance is divided
     */
    public void expectSingle(double strictness) {
        StageMatrix identity = StageMatrix.of(new double[] {1}, new double[][] {{1}});
        oneStage = new ButcherTransformation(stages, identity, run.norm(), strictness);
        singleRounds = simplified(oneStage, RoundoffRefinement.LINEAR_REDUCTION);
    }

    /**
     * Solves the stage equations of a step that begins at time {@code start}. After divergence or a singular matrix,
     * the solve is repeated if a newer Jacobian, a new sparsity detection or a direct solver could help.
     *
     * @param matrix a stage matrix that was registered with {@link #expect}
     * @param roundLimit the method's limit on the number of Newton iterations
     */
    public Outcome solve(StageMatrix matrix, double start, double stepSize, int roundLimit) {
        stages.place(matrix, start, stepSize);
        return solve(Objects.requireNonNull(transformations.get(matrix)), roundLimit);
    }

    /**
     * Retries a failed {@link #solve} with {@link DampedNewton}, for a step whose size cannot be reduced.
     *
     * @return true if the damped iteration converged
     */
    public boolean insist(StageMatrix matrix) {
        return insist(Objects.requireNonNull(transformations.get(matrix)), matrix.stageCount());
    }

    /**
     * Retries a failed {@link #solveSingle} with {@link DampedNewton}, for a step whose size cannot be reduced.
     *
     * @return true if the damped iteration converged
     */
    public boolean insistSingle() {
        return insist(Objects.requireNonNull(oneStage), 1);
    }

    private boolean insist(StageDecoupling decoupling, int stageCount) {
        int blamed = culprit;
        boolean solved = new DampedNewton(run, stages, stageCount, simplified(decoupling, 0)).solve();
        culprit = blamed;
        return solved;
    }

    /**
     * Solves the one-stage equation E = γ f(time, P + E) − γP′ for the correction E to the predictor P. Meant for
     * formulas whose coefficient γ depends on the step size history.
     */
    public Outcome solveSingle(double time, double gamma, int roundLimit) {
        stages.placeSingle(time, gamma);
        return solve(Objects.requireNonNull(oneStage), roundLimit);
    }

    /**
     * Continues a converged {@link #solveSingle} until the updates are at roundoff level; see
     * {@link RoundoffRefinement}.
     */
    public Outcome polish() {
        return counted(refinement.run(Objects.requireNonNull(singleRounds)) ? Outcome.CONVERGED : blame());
    }

    /** Classifies a failed refinement, and records the component that is responsible. */
    private Outcome blame() {
        if (culprit >= 0) {
            return Outcome.NON_FINITE;
        }
        culprit = run.norm().worstComponent(stages.change);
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
            public boolean renew() {
                iterationMatrix.discard();
                Arrays.fill(iterationMatrix.scales, 1);
                culprit = stages.evaluate();
                return culprit < 0 && iterationMatrix.prepare(decoupling.blockCount());
            }

            @Override
            public boolean advance() {
                run.counters().newtonIterations++;
                culprit = stages.evaluate();
                if (culprit >= 0) {
                    return false;
                }
                double[][] residual = decoupling.residual();
                double tolerance = linearReduction > 0
                        ? linearReduction * decoupling.residualSize()
                        : ConvergenceMonitor.LINEAR_TOLERANCE;
                return iterationMatrix.solve(residual, tolerance)
                        && Double.isFinite(decoupling.applyUpdates(iterationMatrix.scales));
            }
        };
    }

    /**
     * Solves the one-stage equation of a method for differential equations of order d; see
     * {@link HigherOrderDecoupling}.
     *
     * @param coefficient the scalar A in the stage equation x = A (hf − hP′)
     * @param lifts κ₀ to κ_{d−1} = 1, where the correction of derivative r is κᵣx
     * @param stiff true for Newton iteration; false for fixed-point iteration, which takes the iteration matrix to be I
     */
    public Outcome solveReduced(
            double coefficient, double[] lifts, double start, double stepSize, boolean stiff, int roundLimit) {
        HigherOrderDecoupling splitting = Objects.requireNonNull(reduction);
        splitting.place(coefficient, lifts);
        stages.placeSingle(start + stepSize, stepSize);
        if (stiff) {
            return solve(splitting, roundLimit);
        }
        convergence.forgetRate();
        return counted(iterate(splitting, false, roundLimit));
    }

    private Outcome solve(StageDecoupling decoupling, int roundLimit) {
        iterationMatrix.aimAt(decoupling.gammas());
        Outcome outcome = iterate(decoupling, true, roundLimit);
        if (blamesAlgebra(outcome) && iterationMatrix.canImprove()) {
            outcome = iterateAfresh(decoupling, roundLimit);
        }
        if (blamesAlgebra(outcome) && iterationMatrix.doubt()) {
            outcome = iterateAfresh(decoupling, roundLimit);
        }
        return counted(outcome);
    }

    private Outcome counted(Outcome outcome) {
        if (outcome != Outcome.CONVERGED) {
            run.counters().newtonFailures++;
        }
        return outcome;
    }

    private static boolean blamesAlgebra(Outcome outcome) {
        return outcome == Outcome.DIVERGED || outcome == Outcome.SINGULAR;
    }

    private Outcome iterateAfresh(StageDecoupling decoupling, int roundLimit) {
        run.counters().newtonFailures++;
        iterationMatrix.discard();
        return iterate(decoupling, true, roundLimit);
    }

    /**
     * Returns the index of the component most responsible for the last failure, or a negative value if there is none.
     */
    public int culprit() {
        return culprit;
    }

    /**
     * Returns the number of Newton iterations in the last solve, minus the extra iterations that are allowed for
     * outdated factors. The result can be zero or negative.
     */
    public int rounds() {
        return rounds - iterationMatrix.extraRounds();
    }

    private Outcome iterate(StageDecoupling decoupling, boolean withMatrix, int roundLimit) {
        stages.clearCorrections();
        Arrays.fill(iterationMatrix.scales, 1);
        for (rounds = 1; ; rounds++) {
            culprit = stages.evaluate();
            if (culprit >= 0) {
                return Outcome.NON_FINITE;
            }
            if (withMatrix && rounds == 1 && !iterationMatrix.prepare(decoupling.blockCount())) {
                return Outcome.SINGULAR;
            }
            run.counters().newtonIterations++;
            double[][] updates = decoupling.residual();
            if (withMatrix
                    && !iterationMatrix.solve(updates, ConvergenceMonitor.LINEAR_TOLERANCE / decoupling.strictness())) {
                return Outcome.DIVERGED;
            }
            double knownRate = withMatrix ? iterationMatrix.compensateForAge() : 0;
            double update = decoupling.applyUpdates(iterationMatrix.scales);
            ConvergenceMonitor.Verdict verdict = convergence.judge(rounds, update, trustsRate() ? knownRate : 1);
            if (verdict == ConvergenceMonitor.Verdict.CONVERGED) {
                return Outcome.CONVERGED;
            }
            if (verdict == ConvergenceMonitor.Verdict.HOPELESS || rounds() >= roundLimit) {
                culprit = run.norm().worstComponent(decoupling.lastChange());
                return Outcome.DIVERGED;
            }
            iterationMatrix.roundRepeated();
        }
    }

    /**
     * Returns whether the convergence test may rely on the estimated convergence rate, which is so only without a mass
     * matrix. The Newton error in an algebraic variable does not shrink with the step size, and the rate of earlier
     * steps predicts it poorly. With a mass matrix, the update itself must therefore be within the Newton tolerance.
     */
    private boolean trustsRate() {
        return run.system().mass() == null;
    }
}
