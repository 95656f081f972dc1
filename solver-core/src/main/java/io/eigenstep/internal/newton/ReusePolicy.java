package io.eigenstep.internal.newton;

import io.eigenstep.internal.linalg.Cost;
import io.eigenstep.internal.linalg.Vectors;

/**
 * The Jacobian update and refactorization policy: decides when J must be re-evaluated and when the iteration matrices M
 * − γJ must be factorized again. Here γ = hλ is the step size times an eigenvalue of the stage matrix.
 *
 * <p>The decisions depend on operation counts and never on measured time, so runs are reproducible.
 */
final class ReusePolicy {
    /**
     * The default limit on |ln(γ/γ̄)| up to which a factorization of M − γJ is reused. Here γ belongs to the current
     * step, and γ̄ is the value that was factorized. {@link #adaptTo} scales the limit by the cost of a factorization.
     */
    private static final double DEFAULT_DRIFT_LIMIT = 0.3;

    /** A factorization of M − γJ is reused, however cheap it is, until ln γ has changed by more than this amount. */
    private static final double MIN_DRIFT_LIMIT = 0.05;

    /**
     * The largest |ln(γ/γ̄)| at which a factorization of M − γJ is reused, however expensive it is. Here γ belongs to
     * the current step, and γ̄ is the value that was factorized. Beyond this limit, the remaining Newton error pollutes
     * the local error estimate and the step size stalls.
     */
    private static final double MAX_DRIFT_LIMIT = 0.75;

    /**
     * The cost of a factorization of M − γJ, in Newton iterations, at which the default limit on the change of ln γ
     * applies. The limit is proportional to the square root of the cost, between {@link #MIN_DRIFT_LIMIT} and
     * {@link #MAX_DRIFT_LIMIT}.
     */
    private static final double TYPICAL_FACTORIZATION = 8;

    /**
     * The increase in the allowed change of ln γ for which one extra Newton iteration is permitted. An expensive
     * factorization of M − γJ is reused over a wider range of γ than a cheap one, which slows convergence. The number
     * of extra iterations is that widening divided by this value, rounded to the nearest integer. There are none with
     * an iterative solver.
     */
    private static final double DRIFT_PER_EXTRA_ITERATION = 0.15;

    /** The cost of a Newton iteration in memory-bound operations per unknown, excluding the linear solve and f. */
    private static final double OPERATIONS_PER_UNKNOWN = 30;

    /** The age, in step attempts, beyond which the Jacobian is re-evaluated when a factorization is due anyway. */
    private static final int MAX_JACOBIAN_AGE = 20;

    /**
     * The fixed part of the cost of a Jacobian evaluation, in Newton iterations; each call of f adds one more. The
     * policy also counts the Newton iterations beyond the first of each solve, since the last evaluation. Once that
     * count reaches the cost, the next factorization uses a new Jacobian.
     */
    private static final int JACOBIAN_OVERHEAD = 2;

    /**
     * The limit on |ln(γ/γ̄)| up to which a factorization of M − γJ is reused, for methods that call
     * {@link IterationMatrix#preferFreshFactorization}. Here γ belongs to the current step, and γ̄ is the value that
     * was factorized. {@link #adaptTo} raises the limit for expensive factorizations and for preconditioners.
     */
    private static final double TIGHT_DRIFT_LIMIT = 0.1;

    /** The cost of refreshing and probing a multigrid hierarchy for a new Jacobian, in Newton iterations. */
    private static final int MULTIGRID_REFRESH_COST = 1;

    /**
     * A Jacobian is replaced for slow convergence only after it has cost this many times as much as the factorization
     * that a new one needs. The new Jacobian will become outdated too, and so saves only part of the slow iterations.
     */
    private static final double SETUP_PATIENCE = 2;

