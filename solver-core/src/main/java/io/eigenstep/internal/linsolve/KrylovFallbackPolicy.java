package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.sparse.Supernodes;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Decides when to switch from GMRES to a direct solver, by comparing the accumulated cost of GMRES with the estimated
 * cost of the direct solver for the same solves.
 *
 * <p>The number of GMRES iterations cannot be predicted, so this policy limits the loss when GMRES was chosen too
 * optimistically. Costs are in memory-bound operations.
 */
final class KrylovFallbackPolicy {
    /**
     * The run switches from GMRES to a direct solver once GMRES has cost this many direct factorizations more than the
     * direct solver would have. Savings from periods in which GMRES is cheaper count only up to the same amount.
     */
    private static final double MAX_EXCESS_FACTORIZATIONS = 2;

    /**
     * The work that GMRES may do before the symbolic analysis for a direct solver is run, in memory-bound operations
     * per nonzero of the Jacobian. It is about twice the cost of that analysis. The first {@link #CHEAP_ITERATIONS} of
     * each solve are not counted.
     */
    private static final double ANALYSIS_DELAY_PER_ENTRY = 1500;

    /**
     * The number of GMRES iterations per solve that do not count towards the work that triggers the symbolic analysis
     * for a direct solver ({@link #ANALYSIS_DELAY_PER_ENTRY}). A direct solve with any fill-in would cost as much.
     */
    private static final int CHEAP_ITERATIONS = 3;

    /**
     * The factor on the cost of a GMRES solve that did not converge, because the failure also causes a step rejection
     * and smaller steps afterwards.
     */
    private static final int FAILURE_WEIGHT = 5;

    private final Supplier<Optional<LinearSolverPlan>> directPlanSupplier;
    private final double iterationCost;
    /**
     * The work, in memory-bound operations, that GMRES may still do before the symbolic analysis for a direct solver is
     * run. The first {@link #CHEAP_ITERATIONS} of each solve are not counted.
     */
    private double costUntilAnalysis;
    /** The direct solver to fall back to; empty while its analysis is postponed, or if none is available. */
    private Optional<LinearSolverPlan> directPlan;

    /** The accumulated cost of GMRES minus that estimated for the direct solver, in memory-bound operations. */
    private double excessCost;

    KrylovFallbackPolicy(SparseLayout layout, LinearSolverSelector.Choice choice) {
        this.directPlanSupplier = choice.fallback();
        this.directPlan = choice.isAnalyzed() ? directPlanSupplier.get() : Optional.empty();
        this.iterationCost = LinearSolverPlans.iterationCost(layout);
        this.costUntilAnalysis = choice.isAnalyzed() ? 0 : ANALYSIS_DELAY_PER_ENTRY * layout.entryCount();
    }

    /**
     * Records the cost of solving the linear systems M − γᵢJ once each by GMRES.
     *
     * @param iterations the largest iteration count of any of the systems
     */
    void recordSolve(int iterations, boolean converged) {
        double spent = (converged ? 1 : FAILURE_WEIGHT) * (iterations + 1) * iterationCost;
        countTowardsAnalysis(Math.max(0, spent - CHEAP_ITERATIONS * iterationCost));
        if (directPlan.isPresent()) {
            double directCost = directPlan.get().work() / Supernodes.SOLVES_PER_FACTORIZATION;
            excessCost = Math.max(excessCost + spent - directCost, -maxExcessCost());
        }
    }

    /** Makes {@link #shouldFallBack} return true regardless of cost, provided that a direct solver is available. */
    void forceFallback() {
        countTowardsAnalysis(costUntilAnalysis);
        excessCost = Double.POSITIVE_INFINITY;
    }

    private void countTowardsAnalysis(double spent) {
        if (costUntilAnalysis > 0) {
            costUntilAnalysis -= spent;
            if (costUntilAnalysis <= 0) {
                directPlan = directPlanSupplier.get();
            }
        }
    }

    /**
     * Returns true if a direct solver is available and GMRES has so far cost more than that solver would have, by over
     * {@link #MAX_EXCESS_FACTORIZATIONS} factorizations.
     */
    boolean shouldFallBack() {
        return directPlan.isPresent() && excessCost > maxExcessCost();
    }

    private double maxExcessCost() {
        return MAX_EXCESS_FACTORIZATIONS * directPlan().cost().factor();
    }

    LinearSolverPlan directPlan() {
        return directPlan.orElseThrow();
    }
}
