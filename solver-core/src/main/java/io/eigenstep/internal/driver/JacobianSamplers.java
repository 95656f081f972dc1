package io.eigenstep.internal.driver;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.contractivity.CertificateCounters;
import io.eigenstep.internal.contractivity.CircleConditionMonitor;
import io.eigenstep.internal.jacobian.JacobianSampler;
import io.eigenstep.internal.jacobian.JacobianSources;
import io.eigenstep.internal.jacobian.JacobianStorage;
import io.eigenstep.internal.linsolve.MemoryBudget;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import io.eigenstep.internal.linsolve.SystemShape;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.TimeFrame;

/** Puts together what samples the Jacobian of a problem, apart from the one that Newton's iteration keeps. */
public final class JacobianSamplers {
    private JacobianSamplers() {}

    /** For a run that has the given demand beside. */
    static CircleConditionMonitor watch(
            ProblemDefinition problem,
            ContractivitySettings contractivity,
            LinearSolver kind,
            SystemShape shape,
            RunContext run,
            TimeFrame timeFrame) {
        CertificateCounters certificateCounters = new CertificateCounters(contractivity.norm(), contractivity.radius());
        boolean hasMatrix =
                kind != LinearSolver.MATRIX_FREE && (problem.preconditioner == null || problem.hasJacobian());
        boolean declared = contractivity.radius().isPresent();
        try {
            int matrices = problem.hasDenseJacobian() ? 1 + shape.stages() : 0;
            int vectors = shape.extraVectors() + matrices * problem.size();
            JacobianSampler sampler = hasMatrix || !declared ? sampler(problem, vectors, run, timeFrame) : null;
            return new CircleConditionMonitor(certificateCounters, sampler, contractivity.allowsUncertifiedSteps());
        } catch (MemoryLimitException refusal) {
            if (!declared) {
                throw refusal;
            }
            return new CircleConditionMonitor(certificateCounters, null, contractivity.allowsUncertifiedSteps());
        }
    }

    /** One that leaves room in the heap for so many other vectors. */
    public static JacobianSampler sampler(
            ProblemDefinition problem, int otherVectors, RunContext run, TimeFrame timeFrame) {
        MemoryBudget budget = new MemoryBudget(new SystemShape(problem.size(), 1, 0, 1, otherVectors), (double)
                Runtime.getRuntime().maxMemory());
        if (problem.hasDenseJacobian()) {
            budget.requireDense(false);
        }
        boolean full = problem.hasDenseJacobian() || problem.size() < JacobianStorage.SMALLEST_SEARCHED_SIZE;
        return new JacobianSampler(
                run,
                new JacobianSources(problem.openJacobian(timeFrame), problem.pattern, null, true),
                new JacobianStorage(run, full ? LinearSolver.DENSE : LinearSolver.SPARSE, budget));
    }
}
