package io.eigenstep;

import io.eigenstep.internal.backend.Demand;
import io.eigenstep.internal.backend.MemoryBudget;
import io.eigenstep.internal.backend.TooLarge;
import io.eigenstep.internal.circle.CircleWatch;
import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.jacobian.JacobianSources;
import io.eigenstep.internal.jacobian.Structure;
import io.eigenstep.internal.system.Clock;
import io.eigenstep.internal.system.Ledger;
import io.eigenstep.internal.system.RunContext;

/** Puts together what samples the Jacobian of a problem, apart from the one that Newton's iteration keeps. */
final class Sampling {
    private Sampling() {}

    /** For a run that has the given demand beside. */
    static CircleWatch watch(
            Problem problem, Contractivity wish, LinearSolver kind, Demand demand, RunContext run, Clock clock) {
        Ledger ledger = new Ledger(wish.norm(), wish.radius());
        boolean hasMatrix =
                kind != LinearSolver.MATRIX_FREE && (problem.preconditioner() == null || problem.hasJacobian());
        boolean declared = wish.radius().isPresent();
        try {
            int matrices = problem.hasDenseJacobian() ? 1 + demand.stages() : 0;
            int vectors = demand.extraVectors() + matrices * problem.size();
            JacobianSampler sampler = hasMatrix || !declared ? sampler(problem, vectors, run, clock) : null;
            return new CircleWatch(ledger, sampler, wish.allowsUncertifiedSteps());
        } catch (TooLarge refusal) {
            if (!declared) {
                throw refusal;
            }
            return new CircleWatch(ledger, null, wish.allowsUncertifiedSteps());
        }
    }

    /** One that leaves room in the heap for so many other vectors. */
    static JacobianSampler sampler(Problem problem, int otherVectors, RunContext run, Clock clock) {
        MemoryBudget budget = new MemoryBudget(new Demand(problem.size(), 1, 0, 1, otherVectors), (double)
                Runtime.getRuntime().maxMemory());
        if (problem.hasDenseJacobian()) {
            budget.requireDense(false);
        }
        boolean full = problem.hasDenseJacobian() || problem.size() < Structure.SMALLEST_SEARCHED_SIZE;
        SparsityPattern pattern = problem.pattern();
        return new JacobianSampler(
                run,
                new JacobianSources(problem.jacobian(clock), pattern == null ? null : pattern.layout(), null, true),
                new Structure(run, full ? LinearSolver.DENSE : LinearSolver.SPARSE, budget));
    }
}
