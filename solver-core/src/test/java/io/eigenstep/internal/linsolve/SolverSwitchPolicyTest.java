package io.eigenstep.internal.linsolve;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.LinearSolver;
import io.eigenstep.internal.linalg.Cost;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/**
 * Tests the switches between an iterative solver, whose cost is 100 · √stiffness, and a direct one that costs 2,000.
 */
class SolverSwitchPolicyTest {
    private static final LinearSolverPlan ITERATIVE = plan(LinearSolver.MULTIGRID, new Cost(400, 100, 0));
    private static final LinearSolverPlan DIRECT = plan(LinearSolver.SPARSE, new Cost(15_000, 1000, 0));

    private LinearSolverPlan current = ITERATIVE;
    private int switches;
    private int analyses;

    private static LinearSolverPlan plan(LinearSolver solver, Cost cost) {
        return new LinearSolverPlan(solver, "", solver.name(), cost, solver != LinearSolver.SPARSE, null);
    }

    private SolverSwitchPolicy policy(boolean isRequested) {
        SolverCandidate direct = new SolverCandidate.Direct(
                () -> {
                    analyses++;
                    return Optional.of(DIRECT);
                },
                20,
                500);
        return new SolverSwitchPolicy(List.of(new SolverCandidate.Iterative(ITERATIVE), direct), isRequested);
    }

    private void solve(SolverSwitchPolicy policy, int count, double stiffness, boolean converges) {
        for (int k = 0; k < count; k++) {
            policy.recordSolve(100 * Math.sqrt(stiffness), stiffness, converges || !current.iterative());
            if (policy.isSwitchDue()) {
                current = policy.switchSolver();
                switches++;
            }
        }
    }

    @Test
    void followsTheStiffnessInBothDirections() {
        SolverSwitchPolicy policy = policy(false);
        solve(policy, 1000, 9, true);
        assertThat(analyses).isZero();
        solve(policy, 20, 1e4, true);
        assertThat(current).isSameAs(DIRECT);
        solve(policy, 60, 9, true);
        assertThat(current).isSameAs(ITERATIVE);
        assertThat(analyses).isOne();
    }

    @Test
    void switchesLessAndLessOftenIfTheStiffnessAlternates() {
        SolverSwitchPolicy policy = policy(false);
        for (int period = 0; period < 100; period++) {
            solve(policy, 50, 1e4, true);
            solve(policy, 50, 9, true);
        }
        assertThat(switches).isBetween(3, 7);
    }

    @Test
    void leavesARequestedSolverOnlyWhenItFailsAndNeverReturns() {
        SolverSwitchPolicy policy = policy(true);
        solve(policy, 1000, 1e4, true);
        assertThat(switches).isZero();
        solve(policy, 5, 1e4, false);
        solve(policy, 1000, 1, true);
        assertThat(current).isSameAs(DIRECT);
    }
}
