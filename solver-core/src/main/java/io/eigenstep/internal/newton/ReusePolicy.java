package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.Cost;

/**
 * The Jacobian update and refactorization policy: decides when J must be re-evaluated and when the iteration matrices M
 * − γJ must be factorized again. Here γ = hλ is the step size times an eigenvalue of the stage matrix.
 *
 * <p>The decisions depend on operation counts and never on measured time, so runs are reproducible.
 */
final class ReusePolicy {
    /**
     * The default limit on |ln(γ/γ̄)| up to which a factorization is reused, where γ = hλ belongs to the current step
     * and γ̄ is the value that was factorized. {@link #adaptTo} raises the limit for expensive factorizations.
     */
    private static final double DEFAULT_DRIFT_LIMIT = 0.3;

    /**
     * However expensive a factorization is, it is reused only while the drift |ln(γ/γ̄)| is at most this value, where γ
     * = hλ belongs to the current step and γ̄ is the value that was factorized. With a larger drift, the remaining
     * Newton error pollutes the local error estimate and the step size stalls.
     */
    private static final double MAX_DRIFT_LIMIT = 0.75;

    /**
     * The cost of a factorization, in Newton iterations, up to which it counts as cheap. Above this cost, the allowed
     * drift of γ before refactorizing grows with the square root of the cost.
     */
    private static final double CHEAP_FACTORIZATION = 8;

    /**
     * The increase of the limit on |ln(γ/γ̄)| for which one extra Newton iteration is allowed. A factorization made for
     * an outdated γ̄ gives slower convergence at the current γ.
     */
    private static final double DRIFT_PER_EXTRA_ITERATION = 0.15;

    /** The cost of a Newton iteration in memory-bound operations per unknown, excluding the linear solve and f. */
    private static final double OPERATIONS_PER_UNKNOWN = 30;

    /** The age, in step attempts, beyond which the Jacobian is re-evaluated when a factorization is due anyway. */
    private static final int MAX_JACOBIAN_AGE = 20;

    /**
     * The fixed cost of a Jacobian evaluation, in Newton iterations, which is added to its number of calls of f. Once
     * repeated Newton iterations have cost as much as that sum, the next factorization uses a new Jacobian.
     */
    private static final int JACOBIAN_OVERHEAD = 2;

    /**
     * The limit on |ln(γ/γ̄)|, the drift of γ = hλ since the last factorization, that replaces
     * {@link #DEFAULT_DRIFT_LIMIT} for methods that call {@link IterationMatrix#preferFreshFactorization}.
     */
    private static final double TIGHT_DRIFT_LIMIT = 0.1;

    private final double[] factoredGammas;
    private int factoredCount;
    private double baseDriftLimit = DEFAULT_DRIFT_LIMIT;
    /** The factor by which γ may grow or shrink from its factorized value before a new factorization is needed. */
    private double maxGammaRatio = Math.exp(DEFAULT_DRIFT_LIMIT);

    private int extraIterations;
    private boolean hasJacobian;
    private boolean hasFactors;
    private int jacobianAge;
    /** The cost of the last Jacobian evaluation in Newton iterations, with each call of f counted as one iteration. */
    private long jacobianCost;
    /** The number of Newton iterations beyond the first of each solve, summed since the last Jacobian evaluation. */
    private long repeatedIterations;

    ReusePolicy(int blockCount) {
        factoredGammas = new double[blockCount];
    }

    /** Switches to the tight limit on the drift of γ, so that smaller step size changes cause a refactorization. */
    void tightenDriftLimit() {
        baseDriftLimit = TIGHT_DRIFT_LIMIT;
    }

    /**
     * Sets how far γ may drift before refactorizing, from the cost of a factorization relative to a Newton iteration. A
     * preconditioner gets the largest limit, because GMRES itself always uses the current γ.
     *
     * @param size the number of unknowns
     * @param iterative whether the factorization only preconditions GMRES
     */
    void adaptTo(Cost cost, int size, boolean iterative) {
        // The cost of evaluating f is unknown, so it is assumed to equal that of a linear solve.
        double costInIterations = cost.factor() / (2 * cost.solve() + OPERATIONS_PER_UNKNOWN * size);
        double wanted = baseDriftLimit * Math.sqrt(Math.max(1, costInIterations / CHEAP_FACTORIZATION));
        double driftLimit = iterative ? MAX_DRIFT_LIMIT : Math.min(wanted, MAX_DRIFT_LIMIT);
        maxGammaRatio = Math.exp(driftLimit);
        extraIterations = iterative ? 0 : (int) Math.round((driftLimit - baseDriftLimit) / DRIFT_PER_EXTRA_ITERATION);
    }

    /** Returns the number of Newton iterations allowed beyond the method's limit, to make up for outdated factors. */
    int extraIterations() {
        return extraIterations;
    }

    /** Returns true if there is no valid factorization for this number of blocks, or some γ has drifted too far. */
    boolean needsFactors(double[] gammas) {
        for (int i = 0; i < gammas.length; i++) {
            double drift = drift(i, gammas[i]);
            if (drift > maxGammaRatio || maxGammaRatio * drift < 1) {
                return true;
            }
        }
        return !hasFactors || gammas.length != factoredCount;
    }

    /** Returns the ratio of the given γ to the value γ̄ for which block i was last factorized. */
    double drift(int i, double gamma) {
        return gamma == factoredGammas[i] ? 1 : gamma / factoredGammas[i];
    }

    /**
     * Returns true if there is no Jacobian, or if a factorization is due and the Jacobian is too old or has caused too
     * many repeated Newton iterations.
     *
     * @param factoring whether the iteration matrices are about to be factorized in any case
     */
    boolean needsJacobian(boolean factoring) {
        return !hasJacobian || (factoring && (jacobianAge > MAX_JACOBIAN_AGE || repeatedIterations >= jacobianCost));
    }

    /** Returns the value of γ for which the matrix M − γJ of block i was last factorized. */
    double factoredGamma(int i) {
        return factoredGammas[i];
    }

    void stepAttempted() {
        jacobianAge++;
    }

    /**
     * Counts a Newton iteration beyond the first towards the next Jacobian evaluation. Nothing is counted for methods
     * with the tight drift limit, because they need several iterations even with a new Jacobian.
     */
    void iterationRepeated() {
        repeatedIterations += baseDriftLimit == TIGHT_DRIFT_LIMIT ? 0 : 1;
    }

    void jacobianUpdated(long rhsEvaluations) {
        jacobianCost = rhsEvaluations + JACOBIAN_OVERHEAD;
        repeatedIterations = 0;
        hasJacobian = true;
        jacobianAge = 0;
    }

    /** Returns whether the Jacobian was evaluated during the current step attempt. */
    boolean jacobianIsFresh() {
        return hasJacobian && jacobianAge == 0;
    }

    /**
     * Records a factorization for the given values of γ.
     *
     * @param nonsingular true if the factorization succeeded, false if a block was singular
     */
    void factored(double[] gammas, boolean nonsingular) {
        System.arraycopy(gammas, 0, factoredGammas, 0, gammas.length);
        factoredCount = gammas.length;
        hasFactors = nonsingular;
    }

    void discardJacobian() {
        hasJacobian = false;
        hasFactors = false;
    }
}
