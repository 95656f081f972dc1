package io.eigenstep.internal.linsolve;

import io.eigenstep.internal.linalg.sparse.Supernodes;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A linear solver to which the {@link SolverSwitchPolicy} may switch, with what is known about its cost. Costs are in
 * memory-bound operations per block.
 */
abstract sealed class SolverCandidate {
    /**
     * The cost of the solver in use minus the expected cost of this one, summed over the solves since the last switch.
     * Periods in which this solver would have cost more make it negative, down to minus the {@link #switchCost}.
     */
    private double regret;

    abstract LinearSolverPlan plan();

    /** Returns the expected cost of one solve at the given stiffness, including its fraction of the setups. */
    abstract double expectedCost(double stiffness);

    /** Returns the regret beyond which the run switches to this solver. */
    abstract double switchCost();

    /** Learns from a solve with this solver that had the given counted cost, and returns the cost to charge for it. */
    abstract double observe(double cost, double stiffness);

    /** Notes that the run is switching from this solver to another. */
    void leave() {}

    /**
     * Counts a solve for which another solver spent the given cost, and returns true if a switch to this one is due.
     */
    boolean addRegret(double spent, double stiffness) {
        regret = Math.max(regret + spent - expectedCost(stiffness), -switchCost());
        return regret > switchCost();
    }

    final void clearRegret() {
        regret = 0;
    }

    /** Multigrid or GMRES, whose cost is extrapolated from the solves that it last made. */
    static final class Iterative extends SolverCandidate {
        /** The first switch to an iterative solver needs a regret of this many of its setups and expected solves. */
        private static final double SWITCH_COST_FACTOR = 20;

        /** The factor by which the {@link #switchCost} grows whenever the solver is abandoned, to prevent cycling. */
        private static final double BACKOFF = 4;

        /** The weight of the latest solve in the running mean of the cost. */
        private static final double SMOOTHING = 0.25;

        private final LinearSolverPlan plan;
        private double switchCost;

        /** The running mean of the cost of a solve; zero while the solver has not been tried. */
        private double observedCost;

        /** The running mean of the stiffness in the same solves. */
        private double observedStiffness;

        Iterative(LinearSolverPlan plan) {
            this.plan = plan;
            this.switchCost =
                    SWITCH_COST_FACTOR * (plan.cost().factor() + plan.cost().solve());
        }

        @Override
        LinearSolverPlan plan() {
            return plan;
        }

        /** The number of iterations is assumed to grow with the square root of the stiffness, as for diffusion. */
        @Override
        double expectedCost(double stiffness) {
            double planned = plan.cost().solve();
            if (observedCost == 0) {
                return planned;
            }
            double extrapolated = observedCost * Math.sqrt((1 + stiffness) / (1 + observedStiffness));
            // Even at zero stiffness a solve takes an iteration, so the extrapolation has a lower bound.
            return Math.max(extrapolated, Math.min(planned, observedCost));
        }

        @Override
        double switchCost() {
            return switchCost;
        }

        @Override
        double observe(double cost, double stiffness) {
            double weight = observedCost > 0 ? SMOOTHING : 1;
            observedCost += weight * (cost - observedCost);
            observedStiffness += weight * (stiffness - observedStiffness);
            return cost;
        }

        @Override
        void leave() {
            switchCost *= BACKOFF;
        }
    }

    /**
     * The cheapest direct solver that fits in memory. Its cost is known from the symbolic analysis. That analysis is
     * itself expensive, so it can be postponed until the iterative solvers have done enough work to justify it.
     */
    static final class Direct extends SolverCandidate {
        /** The run switches to the direct solver once its regret exceeds the cost of this many factorizations. */
        private static final double SWITCH_FACTORIZATIONS = 2;

        /**
         * A postponed symbolic analysis is run once the iterative solvers have cost this much more than a direct solver
         * possibly could, in memory-bound operations per nonzero of the Jacobian. That is about twice the cost of the
         * analysis.
         */
        private static final double ANALYSIS_DELAY_PER_ENTRY = 1500;

        private final Supplier<Optional<LinearSolverPlan>> analysis;

        /** An optimistic estimate of the cost of one solve, which serves until the analysis has been run. */
        private final double leastCost;

        /** The excess cost that iterative solvers may still incur before the analysis; at most zero once it has run. */
        private double costUntilAnalysis;

        /** The direct solver; empty while the analysis is postponed, or if none fits in memory. */
        private Optional<LinearSolverPlan> plan = Optional.empty();

        /**
         * Creates a candidate whose analysis is postponed.
         *
         * @param analysis runs the symbolic analysis, and returns the cheapest direct solver that fits in memory
         * @param entries the number of nonzeros of the Jacobian
         */
        Direct(Supplier<Optional<LinearSolverPlan>> analysis, int entries, double leastCost) {
            this.analysis = analysis;
            this.leastCost = leastCost;
            this.costUntilAnalysis = ANALYSIS_DELAY_PER_ENTRY * entries;
        }

        /** Returns a candidate whose analysis has found the given solver, or none that fits in memory. */
        static Direct known(Optional<LinearSolverPlan> plan) {
            Direct direct = new Direct(() -> plan, 0, 0);
            direct.plan = plan;
            return direct;
        }

        /** Returns whether a direct solver fits in memory, after running the analysis if it is still postponed. */
        boolean isAvailable() {
            countTowardsAnalysis(costUntilAnalysis);
            return plan.isPresent();
        }

        private void countTowardsAnalysis(double excess) {
            if (costUntilAnalysis > 0) {
                costUntilAnalysis -= excess;
                if (costUntilAnalysis <= 0) {
                    plan = analysis.get();
                }
            }
        }

        @Override
        LinearSolverPlan plan() {
            return plan.orElseThrow();
        }

        @Override
        double expectedCost(double stiffness) {
            return plan().work() / Supernodes.SOLVES_PER_FACTORIZATION;
        }

        @Override
        double switchCost() {
            return SWITCH_FACTORIZATIONS * plan().cost().factor();
        }

        @Override
        double observe(double cost, double stiffness) {
            return expectedCost(stiffness);
        }

        @Override
        boolean addRegret(double spent, double stiffness) {
            countTowardsAnalysis(Math.max(0, spent - leastCost));
            return plan.isPresent() && super.addRegret(spent, stiffness);
        }
    }
}
