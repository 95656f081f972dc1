package io.eigenstep.internal.linsolve;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a run switches between linear solvers: multigrid, GMRES and a direct solver, in either direction.
 *
 * <p>The number of iterations cannot be predicted, and changes with the step size. So for each solver that is not in
 * use, the policy sums how much less it would probably have cost than the current one, and switches once that
 * <em>regret</em> exceeds the cost of switching. Costs are counted in memory-bound operations per block and never
 * timed, so runs are reproducible.
 */
final class SolverSwitchPolicy {
    /**
     * The factor by which the cost of an iterative solve is multiplied if the solve did not converge. The failure also
     * causes a step rejection and smaller steps afterwards.
     */
    private static final int FAILURE_WEIGHT = 5;

    private final List<SolverCandidate> candidates;

    /** Whether only failed solves count against the first solver, because the user asked for it. */
    private final boolean isRequested;

    /** Whether the direct solver has been forced, after which there is no further switch. */
    private boolean isFinal;

    private SolverCandidate current;
    private @Nullable SolverCandidate next;

    /**
     * Creates a policy that starts with the first of the candidates.
     *
     * @param isRequested whether to leave the first solver only when it fails, and never to return to it
     */
    SolverSwitchPolicy(List<SolverCandidate> candidates, boolean isRequested) {
        this.candidates = candidates;
        this.isRequested = isRequested;
        this.current = candidates.get(0);
    }

    /**
     * Records one solve of all blocks with the current solver.
     *
     * @param cost the counted cost of an iterative solve; ignored for a direct solver, whose cost is known
     * @param stiffness γ times the largest magnitude of an entry of J, on which the cost of an iterative solve depends
     */
    @SuppressWarnings("ReferenceEquality")
    void recordSolve(double cost, double stiffness, boolean converged) {
        boolean isKept = isRequested && current == candidates.get(0);
        if (isFinal || (isKept && converged)) {
            return;
        }
        double spent = current.observe((converged ? 1 : FAILURE_WEIGHT) * cost, stiffness);
        next = null;
        for (int k = isRequested ? 1 : 0; k < candidates.size(); k++) {
            SolverCandidate other = candidates.get(k);
            if (other != current
                    && other.addRegret(spent, stiffness)
                    && (next == null || other.expectedCost(stiffness) < next.expectedCost(stiffness))) {
                next = other;
            }
        }
    }

    /**
     * Makes a permanent switch to the direct solver due regardless of cost.
     *
     * @return false if that solver is in use already, or there is none that fits in memory
     */
    @SuppressWarnings("ReferenceEquality")
    boolean forceDirectSolver() {
        for (SolverCandidate candidate : candidates) {
            if (candidate instanceof SolverCandidate.Direct direct && direct != current && direct.isAvailable()) {
                next = direct;
                isFinal = true;
                return true;
            }
        }
        return false;
    }

    /** Returns whether the run should switch to another solver, by calling {@link #switchSolver}. */
    boolean isSwitchDue() {
        return next != null;
    }

    /** Makes the switch that is due, and returns the plan of the new solver. */
    LinearSolverPlan switchSolver() {
        current.leave();
        current = Objects.requireNonNull(next);
        next = null;
        candidates.forEach(SolverCandidate::clearRegret);
        return current.plan();
    }
}
