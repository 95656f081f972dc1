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
     * A run may start with GMRES and postpone the symbolic analysis that a fallback to a direct solver needs. The
     * analysis is run once GMRES has done this much work, in memory-bound operations per nonzero of the Jacobian. That
     * is about twice the cost of the analysis. Only the cost of each solve beyond {@link #CHEAP_ITERATIONS} is counted.
     */
    private static final double ANALYSIS_DELAY_PER_ENTRY = 1500;

    /**
     * The part of the cost of each GMRES solve, in iterations, that is ignored in deciding when to run the postponed
     * symbolic analysis for a direct solver. A direct solve with any fill-in would cost as much. A converged solve is
     * charged one iteration more than it took, so it counts only if it took at least this many.
     */
    private static final int CHEAP_ITERATIONS = 3;

    /**
     * The factor by which the cost of a GMRES solve is multiplied if the solve did not converge. The failure also
     * causes a step rejection and smaller steps afterwards.
     */
    private static final int FAILURE_WEIGHT = 5;

    private final Supplier<Optional<LinearSolverPlan>> directPlanSupplier;
    private final double iterationCost;
    /**
     * The work, in memory-bound operations, that GMRES may still do before the postponed symbolic analysis for a direct
     * solver is run. Only the cost of each solve beyond {@link #CHEAP_ITERATIONS} is subtracted. Zero or negative once
     * the analysis has been run.
     */
    private double costUntilAnalysis;
    /** The direct solver to fall back to; empty while its analysis is postponed, or if none is available. */
    private Optional<LinearSolverPlan> directPlan;

    /**
     * The cost of GMRES minus that estimated for the direct solver, in memory-bound operations, summed over the solves
     * since the direct solver's cost became known. Savings make it negative, down to the cost of
     * {@link #MAX_EXCESS_FACTORIZATIONS} factorizations. {@link #forceFallback} makes it infinite.
     */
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
     * Returns true if the run should switch from GMRES to a direct solver, which requires that one is available. The
     * switch is due once GMRES has cost over {@link #MAX_EXCESS_FACTORIZATIONS} factorizations more than that solver
     * would have, or after {@link #forceFallback}.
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
