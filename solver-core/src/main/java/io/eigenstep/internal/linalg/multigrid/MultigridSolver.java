package io.eigenstep.internal.linalg.multigrid;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.multigrid.Smoother.Role;
import io.eigenstep.internal.work.Workers;

/**
 * Solves the linear systems (M − γᵢJ) xᵢ = bᵢ, called blocks, by multigrid, and decides when each may stop. Norms are
 * weighted root-mean-square norms. There are three stopping tests:
 *
 * <ul>
 * <li>On the <em>residual</em>, if M is diagonal and nonsingular. This test is safe with any preconditioner, but in a
 * stiff system the residual overstates the error by up to ‖γJ‖. As in GMRES, M⁻¹ times the last residual is added to
 * the solution, which preserves all linear invariants. That also adds noise to the stiff modes, so it is left out once
 * the {@link InvariantSearch} has ruled out invariants.
 * <li>On the <em>estimated error</em>, a multiple of the last correction. This needs about half as many iterations. It
 * is used only where the {@link ErrorCalibration} has measured that multiple, and invariants have been ruled out.
 * <li>On the <em>backward error</em>, at the level of roundoff, where neither of the others applies. The solution is
 * then as good as a direct solver's.
 * </ul>
 */
public final class MultigridSolver {
    /** A solve must reduce the residual to this fraction, even if it is below the tolerance already. */
    private static final double REQUIRED_REDUCTION = 0.2;

    /** A polynomial on the finest level is not designed to reduce the error to less than this fraction at once. */
    private static final double MIN_POLYNOMIAL_REDUCTION = 1e-3;

    /** The backward error, relative to the norm of the solution, at which a solve that has no other test stops. */
    private static final double ROUNDOFF = 1e-13;

    /**
     * The largest backward error, relative to the norm of the solution, at which a solve is accepted although its
     * residual has stalled above the tolerance. That happens only in an extremely stiff system, where a direct solver
     * would do no better, and where any larger backward error could hide a wrong slow mode.
     */
    private static final double STALLED_ROUNDOFF = 1e-15;

    /** Linear invariants are searched for only if the condition number exceeds this value. */
    private static final double MIN_CONDITION_FOR_SEARCH = 8;

    /**
     * The factor by which an inexact solve may exceed the given tolerance. The Newton iteration can bear that, because
     * it includes the {@link #remainingError} in its convergence test.
     */
    private static final double INEXACT_SLACK = 4;

    /**
     * The largest ‖γJ‖ at which a solve that adds its residual to the solution may be inexact. The residual is noise in
     * the stiff modes, and in a stiffer system the nonlinearity of f can amplify it until the Newton iteration fails.
     */
    private static final double MAX_INEXACT_STIFFNESS = 100;

    private final Hierarchy hierarchy;
    private final BlockIteration iteration;
    private final RandomProbe probe;
    private final ErrorCalibration calibration;
    private final InvariantSearch invariants;

    /** The square root of the number of unknowns, which converts root-mean-square norms to 2-norms. */
    private final double rootSize;

    /** For each block, the 2-norm of the residual at which it may stop whatever the forcing term. */
    private final double[] targets;

    /** The number of levels that the last solve used. */
    private int lastDepth;

    /** The estimated condition number of the last block in the last solve. */
    private double lastCondition;

    /** Whether the current solve must preserve linear invariants, because they have not been ruled out. */
    private boolean isConservative;

    private int blockCount;
    private double remainingError;
    private double work;

    /**
     * Allocates a solver.
     *
     * @param angles for each block, the argument of its γ in radians; only the last may be nonzero
     */
    public MultigridSolver(Hierarchy hierarchy, double[] angles, Workers workers) {
        this.hierarchy = hierarchy;
        this.iteration = new BlockIteration(hierarchy, angles, workers);
        this.probe = new RandomProbe(iteration);
        this.calibration = new ErrorCalibration(hierarchy, iteration, probe);
        this.invariants = new InvariantSearch(hierarchy, iteration, probe);
        this.rootSize = Math.sqrt(hierarchy.finest.size);
        this.targets = new double[angles.length];
    }

    /**
     * Overwrites the right-hand sides with the solutions.
     *
     * @param vectors one right-hand side for each real block, and two for a complex one; later blocks may be omitted
     * @param moduli the modulus of each block's γ
     * @param weights the positive error weights by which the components are multiplied in the norm
     * @param tolerance the acceptable error; 0 asks for a solution at roundoff level
     * @return true on convergence; false, with the vectors unchanged, if a block stalls or is not finite
     */
    public boolean solve(double[][] vectors, double[] moduli, double[] weights, double tolerance) {
        return solve(vectors, moduli, weights, tolerance, 1, 0);
    }

    /**
     * Solves as {@link #solve} does, but may stop earlier, for a caller that takes the {@link #remainingError} into
     * account.
     *
     * @param forcing the error that is acceptable in any case, as a fraction of the norm of the solution
     */
    public boolean solveInexactly(
            double[][] vectors, double[] moduli, double[] weights, double tolerance, double forcing) {
        return solve(vectors, moduli, weights, tolerance, INEXACT_SLACK, forcing);
    }

