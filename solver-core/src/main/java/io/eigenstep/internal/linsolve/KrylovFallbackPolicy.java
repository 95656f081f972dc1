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
    private static final double ALLOWANCE = 2;

    /**
     * The excess cost of GMRES, in memory-bound operations per nonzero of the Jacobian, until which the symbolic
     * analysis for a direct solver is postponed. It is about twice the cost of that analysis.
     */
    private static final double HEAD_START = 1500;

    /**
     * The number of GMRES iterations per solve whose cost does not count towards {@link #HEAD_START}. A direct solve
     * with any fill-in would cost as much.
     */
    private static final int CHEAP_ITERATIONS = 3;

    /**
     * The factor on the cost of a GMRES solve that did not converge, because the failure also causes a step rejection
     * and smaller steps afterwards.
     */
    private static final int FAILURE_WEIGHT = 5;

    private final Supplier<Optional<LinearSolverPlan>> planner;
    private final double iterationVisits;
    /** The excess cost, in memory-bound operations, that GMRES may still incur before a direct solver is analyzed. */
    private double headStart;
    /** The direct solver to fall back to; empty while its analysis is postponed, or if none is available. */
    private Optional<LinearSolverPlan> rival;

    /** The accumulated cost of GMRES minus that estimated for the direct solver, in memory-bound operations. */
    private double arrears;

    KrylovFallbackPolicy(SparseLayout layout, LinearSolverSelector.Choice choice) {
        this.planner = choice.reserve();
        this.rival = choice.isAnalyzed() ? planner.get() : Optional.empty();
        this.iterationVisits = LinearSolverPlans.iterationVisits(layout);
        this.headStart = choice.isAnalyzed() ? 0 : HEAD_START * layout.entryCount();
    }

    /**
     * Records the cost of one GMRES solve of all blocks.
     *
     * @param iterations the largest iteration count of any block
     */
    void noteSolve(int iterations, boolean converged) {
        double spent = (converged ? 1 : FAILURE_WEIGHT) * (iterations + 1) * iterationVisits;
        useUpHeadStart(Math.max(0, spent - CHEAP_ITERATIONS * iterationVisits));
        if (rival.isPresent()) {
            double saved = rival.get().work() / Supernodes.SOLVES_PER_FACTORIZATION;
            arrears = Math.max(arrears + spent - saved, -allowance());
        }
    }

    /** Makes {@link #isLost} return true regardless of cost, provided that a direct solver is available. */
    void concede() {
        useUpHeadStart(headStart);
        arrears = Double.POSITIVE_INFINITY;
    }

    private void useUpHeadStart(double spent) {
        if (headStart > 0) {
            headStart -= spent;
            if (headStart <= 0) {
                rival = planner.get();
            }
        }
    }

    /** Returns true if a direct solver is available and GMRES has exceeded its allowed excess cost. */
    boolean isLost() {
        return rival.isPresent() && arrears > allowance();
    }

    private double allowance() {
        return ALLOWANCE * rival().cost().factor();
    }

    LinearSolverPlan rival() {
        return rival.orElseThrow();
    }
}
