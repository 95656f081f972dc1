package io.eigenstep.internal.newton;

import io.eigenstep.internal.jacobian.JacobianProvider;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.BlockSystem;
import io.eigenstep.internal.problem.RunContext;

/**
 * The Jacobian and the factors of the blocks, kept as fresh as the {@link ReusePolicy} asks. Newton's iteration solves
 * with them, and the methods filter their error estimates.
 */
public final class IterationMatrix {
    /** For each γ, what the last solve's result is to be multiplied by. */
    final double[] scales;

    private final RunContext run;
    private final Stages stages;
    private final JacobianProvider jacobian;
    private final BlockSystem blocks;
    private final ConvergenceMonitor convergence;
    private final ReusePolicy reuse;
    private final double[][] single = new double[1][];
    private double[] gammas = {};

    /** The test is told whenever its rate no longer describes the matrix. */
    IterationMatrix(
            RunContext run,
            Stages stages,
            JacobianProvider jacobian,
            BlockSystem blocks,
            ConvergenceMonitor convergence) {
        this.run = run;
        this.stages = stages;
        this.jacobian = jacobian;
        this.blocks = blocks;
        this.convergence = convergence;
        this.scales = new double[Math.max(stages.updates.length, run.system().equationOrder())];
        this.reuse = new ReusePolicy(scales.length);
    }

    /** Begins an attempt at a step with these γ. */
    void aimAt(double[] ofStep) {
        gammas = ofStep;
        reuse.stepAttempted();
    }

    void roundRepeated() {
        reuse.roundRepeated();
    }

    /** The rounds that Newton may take beyond the method's limit. */
    int extraRounds() {
        return reuse.extraRounds();
    }

    /** Whether a {@link #discard} would bring a newer Jacobian or a better solver. */
    boolean canImprove() {
        return !reuse.jacobianIsFresh() || blocks.hasBetterSolver();
    }

    /** See {@link JacobianProvider#doubt}. */
    boolean doubt() {
        return jacobian.doubt();
    }

    /** For a method with long steps and poor predictions: it gets new factors for a smaller change of the step. */
    public void preferFresh() {
        reuse.narrow();
    }

    /** Forgets the Jacobian, because f may have changed or the iteration has become slow. */
    public void discard() {
        reuse.discardJacobian();
    }

    /** For a step that cannot be shortened: turns from GMRES to a direct solver, and returns false if it cannot. */
    public boolean giveUpIterating() {
        return blocks.giveUpIterating();
    }

    /**
     * Overwrites v with (M − γJ)⁻¹Mv, by factors at hand after an iteration that converged, and returns γ; or NaN if an
     * iterative solver could not do it.
     */
    public double applyResolvent(double[] v) {
        stages.applyMass(v);
        single[0] = v;
        if (!solve(single, ConvergenceMonitor.LINEAR_TOLERANCE * run.norm().of(v))) {
            return Double.NaN;
        }
        return blocks.isIterative() ? gammas[0] : reuse.factoredGamma(0);
    }

    /**
     * Overwrites a defect with (M − hλJ)⁻¹ times it, for the first block of the step that has just converged, to well
     * within the tolerance. Returns false if an iterative solver could not do it.
     */
    public boolean filter(double[] defect) {
        single[0] = defect;
        boolean solved = solve(single, ConvergenceMonitor.LINEAR_TOLERANCE);
        Vectors.scale(scales[0], defect, defect);
        return solved;
    }

    /**
     * Like {@link #filter}, for a defect at a point where f has the given slope. The stiffness may have gone since the
     * stage at which the Jacobian was taken. So if only the filter lets the defect pass, the Jacobian is held against f
     * at that point; where it fails, it is discarded, and the result is false.
     */
    public boolean filterAt(double time, double[] point, double[] slope, double[] defect) {
        stages.base().place(time, stages.stepSize, point, slope);
        boolean large = run.norm().of(defect) > 1;
        boolean solved = filter(defect);
        if (solved && large && run.norm().of(defect) <= 1 && jacobian.isMisleading(null)) {
            reuse.discardJacobian();
            solved = false;
        }
        stages.placeBase();
        return solved;
    }

    boolean solve(double[][] vectors, double tolerance) {
        boolean solved = blocks.solve(vectors, gammas, tolerance);
        jacobian.countProducts();
        return solved;
    }

    /** Brings the Jacobian and the factors up to date, and returns false if a block is singular. */
    boolean prepare(int blockCount) {
        boolean factoring = reuse.needsFactors(gammas) || blocks.hasBetterSolver();
        boolean renewing = reuse.needsJacobian(factoring) || jacobian.isMisleading(stages.baseIncrement());
        // A new Jacobian may bring a new plan.
        if (renewing || blocks.isIterative()) {
            jacobian.reweigh();
        }
        if (renewing) {
            long calls = run.counters().rhsEvaluations;
            jacobian.renew();
            reuse.jacobianRenewed(run.counters().rhsEvaluations - calls);
        } else if (!factoring) {
            return true;
        }
        run.counters().factorizationRounds++;
        run.counters().factorizations += blockCount;
        boolean regular = blocks.factor(gammas);
        reuse.adaptTo(blocks.cost(), run.size(), blocks.isIterative());
        reuse.factored(gammas, regular);
        convergence.forgetRate();
        return regular;
    }

    /**
     * Factors made for γ̄ give stiff components γ/γ̄ times their due and the others all of it. Scaling by 2/(1 + γ/γ̄)
     * splits the difference; what is left of it is returned. An iterative solver has used γ itself.
     */
    double compensateForAge() {
        double rate = 0;
        for (int i = 0; i < gammas.length; i++) {
            scales[i] = blocks.isIterative() ? 1 : 2 / (1 + reuse.drift(i, gammas[i]));
            rate = Math.max(rate, Math.abs(1 - scales[i]));
        }
        return rate;
    }
}
