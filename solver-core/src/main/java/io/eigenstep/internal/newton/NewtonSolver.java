package io.eigenstep.internal.newton;

import io.eigenstep.internal.backend.BlockSystem;
import io.eigenstep.internal.jacobian.JacobianKeeper;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.system.Breakdown;
import io.eigenstep.internal.system.RunContext;
import java.util.Arrays;

/**
 * The simplified Newton iteration for the {@link Stages} of every method.
 *
 * <p>With A = T diag(λ) T⁻¹ (Butcher, 1976) and the residual R = A (hF − hP′) − E, a round solves
 *
 * <pre>(I − hλᵢJ) ΔWᵢ = (T⁻¹R)ᵢ    independently for i = 1..s,    then E += T ΔW.</pre>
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
    private final BlockSystem blocks;
    private final JacobianKeeper jacobian;
    private final ReusePolicy reuse;
    private final ConvergenceTest convergence = new ConvergenceTest();
    private final double[] gammas;
    private final double[] scales;
    private final Transformation transformation;
    private final double[][] single = new double[1][];
    private int culprit = Breakdown.NO_COMPONENT;

    /** Solves the given stages, with blocks that are made of the given Jacobian. */
    public NewtonSolver(RunContext run, Stages stages, JacobianKeeper jacobian, BlockSystem blocks) {
        int stageCount = stages.count();
        this.run = run;
        this.stages = stages;
        this.blocks = blocks;
        this.jacobian = jacobian;
        this.reuse = new ReusePolicy(stageCount);
        this.gammas = new double[stageCount];
        this.scales = new double[stageCount];
        this.transformation = new Transformation(stages, run.norm(), run.size());
    }

    public Stages stages() {
        return stages;
    }

    /** Forgets the Jacobian, because f may have changed. */
    public void restart() {
        reuse.discardJacobian();
    }

    /** Solves the stage equations of a step from {@code start}, with another try if better algebra is to be had. */
    public Outcome solve(StageMatrix matrix, double start, double stepSize, int roundLimit) {
        stages.place(matrix, start, stepSize);
        Vectors.scale(stepSize, matrix.eigenvalues, gammas);
        reuse.stepAttempted();
        Outcome outcome = iterate(matrix, stepSize, roundLimit);
        if (blamesAlgebra(outcome) && (!reuse.jacobianIsFresh() || blocks.hasBetterSolver())) {
            outcome = iterateAfresh(matrix, stepSize, roundLimit);
        }
        if (blamesAlgebra(outcome) && jacobian.doubt()) {
            outcome = iterateAfresh(matrix, stepSize, roundLimit);
        }
        if (outcome != Outcome.CONVERGED) {
            run.counters().newtonFailures++;
        }
        return outcome;
    }

    private static boolean blamesAlgebra(Outcome outcome) {
        return outcome == Outcome.DIVERGED || outcome == Outcome.SINGULAR;
    }

    private Outcome iterateAfresh(StageMatrix matrix, double stepSize, int roundLimit) {
        run.counters().newtonFailures++;
        reuse.discardJacobian();
        return iterate(matrix, stepSize, roundLimit);
    }

    /** For a step that cannot be shortened: turns from GMRES to a direct solver, and returns false if it cannot. */
    public boolean giveUpIterating() {
        return blocks.giveUpIterating();
    }

    /** The component most to blame for the last failure, if there is one. */
    public int culprit() {
        return culprit;
    }

    /**
     * Overwrites v with (I − γJ)⁻¹v, by factors at hand after an iteration that converged, and returns γ; or NaN if an
     * iterative solver could not do it.
     */
    public double applyResolvent(double[] v) {
        single[0] = v;
        if (!solveBlocks(single, ConvergenceTest.LINEAR_TOLERANCE * run.norm().of(v))) {
            return Double.NaN;
        }
        return blocks.isIterative() ? gammas[0] : reuse.factoredGamma(0);
    }

    private boolean solveBlocks(double[][] vectors, double tolerance) {
        boolean solved = blocks.solve(vectors, gammas, tolerance);
        jacobian.countProducts();
        return solved;
    }

    private Outcome iterate(StageMatrix matrix, double stepSize, int roundLimit) {
        for (double[] correction : stages.corrections) {
            Arrays.fill(correction, 0);
        }
        for (int round = 1; ; round++) {
            culprit = stages.evaluate();
            if (culprit >= 0) {
                return Outcome.NON_FINITE;
            }
            if (round == 1 && !prepareFactors()) {
                return Outcome.SINGULAR;
            }
            run.counters().newtonIterations++;
            double[][] updates = transformation.residual(matrix, stepSize);
            double residual = round == 1 ? run.norm().of(updates[updates.length - 1]) : 0;
            if (!solveBlocks(updates, ConvergenceTest.LINEAR_TOLERANCE)) {
                return Outcome.DIVERGED;
            }
            double knownRate = compensateForOldFactors();
            double update = transformation.applyUpdates(matrix, scales);
            if (ConvergenceTest.restsOnJacobian(residual, update) && isStale()) {
                return Outcome.DIVERGED;
            }
            ConvergenceTest.Verdict verdict = convergence.judge(round, update, knownRate);
            if (verdict == ConvergenceTest.Verdict.CONVERGED) {
                return Outcome.CONVERGED;
            }
            if (verdict == ConvergenceTest.Verdict.HOPELESS || round >= roundLimit + reuse.extraRounds()) {
                culprit = run.norm().worstComponent(transformation.lastChange());
                return Outcome.DIVERGED;
            }
        }
    }

    /** Brings the Jacobian and the factors up to date, and returns false if a block is singular. */
    private boolean prepareFactors() {
        boolean factoring = reuse.needsFactors(gammas) || blocks.hasBetterSolver();
        boolean renewing = reuse.needsJacobian(factoring);
        if (!renewing && reuse.needsProbe(factoring)) {
            renewing = isStale();
            convergence.forgetRate();
        }
        // A new Jacobian may bring a new plan.
        if (renewing || blocks.isIterative()) {
            jacobian.reweigh();
        }
        if (renewing) {
            jacobian.renew();
            reuse.jacobianRenewed();
        } else if (!factoring) {
            return true;
        }
        run.counters().factorizationRounds++;
        run.counters().factorizations += gammas.length;
        boolean regular = blocks.factor(gammas);
        reuse.adaptTo(blocks.cost(), run.size(), blocks.isIterative());
        reuse.factored(gammas, regular);
        convergence.forgetRate();
        return regular;
    }

    /** Holds the Jacobian against f, at most once in a step. */
    private boolean isStale() {
        return reuse.claimProbe() && jacobian.isMisleading();
    }

    /**
     * Factors made for γ̄ give stiff components γ/γ̄ times their due and the others all of it. Scaling by 2/(1 + γ/γ̄)
     * splits the difference; what is left of it is returned. An iterative solver has used γ itself.
     */
    private double compensateForOldFactors() {
        double rate = 0;
        for (int i = 0; i < scales.length; i++) {
            scales[i] = blocks.isIterative() ? 1 : 2 / (1 + gammas[i] / reuse.factoredGamma(i));
            rate = Math.max(rate, Math.abs(1 - scales[i]));
        }
        return rate;
    }
}