    private boolean solve(
            double[][] vectors, double[] moduli, double[] weights, double tolerance, double slack, double forcing) {
        blockCount = Math.min(vectors.length, targets.length);
        remainingError = 0;
        iteration.setWeights(weights);
        boolean testsResidual = iteration.weights.hasPlainMass && tolerance > 0;
        // Ruling out invariants saves nothing in a mildly stiff system. The last solve tells how stiff this one is.
        boolean isWorthSearching = tolerance > 0 && (lastCondition > MIN_CONDITION_FOR_SEARCH || !testsResidual);
        isConservative = !isWorthSearching || invariants.mayHaveInvariant();
        double errorFactor = !isConservative && (lastDepth > 1 || !testsResidual)
                ? calibration.errorFactor(Vectors.maxNorm(moduli))
                : Double.POSITIVE_INFINITY;
        iteration.activate(0, blockCount);
        iteration.setGammas(moduli);
        lastDepth = hierarchy.depth();
        lastCondition = hierarchy.finest.bounds.condition(iteration.blocks[blockCount - 1].gammaModulus);
        iteration.load(vectors);
        double stiffness = iteration.blocks[blockCount - 1].gammaModulus * hierarchy.finest.bounds.fastestRate();
        boolean isStrict = isConservative && stiffness > MAX_INEXACT_STIFFNESS;
        double allowedError = rootSize * tolerance * (isStrict ? 1 : slack);
        double allowedFraction = isStrict ? 0 : forcing;
        for (int block = 0; block < blockCount; block++) {
            begin(block, allowedError, allowedFraction, testsResidual, errorFactor < Double.POSITIVE_INFINITY);
        }
        boolean solved = iterate(allowedError, allowedFraction, testsResidual, errorFactor);
        work = probe.takeWork();
        for (int block = 0; block < blockCount; block++) {
            work += iteration.blocks[block].work;
        }
        invariants.countWork(work);
        if (solved) {
            iteration.activate(0, blockCount);
            iteration.store();
        }
        return solved;
    }

    /** Sets the target of a block, and the degree of its polynomial if the finest level is its only one. */
    private void begin(int block, double tolerance, double forcing, boolean testsResidual, boolean estimatesError) {
        double initial = iteration.blocks[block].residualNorm;
        targets[block] = Math.min(tolerance, REQUIRED_REDUCTION * initial);
        iteration.active[block] = initial != 0;
        Smoother smoother = iteration.cycle.smoothers[block];
        if (smoother.role == Role.POLYNOMIAL) {
            double wanted = testsResidual ? Math.max(targets[block] / initial, forcing) : 0;
            // An error estimate holds only for the polynomial that was probed.
            smoother.degree = smoother.polynomial.degreeFor(
                    estimatesError ? VCycle.POLYNOMIAL_REDUCTION : Math.max(MIN_POLYNOMIAL_REDUCTION, wanted));
        }
    }

    private boolean iterate(double tolerance, double forcing, boolean testsResidual, double errorFactor) {
        while (iteration.anyActive()) {
            iteration.advance();
            for (int block = 0; block < blockCount; block++) {
                BlockIterate iterate = iteration.blocks[block];
                double allowed = Math.max(tolerance, forcing * iterate.solutionNorm);
                stopIfWithin(block, errorFactor * iterate.correctionNorm, allowed, false);
            }
            if (!iteration.anyActive()) {
                break;
            }
            iteration.computeResiduals();
            boolean anyStalled = false;
            for (int block = 0; block < blockCount; block++) {
                BlockIterate iterate = iteration.blocks[block];
                if (testsResidual) {
                    double allowed = Math.max(targets[block], forcing * iterate.solutionNorm);
                    stopIfWithin(block, iterate.residualNorm, allowed, isConservative);
                }
                anyStalled |= iteration.active[block] && iterate.hasStalled();
            }
            boolean needsRoundoff = !testsResidual && errorFactor == Double.POSITIVE_INFINITY;
            if ((anyStalled || needsRoundoff) && !stopAtRoundoff(testsResidual ? STALLED_ROUNDOFF : ROUNDOFF)) {
                return false;
            }
        }
        return true;
    }

    private void stopIfWithin(int block, double error, double allowed, boolean addsResidual) {
        if (iteration.active[block] && error <= allowed && Double.isFinite(allowed)) {
            iteration.active[block] = false;
            iteration.blocks[block].addsResidual = addsResidual;
            remainingError = Math.max(remainingError, error / rootSize);
        }
    }

    /** Stops the blocks whose relative backward error is within the limit; returns false if another has stalled. */
    private boolean stopAtRoundoff(double limit) {
        iteration.measureBackwardErrors();
        for (int block = 0; block < blockCount; block++) {
            BlockIterate iterate = iteration.blocks[block];
            stopIfWithin(block, iterate.measuredNorm(), limit * iterate.solutionNorm, false);
            if (iteration.active[block] && iterate.hasStalled()) {
                return false;
            }
        }
        return true;
    }

    /** Returns the largest error of any block that the last successful solve may have left. */
    public double remainingError() {
        return remainingError;
    }

    /** Returns the number of iterations of the given block in the last solve. */
    public int iterations(int block) {
        return block < blockCount ? iteration.blocks[block].iterations : 0;
    }

    /** Returns the work of the last solve, summed over all blocks, in memory-bound operations. */
    public double work() {
        return work;
    }

    /** Returns the number of iterations so far that reduced the correction slowly, summed over all blocks. */
    public long slowIterations() {
        long sum = 0;
        for (BlockIterate iterate : iteration.blocks) {
            sum += iterate.slowIterations;
        }
        return sum;
    }

    /** Notes that the equations may have changed, so that they may have gained a linear invariant. */
    public void equationsChanged() {
        invariants.equationsChanged();
    }
}