    private final double[] factoredGammas;
    /** The number of values of γ in the last factorization, which fill the start of {@link #factoredGammas}. */
    private int factoredCount;
    /** The change of ln γ up to which a typical factorization of M − γJ is reused by a direct solver. */
    private double baseDriftLimit = DEFAULT_DRIFT_LIMIT;
    /** The factor by which γ may grow or shrink from its factorized value before M − γJ must be factorized again. */
    private double maxGammaRatio = Math.exp(DEFAULT_DRIFT_LIMIT);

    private int extraIterations;
    private boolean hasJacobian;
    private boolean hasFactors;
    /** The number of step attempts begun since the Jacobian was last evaluated. */
    private int jacobianAge;
    /**
     * The cost of the last Jacobian evaluation in Newton iterations: one for each call of f, plus
     * {@link #JACOBIAN_OVERHEAD}.
     */
    private long jacobianCost;
    /**
     * The number of Newton iterations beyond the first of each solve, summed since the last Jacobian evaluation. It
     * stays zero unless {@link #countsIterations} is set.
     */
    private long repeatedIterations;

    /** The number of Newton iterations since the last Jacobian evaluation that showed the Jacobian to be outdated. */
    private long slowIterations;

    /** The number of slow Newton iterations that justify the setup of the linear solver for a new Jacobian. */
    private double setupCost;

    /** Whether repeated and slow Newton iterations count towards the next Jacobian evaluation. */
    private boolean countsIterations = true;

    /** The factor by which {@link #gammasToFactor} enlarges a growing γ; 1 unless the factorization is expensive. */
    private double anticipatedGrowth = 1;

    /** Workspace for the result of {@link #gammasToFactor}, with one array for each possible length. */
    private final double[][] gammasAhead;

    ReusePolicy(int blockCount) {
        factoredGammas = new double[blockCount];
        gammasAhead = new double[blockCount + 1][];
        for (int length = 0; length <= blockCount; length++) {
            gammasAhead[length] = new double[length];
        }
    }

    /**
     * Makes smaller step size changes cause a refactorization, by switching to {@link #TIGHT_DRIFT_LIMIT}.
     *
     * @param countsIterations whether repeated and slow Newton iterations count towards the next Jacobian evaluation
     */
    void tightenDriftLimit(boolean countsIterations) {
        this.countsIterations = countsIterations;
        baseDriftLimit = TIGHT_DRIFT_LIMIT;
    }

    /** Returns whether {@link #tightenDriftLimit} has been called, as it is by the methods that take long steps. */
    boolean hasTightDriftLimit() {
        return baseDriftLimit == TIGHT_DRIFT_LIMIT;
    }

    /**
     * Sets how far γ may change before M − γJ is factorized again, from the cost of a factorization relative to a
     * Newton iteration. A preconditioner gets the largest limit, because an iterative solver always uses the current γ.
     *
     * @param size the number of unknowns
     * @param iterative whether the linear solver is iterative
     * @param multigrid whether it is multigrid, whose hierarchy outlasts a Jacobian
     */
    void adaptTo(Cost cost, int size, boolean iterative, boolean multigrid) {
        // The cost of evaluating f is unknown, so it is assumed to equal that of a linear solve.
        double costInIterations = cost.factor() / (2 * cost.solve() + OPERATIONS_PER_UNKNOWN * size);
        double wanted = baseDriftLimit * Math.sqrt(costInIterations / TYPICAL_FACTORIZATION);
        double least = hasTightDriftLimit() ? TIGHT_DRIFT_LIMIT : MIN_DRIFT_LIMIT;
        double driftLimit = iterative ? MAX_DRIFT_LIMIT : Math.max(least, Math.min(wanted, MAX_DRIFT_LIMIT));
        double widening = iterative ? 0 : Math.max(0, driftLimit - baseDriftLimit);
        maxGammaRatio = Math.exp(driftLimit);
        extraIterations = (int) Math.round(widening / DRIFT_PER_EXTRA_ITERATION);
        anticipatedGrowth = widening > 0 ? Math.exp(Math.min(driftLimit / 2, 2 * widening)) : 1;
        setupCost = multigrid ? MULTIGRID_REFRESH_COST : SETUP_PATIENCE * costInIterations;
    }

