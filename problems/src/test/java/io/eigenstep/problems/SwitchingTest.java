package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.eigenstep.Integrator;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.Switching;
import java.lang.management.ManagementFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Tests switches that a user declares, on dry friction under a rising force: v′ = t/10 − sign(v), v(0) = 1. */
class SwitchingTest {
    private static final Problem FRICTION = Problem.of((t, y, f) -> f[0] = t / 10 - Math.signum(y[0]), new double[] {1})
            .withSwitching(new Switching() {
                @Override
                public int count() {
                    return 1;
                }

                @Override
                public void conditions(double t, double[] y, double[] g) {
                    g[0] = y[0];
                }

                @Override
                public Problem equations(Steps steps) {
                    return Problem.of((t, y, f) -> f[0] = t / 10 - (2 * steps.value(0, y[0]) - 1), new double[1]);
                }
            });

    private static double exact(double t) {
        return t < 10 ? Math.max(0, 1 - t + t * t / 20) : (t - 10) * (t - 10) / 20;
    }

    @Test
    void theBodySticksAndSlipsAgain() {
        Solution solution = Solver.builder().build().solve(FRICTION, 0, 20);
        for (double t = 0; t <= 20; t += 0.125) {
            assertThat(solution.at(t)[0]).isCloseTo(exact(t), within(1e-5));
        }
        assertThat(solution.statistics().steps()).isLessThan(200);
    }

    @Test
    void aRestartTakesTheBranchFromTheNewState() {
        try (Integrator run = Solver.builder().build().start(FRICTION, 0)) {
            run.advanceTo(2);
            run.restart(new double[] {-2});
            run.advanceTo(3);
            assertThat(run.state()[0]).isCloseTo(-0.75, within(1e-5));
            run.advanceTo(2);
            assertThat(run.state()[0]).isCloseTo(-2, within(1e-5));
        }
    }

    /** Runs with the method contract, whose JVM keeps the intrinsics without which {@link Math#pow} allocates. */
    @Test
    @Tag("contract")
    void aSlidingStepAllocatesNothing() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        try (Integrator run = Solver.builder().maxStep(1e-3).build().start(FRICTION, 0)) {
            run.advanceTo(3);
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int k = 0; k < 2000; k++) {
                run.stepToward(9);
            }
            assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(8000);
        }
    }
}
