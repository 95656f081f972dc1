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
 * The simplified Newton iteration for the {@link Stages} of every method.
 *
 * <p>With A = T diag(λ) T⁻¹ (Butcher, 1976) and the residual R = A (hF − MhP′) − ME, a round solves
 *
 * <pre>(M − hλᵢJ) ΔWᵢ = (T⁻¹R)ᵢ    independently for i = 1..s,    then E += T ΔW.</pre>
 *
 * Equations of higher order take a {@link HigherOrderDecoupling} in place of that transformation.
 */
public final class NewtonSolver {
    /** How an iteration ended. */
    public enum Outcome {
        CONVERGED,
        DIVERGED,
        SINGULAR,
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

    /** Solves the given stages, with blocks that are made of the given Jacobian. */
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

    /** Makes ready for {@link #solve} with this matrix, so that no step has to allocate. */
    public void expect(StageMatrix matrix) {
        expect(matrix, 1);
    }

    /** The same, for an iteration whose tolerance is so many times tighter. */
    public void expect(StageMatrix matrix, double strictness) {
        transformations.put(matrix, new ButcherTransformation(stages, matrix, run.norm(), strictness));
    }

    /** The same for {@link #solveReduced}. */
    public void expectReduced() {
        reduction = new HigherOrderDecoupling(stages, run.norm(), run.system().equationOrder());
    }

    /** The same for {@link #solveSingle}. */
    public void expectSingle(double strictness) {
        StageMatrix identity = StageMatrix.of(new double[] {1}, new double[][] {{1}});
        oneStage = new ButcherTransformation(stages, identity, run.norm(), strictness);
        singleRounds = simplified(oneStage, RoundoffRefinement.LINEAR_REDUCTION);
    }

    /** Solves the stage equations of a step from {@code start}, with another try if better algebra is to be had. */
    public Outcome solve(StageMatrix matrix, double start, double stepSize, int roundLimit) {
        stages.place(matrix, start, stepSize);
        return solve(Objects.requireNonNull(transformations.get(matrix)), roundLimit);
    }

    /** After {@link #solve} has failed on a step that cannot be shortened: tries it again by {@link DampedNewton}. */
    public boolean insist(StageMatrix matrix) {
        return insist(Objects.requireNonNull(transformations.get(matrix)), matrix.stageCount());
    }

    /** The same after {@link #solveSingle}. */
    public boolean insistSingle() {
        return insist(Objects.requireNonNull(oneStage), 1);
    }

    private boolean insist(StageDecoupling decoupling, int stageCount) {
        int blamed = culprit;
        boolean solved = new DampedNewton(run, stages, stageCount, simplified(decoupling, 0)).solve();
        culprit = blamed;
        return solved;
    }

    /** Solves E = γ f(time, P + E) − γP′, for a formula whose γ changes with the grid. */
    public Outcome solveSingle(double time, double gamma, int roundLimit) {
        stages.placeSingle(time, gamma);
        return solve(Objects.requireNonNull(oneStage), roundLimit);
    }

    /** Takes a {@link #solveSingle} that has converged on to rounding; see {@link RoundoffRefinement}. */
    public Outcome polish() {
        return counted(refinement.run(Objects.requireNonNull(singleRounds)) ? Outcome.CONVERGED : blame());
    }

    private Outcome blame() {
        if (culprit >= 0) {
            return Outcome.NON_FINITE;
        }
        culprit = run.norm().worstComponent(stages.change);
        return Outcome.DIVERGED;
    }

    /** An iterative solver lowers each residual by the given factor, or for 0, to within the usual tolerance. */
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
     * Solves the single stage of a {@link HigherOrderDecoupling}.
     *
     * @param lifts κ₀ to κ_{d−1}, which is 1
     * @param stiff if not, the matrix is taken to be I, which is fixed-point iteration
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

    /** The component most to blame for the last failure, if there is one. */
    public int culprit() {
        return culprit;
    }

    /** The rounds of the last iteration, less those that old factors are allowed beyond the method's limit. */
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
     * What the iteration leaves in an algebraic unknown does not shrink with the step, and the rate of earlier steps
     * says little about it. So with a mass matrix the update itself must be within the tolerance.
     */
    private boolean trustsRate() {
        return run.system().mass() == null;
    }
}