    /**
     * Returns the number of Newton iterations allowed beyond the method's limit, to make up for reusing a factorization
     * from another step size.
     */
    int extraIterations() {
        return extraIterations;
    }

    /**
     * Returns true if the matrices M − γJ must be factorized for the given values of γ. That is so if there are no
     * valid factors for this number of matrices, or some γ is too far from its factorized value.
     */
    boolean needsFactors(double[] gammas) {
        for (int i = 0; i < gammas.length; i++) {
            double factored = Math.abs(factoredGammas[i]);
            double current = Math.abs(gammas[i]);
            boolean changesSign = (gammas[i] < 0) != (factoredGammas[i] < 0);
            if (changesSign || current > maxGammaRatio * factored || maxGammaRatio * current < factored) {
                return true;
            }
        }
        return !hasFactors || gammas.length != factoredCount;
    }

    /**
     * Returns the values of γ for which to factorize M − γJ. These are the given values, unless the factorization is
     * expensive and γ has just outgrown the previous one. They are then larger, so that the factors last longer.
     */
    double[] gammasToFactor(double[] gammas) {
        if (!hasFactors || gammas.length != factoredCount || drift(0, gammas[0]) <= maxGammaRatio) {
            return gammas;
        }
        Vectors.scale(anticipatedGrowth, gammas, gammasAhead[gammas.length]);
        return gammasAhead[gammas.length];
    }

    /** Returns the ratio of the given γ to the value for which iteration matrix i, M − γJ, was last factorized. */
    double drift(int i, double gamma) {
        return gamma == factoredGammas[i] ? 1 : gamma / factoredGammas[i];
    }

    /**
     * Returns true if the Jacobian must be evaluated, as it always must when there is none. An existing Jacobian is
     * replaced once it has cost as many slow Newton iterations as a new one would cost, with its factorization. If a
     * factorization is due anyway, it suffices that the Jacobian is old or has caused repeated iterations.
     *
     * @param factoring whether the iteration matrices are about to be factorized in any case
     */
    boolean needsJacobian(boolean factoring) {
        return !hasJacobian
                || slowIterations >= jacobianCost + setupCost
                || (factoring && (jacobianAge > MAX_JACOBIAN_AGE || repeatedIterations >= jacobianCost));
    }

    /**
     * Counts a Newton iteration that converged slowly towards the next Jacobian evaluation, except for the methods that
     * {@link #iterationRepeated} exempts.
     */
    void convergedSlowly() {
        slowIterations += countsIterations ? 1 : 0;
    }

    /** Returns the value of γ for which iteration matrix i, M − γJ, was last factorized. */
    double factoredGamma(int i) {
        return factoredGammas[i];
    }

    void stepAttempted() {
        jacobianAge++;
    }

    /**
     * Counts a Newton iteration beyond the first towards the next Jacobian evaluation. Nothing is counted for methods
     * that call {@link IterationMatrix#preferFreshFactorization}, because they need several iterations even with a new
     * Jacobian.
     */
    void iterationRepeated() {
        repeatedIterations += countsIterations ? 1 : 0;
    }

    void jacobianUpdated(long rhsEvaluations) {
        jacobianCost = rhsEvaluations + JACOBIAN_OVERHEAD;
        repeatedIterations = 0;
        slowIterations = 0;
        hasJacobian = true;
        jacobianAge = 0;
    }

    /** Returns the cost of a Jacobian evaluation and a factorization, in Newton iterations. */
    double updateCost() {
        return jacobianCost + setupCost / SETUP_PATIENCE;
    }

    /** Returns whether there is a valid factorization. */
    boolean hasFactors() {
        return hasFactors;
    }

    /** Returns whether the Jacobian was evaluated during the current step attempt. */
    boolean jacobianIsFresh() {
        return hasJacobian && jacobianAge == 0;
    }

    /**
     * Records a factorization of the matrices M − γJ for the given values of γ.
     *
     * @param nonsingular true if the factorization succeeded, false if a matrix was singular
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
