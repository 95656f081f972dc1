package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.linalg.sparse.Supernodes;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Counts the work of GMRES against what a direct solver would have taken. How many iterations GMRES needs cannot be
 * foreseen, so this is what keeps a hopeful choice from costing much.
 */
final class KrylovFallbackPolicy {
    /** GMRES may fall behind by this many of its rival's factorizations, and may save up as many. */
    private static final double ALLOWANCE = 2;

    /** No rival is planned until GMRES has overspent this many visits for each entry, twice what an analysis takes. */
    private static final double HEAD_START = 1500;

    /** A solve overspends beyond this many iterations. Factors with any fill would cost as much. */
    private static final int CHEAP_ITERATIONS = 3;

    /** A failure counts this many times, since it costs a step and shortens those after it. */
    private static final int FAILURE_WEIGHT = 5;

    private final Supplier<Optional<LinearSolverPlan>> planner;
    private final double iterationVisits;
    private double headStart;
    private Optional<LinearSolverPlan> rival;

    /** The visits by which GMRES is behind. */
    private double arrears;

    KrylovFallbackPolicy(SparseLayout layout, LinearSolverSelector.Choice choice) {
        this.planner = choice.reserve();
        this.rival = choice.isAnalyzed() ? planner.get() : Optional.empty();
        this.iterationVisits = LinearSolverPlans.iterationVisits(layout);
        this.headStart = choice.isAnalyzed() ? 0 : HEAD_START * layout.entryCount();
    }

    /** Notes a round of solves, by the iterations of its slowest block. */
    void noteSolve(int iterations, boolean converged) {
        double spent = (converged ? 1 : FAILURE_WEIGHT) * (iterations + 1) * iterationVisits;
        useUpHeadStart(Math.max(0, spent - CHEAP_ITERATIONS * iterationVisits));
        if (rival.isPresent()) {
            double saved = rival.get().work() / Supernodes.SOLVES_PER_FACTORIZATION;
            arrears = Math.max(arrears + spent - saved, -allowance());
        }
    }

    /** Loses the race, if there is a rival. */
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
