package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** Tests that the extra calls of f after a non-finite value come to an end. */
class DomainCheckTest {
    private int calls;

    private Solution oscillate(int failingCall) {
        calls = 0;
        RightHandSide f = (t, y, dydt) -> {
            dydt[0] = ++calls == failingCall ? Double.NaN : y[1];
            dydt[1] = -y[0];
        };
        return Solver.builder().tolerances(1e-8, 1e-8).build().solve(Problem.of(f, new double[] {1, 0}), 0, 200);
    }

    @Test
    void oneNonFiniteValueDoesNotCostACallInEveryLaterStep() {
        Statistics clean = oscillate(-1).statistics();
        Solution disturbed = oscillate(200);
        assertThat(disturbed.endState()[0]).isCloseTo(Math.cos(200), within(1e-4));
        assertThat(disturbed.statistics().newtonFailures()).isGreaterThan(clean.newtonFailures());
        Statistics work = disturbed.statistics();
        assertThat(work.steps()).isBetween(1000L, 2500L);
        assertThat(work.rhsEvaluations() - 2 * work.newtonIterations()).isLessThan(100);
    }
}
