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
     * The excess cost of GMRES, in factorizations of the direct solver, above which the run switches to the direct
     * solver. The credit that GMRES can build up while it is cheaper is capped at the same amount.
     */
    private static final double MAX_EXCESS_FACTORIZATIONS = 2;

    /**
     * The excess cost of GMRES, in memory-bound operations per nonzero of the Jacobian, until which the symbolic
     * analysis for a direct solver is postponed. It is about twice the cost of that analysis.
     */
    private static final double ANALYSIS_DELAY_PER_ENTRY = 1500;

    /**
     * The number of GMRES iterations per solve whose cost does not count towards {@link #ANALYSIS_DELAY_PER_ENTRY}. A
     * direct solve with any fill-in would cost as much.
     */
    private static final int CHEAP_ITERATIONS = 3;

    /**
     * The factor on the cost of a GMRES solve that did not converge, because the failure also causes a step rejection
     * and smaller steps afterwards.
     */
    private static final int FAILURE_WEIGHT = 5;

    private final Supplier<Optional<LinearSolverPlan>> directPlanSupplier;
    private final double iterationCost;
    /** The excess cost, in memory-bound operations, that GMRES may still incur before a direct solver is analyzed. */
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
     * Records the cost of one GMRES solve of all blocks.
     *
     * @param iterations the largest iteration count of any block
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

    /** Returns true if a direct solver is available and GMRES has exceeded its allowed excess cost. */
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
