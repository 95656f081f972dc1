package io.eigenstep.internal.newton;

import io.eigenstep.internal.backend.BlockSystem;
import io.eigenstep.internal.backend.Workers;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.system.Breakdown;
import io.eigenstep.internal.system.RunContext;
import io.eigenstep.internal.system.UserJacobian;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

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
    private final double[][] updates;
    private final double[] work;
    private final double[][] single = new double[1][];
    private int culprit = Breakdown.NO_COMPONENT;

    /** The workers evaluate f concurrently only if the system is thread-safe. */
    public NewtonSolver(
            RunContext run, int stageCount, @Nullable UserJacobian userJacobian, BlockSystem blocks, Workers workers) {
        Workers evaluators = run.system().isThreadSafe() ? workers : Workers.SERIAL;
        this.run = run;
        this.stages = new Stages(run, stageCount, evaluators);
        this.blocks = blocks;
        this.jacobian = new JacobianKeeper(run, stages, userJacobian, evaluators);
        this.reuse = new ReusePolicy(stageCount);
        this.gammas = new double[stageCount];
        this.updates = new double[stageCount][run.size()];
        this.work = new double[run.size()];
    }

    public Stages stages() {
        return stages;
    }

    /** Forgets the Jacobian, because f may have changed. */
    public void restart() {
        reuse.discardJacobian();
    }

    /** Solves the stage equations of a step from {@code start}, with a second try if an old Jacobian fails. */
    public Outcome solve(StageMatrix matrix, double start, double stepSize, int roundLimit) {
        stages.place(matrix, start, stepSize);
        Vectors.scale(stepSize, matrix.eigenvalues, gammas);
        reuse.stepAttempted();
        Outcome outcome = iterate(matrix, stepSize, roundLimit);
        if ((outcome == Outcome.DIVERGED || outcome == Outcome.SINGULAR) && !reuse.jacobianIsFresh()) {
            run.counters().newtonFailures++;
            reuse.discardJacobian();
            outcome = iterate(matrix, stepSize, roundLimit);
        }
        if (outcome != Outcome.CONVERGED) {
            run.counters().newtonFailures++;
        }
        return outcome;
    }

    /** The component most to blame for the last failure, if there is one. */
    public int culprit() {
        return culprit;
    }

    /** Overwrites v with (I − γJ)⁻¹v, by factors at hand after an iteration that converged, and returns γ. */
    public double applyResolvent(double[] v) {
        single[0] = v;
        blocks.solve(single, 1);
        return reuse.factoredGamma(0);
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
            if (round == 1 && !prepareFactors(stepSize)) {
                return Outcome.SINGULAR;
            }
            run.counters().newtonIterations++;
            transformResidual(matrix, stepSize);
            double residual = round == 1 ? run.norm().of(updates[updates.length - 1]) : 0;
            blocks.solve(updates, updates.length);
            double knownRate = compensateForOldFactors();
            double update = applyUpdates(matrix);
            if (ConvergenceTest.restsOnJacobian(residual, update) && isStale(stepSize)) {
                return Outcome.DIVERGED;
            }
            ConvergenceTest.Verdict verdict = convergence.judge(round, update, knownRate);
            if (verdict == ConvergenceTest.Verdict.CONVERGED) {
                return Outcome.CONVERGED;
            }
            if (verdict == ConvergenceTest.Verdict.HOPELESS || round == roundLimit) {
                culprit = run.norm().worstComponent(work);
                return Outcome.DIVERGED;
            }
        }
    }

    /** Brings the Jacobian and the factors up to date, and returns false if a block is singular. */
    private boolean prepareFactors(double stepSize) {
        boolean factoring = reuse.needsFactors(gammas);
        boolean renewing = reuse.needsJacobian(factoring);
        if (!renewing && reuse.needsProbe(factoring)) {
            renewing = isStale(stepSize);
            convergence.forgetRate();
        }
        if (renewing) {
            jacobian.renew(stepSize);
            reuse.jacobianRenewed();
        } else if (!factoring) {
            return true;
        }
        run.counters().factorizationRounds++;
        run.counters().factorizations += gammas.length;
        boolean regular = blocks.factor(jacobian.matrix(), gammas);
        reuse.factored(gammas, regular);
        convergence.forgetRate();
        return regular;
    }

    /** Holds the Jacobian against f, at most once in a step. */
    private boolean isStale(double stepSize) {
        return reuse.claimProbe() && jacobian.isMisleading(stepSize);
    }

    /** (T⁻¹R)ᵢ = Σⱼ (T⁻¹)ᵢⱼ (λᵢ (hFⱼ − hP′ⱼ) − Eⱼ). */
    private void transformResidual(StageMatrix matrix, double stepSize) {
        for (int i = 0; i < updates.length; i++) {
            double[] residual = updates[i];
            double eigenvalue = matrix.eigenvalues[i];
            for (int j = 0; j < updates.length; j++) {
                double[] slope = stages.slopes[j];
                double[] predicted = stages.predictedIncrements[j];
                double[] correction = stages.corrections[j];
                double[] term = j == 0 ? residual : work;
                double weight = matrix.inverseTransform[i][j];
                for (int k = 0; k < term.length; k++) {
                    term[k] = weight * (eigenvalue * (stepSize * slope[k] - predicted[k]) - correction[k]);
                }
                if (j > 0) {
                    Vectors.addScaled(1, term, residual);
                }
            }
        }
    }

    /**
     * Factors made for γ̄ give stiff components γ/γ̄ times their due and the others all of it. Scaling by 2/(1 + γ/γ̄)
     * splits the difference; what is left of it is returned.
     */
    private double compensateForOldFactors() {
        double rate = 0;
        for (int i = 0; i < updates.length; i++) {
            double scale = 2 / (1 + gammas[i] / reuse.factoredGamma(i));
            Vectors.scale(scale, updates[i], updates[i]);
            rate = Math.max(rate, Math.abs(1 - scale));
        }
        return rate;
    }

    /** E += T ΔW. Returns the largest change of a stage, and leaves that of the last stage in {@code work}. */
    private double applyUpdates(StageMatrix matrix) {
        double largest = 0;
        for (int i = 0; i < updates.length; i++) {
            Vectors.combine(matrix.transform[i], updates, updates.length, work);
            Vectors.addScaled(1, work, stages.corrections[i]);
            largest = Math.max(largest, run.norm().of(work));
        }
        return largest;
    }
}
