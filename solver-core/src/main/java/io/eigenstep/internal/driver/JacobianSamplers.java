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

/**
 * Creates the objects that evaluate the Jacobian for {@code JacobianAnalysis}, and for checking the circle condition ‖J
 * + ρI‖ ≤ ρ on which contractivity rests. They store their own Jacobian, separate from the one used by the Newton
 * iteration.
 */
public final class JacobianSamplers {
    private JacobianSamplers() {}

    /**
     * Creates the monitor that checks the circle condition ‖J + ρI‖ ≤ ρ during a run with contractivity options. The
     * monitor normally evaluates and stores its own Jacobian, in addition to that of the Newton iteration.
     *
     * <p>If the user declared the radius ρ, that extra Jacobian is optional. It is then omitted if it does not fit in
     * memory, or if the Newton iteration itself stores no Jacobian matrix.
     *
     * @param kind the linear solver of the run
     * @param shape the dimensions of the run, which determine how much memory must be left for the integration itself
     * @throws MemoryLimitException if no radius was declared and the extra Jacobian does not fit in memory
     */
    static CircleConditionMonitor circleMonitor(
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
        } catch (MemoryLimitException tooLarge) {
            if (!declared) {
                throw tooLarge;
            }
            return new CircleConditionMonitor(certificateCounters, null, contractivity.allowsUncertifiedSteps());
        }
    }

    /**
     * Creates a Jacobian sampler with dense or sparse storage, depending on the problem's size and the form of its
     * Jacobian.
     *
     * @param otherVectors the heap space to leave free for other uses, in state vectors
     * @throws MemoryLimitException if the user's dense Jacobian does not fit in memory
     */
    public static JacobianSampler sampler(
            ProblemDefinition problem, int otherVectors, RunContext run, TimeFrame timeFrame) {
        MemoryBudget budget = new MemoryBudget(new SystemShape(problem.size(), 1, 0, 1, otherVectors), (double)
                Runtime.getRuntime().maxMemory());
        if (problem.hasDenseJacobian()) {
            budget.requireDense(false);
        }
        boolean dense = problem.hasDenseJacobian() || problem.size() < JacobianStorage.MIN_SIZE_FOR_DETECTION;
        return new JacobianSampler(
                run,
                new JacobianSources(problem.openJacobian(timeFrame), problem.pattern, null, true),
                new JacobianStorage(run, dense ? LinearSolver.DENSE : LinearSolver.SPARSE, budget));
    }
}
