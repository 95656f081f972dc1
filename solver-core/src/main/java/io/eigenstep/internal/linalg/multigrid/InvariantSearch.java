package io.eigenstep.internal.linalg.multigrid;

/**
 * Tries to prove that the equations have no linear invariant, such as a conserved total mass. Only a solve with a small
 * residual would preserve one.
 *
 * <p>An invariant is a vector w with wᵀJ = 0 for every Jacobian. There is none if J z = v can be solved for a random v,
 * because that requires wᵀv = 0. Multigrid often fails on this system if some modes grow, as at a reaction front. But
 * if column j of the Jacobian has changed only on the diagonal, then wⱼ = 0. That diagonal entry can then be made as
 * negative as we like, or <em>pinned</em>, which removes the growth.
 */
final class InvariantSearch {
    /**
     * J z = v is solved as (M − γJ) z = v, with γ this many times the shortest time scale of J. Eigenvalues below about
     * 10⁻⁹ of the largest then count as zero, which covers the error of a finite-difference Jacobian.
     */
    private static final double STEADY_STIFFNESS = 1e12;

    /**
     * The weighted 2-norm of the residual at which J z = v counts as solved. It is also about the probability that an
     * invariant is missed, because the component of the random v along it happens to be this small.
     */
    private static final double STEADY_RESIDUAL = 1e-3;

    /**
     * The mean of the random v, times the square root of its length. It gives v a component along any invariant with
     * positive coefficients, such as a total mass, so that these are missed far more rarely still.
     */
    private static final double STEADY_BIAS = 5;

    /**
     * A proof is repeated for the next new Jacobian once the solves since have cost this many times as much as it did.
     * The equations may have switched without notice in the meantime.
     */
    private static final double RECHECK_INTERVAL = 100;

    /** The factor by which the wait before the next search grows with each search that ends without a proof. */
    private static final double BACKOFF = 4;

    private final Hierarchy hierarchy;
    private final BlockIteration iteration;
    private final RandomProbe probe;

    private boolean mayHaveInvariant = true;

    /** The {@link Hierarchy#jacobianCount} at the last search. */
    private long searchedJacobian = -1;

    /**
     * The first {@link Hierarchy#jacobianCount} of the current equations. Earlier Jacobians prove nothing about them.
     */
    private long firstJacobian;

    /** The work, in memory-bound operations, that solves must still do before the next search. */
    private double workUntilSearch;

    /** The wait after the next search that ends without a proof, as a multiple of its cost. */
    private double retryInterval = 1 / BACKOFF;

    InvariantSearch(Hierarchy hierarchy, BlockIteration iteration, RandomProbe probe) {
        this.hierarchy = hierarchy;
        this.iteration = iteration;
        this.probe = probe;
    }

    /**
     * Returns false if linear invariants have been ruled out. May run a search, which overwrites the state of the
     * iteration. A search can pin columns only if the hierarchy has not yet been prepared for the latest Jacobian.
     */
    boolean mayHaveInvariant() {
        if (workUntilSearch <= 0 && searchedJacobian != hierarchy.jacobianCount()) {
            // The first search builds the coarsest levels, which must be fitted to the true Jacobian.
            boolean isFirst = searchedJacobian < 0;
            searchedJacobian = hierarchy.jacobianCount();
            if (!isFirst && searchedJacobian > firstJacobian) {
                hierarchy.pinChangedColumns();
            }
            mayHaveInvariant = !solvesSteadySystem();
            hierarchy.unpinColumns();
            retryInterval = mayHaveInvariant ? BACKOFF * retryInterval : 1 / BACKOFF;
            workUntilSearch = (mayHaveInvariant ? retryInterval : RECHECK_INTERVAL) * iteration.blocks[0].work;
        }
        return mayHaveInvariant;
    }

    /** Returns true if the iteration solves J z = v for a random v. */
    private boolean solvesSteadySystem() {
        BlockIterate iterate = probe.prepare(0, STEADY_STIFFNESS / hierarchy.fastestRate());
        double[] weights = iteration.weights.ofResidual;
        probe.fill(iterate.rightHandSide[0], STEADY_BIAS / Math.sqrt(weights.length), weights);
        iteration.startFromIterates();
        do {
            iteration.advance();
            iteration.computeResiduals();
        } while (!(iterate.residualNorm <= STEADY_RESIDUAL) && !iterate.hasStalled());
        probe.finish(iterate);
        // Along an invariant, v is matched by the term M z instead, which must therefore be small as well.
        return iterate.residualNorm + iterate.solutionNorm <= 2 * STEADY_RESIDUAL;
    }

    /** Counts the work of a solve towards the next search. */
    void countWork(double work) {
        workUntilSearch -= work;
    }

    /** Notes that the next Jacobian may belong to other equations, for which a proof has to be repeated. */
    void equationsChanged() {
        firstJacobian = hierarchy.jacobianCount() + 1;
        if (!mayHaveInvariant) {
            workUntilSearch = 0;
        }
    }
}
