package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.eigenstep.Integrator;
import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import io.eigenstep.problems.TestProblem;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The tests, shared by all methods, of fixed and maximum step sizes, tight tolerances, dense output, reproducibility
 * across thread counts, and allocation-free stepping.
 */
interface StepContract extends Fixture {
    /**
     * Returns the error allowed for fixed steps of size h on y′ = −y: the larger of hᵖ/4 and {@code floor}, where p is
     * the highest order of the method.
     */
    private Offset<Double> withinTruncationError(double stepSize, double floor) {
        return within(Math.max(floor, Math.pow(stepSize, highestOrder()) / 4));
    }

    @BothDirections
    default void anEndTimeOneUlpOffTheFixedGridChangesNothing(int sign) {
        Problem problem = scalar(sign, (t, y) -> -y, 1);
        double exact =
                builder().fixedStep(0.01).build().solve(problem, 0, sign * 0.4).endState()[0];
        assertThat(exact).isCloseTo(Math.exp(-0.4), withinTruncationError(0.01, 1e-8));
        for (double end : new double[] {Math.nextDown(0.4), 0.4, Math.nextUp(0.4)}) {
            Solution solution = builder().fixedStep(0.01).build().solve(problem, 0, sign * end);
            assertThat(solution.endState()[0]).isCloseTo(exact, within(1e-15));
            assertThat(solution.statistics().steps()).isEqualTo(40);
        }
    }

    @BothDirections
    default void fixedStepsLandOnStopsAndInterpolateFromTheStart(int sign) {
        Problem problem = scalar(sign, (t, y) -> -y, 1).withStops(sign * 0.125);
        Solution solution = builder().fixedStep(0.05).build().solve(problem, 0, sign * 1.01);
        assertThat(solution.times())
                .startsWith(0, sign * 0.05, sign * 0.1, sign * 0.125)
                .hasSize(22);
        for (double t = 0; t < 1; t += 0.013) {
            assertThat(solution.at(sign * t)[0]).isCloseTo(Math.exp(-t), withinTruncationError(0.05, 1e-7));
        }
    }

    @Test
    default void fixedStepsStartFromZeroUnderTheAutomaticTolerance() {
        Solver solver = builderWithDefaultTolerances().fixedStep(0.01).build();
        Problem filling = Problem.of((t, y, dy) -> dy[0] = 1 - y[0], new double[] {0});
        assertThat(solver.solve(filling, 0, 1).endState()[0])
                .isCloseTo(1 - Math.exp(-1), withinTruncationError(0.01, 1e-8));
        Solution rober = solver.solve(TestProblem.named("rober").problem(), 0, 40);
        assertThat(rober.endState()[0]).isCloseTo(0.715827, within(1e-6));
        assertThat(rober.statistics().steps()).isEqualTo(4000);
    }

    @BothDirections
    default void landingOffTheFixedGridIsStable(int sign) {
        for (double interval : new double[] {1e-5, 0.0101, 0.011, 0.03, 0.0901}) {
            try (Integrator run = builder().fixedStep(0.01).build().start(scalar(sign, (t, y) -> -y, 1), 0)) {
                for (int k = 1; k <= 50; k++) {
                    run.advanceTo(sign * k * interval);
                }
                run.advanceTo(sign * 5);
                assertThat(run.state()[0]).isCloseTo(Math.exp(-5), withinTruncationError(0.01, 1e-8));
            }
        }
    }

    @BothDirections
    default void noStepIsLongerThanTheLimit(int sign) {
        double[] times = builder()
                .maxStep(0.1)
                .build()
                .solve(scalar(sign, (t, y) -> 1, 0), 0, sign * 7.03)
                .times();
        for (int k = 1; k < times.length; k++) {
            assertThat(Math.abs(times[k] - times[k - 1])).isLessThan(0.1 + 1e-12);
        }
        assertThat(times.length).isLessThan(85);
    }

    @BothDirections
    default void theInterpolantMeetsTheStatesAtBothEndsOfEveryStep(int sign) {
        Problem robertson = directed(sign, TestProblem.named("rober").problem());
        Solution kept = solve(robertson, 0, sign * 40);
        double[] y = new double[3];
        try (Integrator run = builder().build().start(robertson, 0)) {
            while (run.time() != sign * 40) {
                double from = run.time();
                double[] before = run.state();
                run.stepToward(sign * 40);
                run.interpolate(from, y);
                assertThat(y).containsExactly(before, within(1e-14));
                assertThat(kept.at(Math.nextAfter(from, run.time()))).containsExactly(before, within(1e-14));
                assertThat(kept.at(run.time())).containsExactly(run.state());
                run.interpolate((from + run.time()) / 2, y);
                assertThat(kept.at((from + run.time()) / 2)).containsExactly(y, within(1e-14));
            }
        }
    }

    @Test
    default void theInterpolantIsAsAccurateAsTheStepsOnAStiffProblem() {
        Solution solution = solve(scalar(1, (t, y) -> -1e6 * (y - Math.sin(t)) + Math.cos(t), 0), 0, 10);
        for (double t = 0; t < 10; t += 0.001) {
            assertThat(solution.at(t)[0]).isCloseTo(Math.sin(t), within(1e-5));
        }
    }

    @Test
    default void veryTightTolerancesWork() {
        // The step count grows like tolerance^(−1/(p + 1)), so each low order p needs its own bound.
        long maxSteps = switch (highestOrder()) {
            case 2 -> 1_000_000;
            case 3 -> 200_000;
            case 4 -> 100_000;
            default -> allowedSteps(20_000);
        };
        for (String name : new String[] {"hires", "rober", "vdpol"}) {
            TestProblem known = TestProblem.named(name);
            double absolute = known.absoluteTolerance(1e-12);
            Solution solution = builder()
                    .tolerances(1e-12, absolute)
                    .build()
                    .solveAt(directed(1, known.problem()), 0, known.endTime());
            assertThat(known.correctDigits(solution.endState(), 1e-12, absolute).orElseThrow())
                    .isGreaterThan(-Math.log10(allowedError(1e-9)));
            assertThat(solution.statistics().steps()).isLessThan(maxSteps);
        }
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder().tolerances(1e-15, 1e-15))
                .withMessageContaining("rounding");
    }

    @Test
    default void resultsAndCountersDoNotDependOnTheThreadCount() {
        int n = 200;
        double[] start = new double[n];
        Arrays.setAll(start, i -> Math.sin(Math.PI * (i + 1) / (n + 1)) + (i % 7) * 0.1);
        Problem heat = Problem.of(
                        (t, y, dy) -> {
                            for (int i = 0; i < n; i++) {
                                dy[i] = n * n * ((i > 0 ? y[i - 1] : 0) - 2 * y[i] + (i < n - 1 ? y[i + 1] : 0));
                            }
                        },
                        start)
                .withThreadSafe(true);
        Solution serial = solve(heat, 0, 0.1);
        for (int threads = 2; threads <= 4; threads++) {
            Solution threaded = builder()
                    .backend(ForkJoinBackend.withThreads(threads))
                    .build()
                    .solve(heat, 0, 0.1);
            assertThat(threaded.endState()).containsExactly(serial.endState());
            assertThat(threaded.statistics()).hasToString(serial.statistics().toString());
        }
    }

    @Test
    default void aStepAllocatesNothing() {
        for (String name : new String[] {"orego", "ringmod", "medakzo"}) {
            assertThat(allocatedBytes(builder(), name, 0)).as(name).isZero();
        }
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    @DriverTest
    default void aStepAllocatesNothingWithAnyLinearSolver(LinearSolver kind) {
        // Multigrid allocates each coarse level once, when the steps have grown long enough to need it.
        Solver.Builder builder = builder().linearSolver(kind);
        long bytes = kind == LinearSolver.MULTIGRID
                ? allocatedBytes(builder, "stiff-brusselator", 1)
                : allocatedBytes(builder, "medakzo", 0);
        assertThat(bytes).isZero();
    }

    /**
     * Returns the bytes that the calling thread allocates in 200 steps of the named problem. The result is the minimum
     * over a few runs, because the JVM itself allocates when it loads a class or recompiles a method.
     *
     * @param earlyTime the time that the run must reach before the measurement starts
     */
    private long allocatedBytes(Solver.Builder builder, String name, double earlyTime) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        Problem problem = TestProblem.named(name).problem();
        long minBytes = Long.MAX_VALUE;
        for (int attempt = 0; attempt < 5 && minBytes > 0; attempt++) {
            try (Integrator run =
                    builder.backend(ForkJoinBackend.common()).build().start(problem, 0)) {
                // The linear solver is set up at the first Jacobian, which allocates. Only gbdf takes more than one
                // step to evaluate a Jacobian.
                do {
                    run.stepToward(1000);
                } while (run.time() < earlyTime
                        || (method() == Method.gbdf() && run.statistics().factorizations() == 0));
                long before = threads.getCurrentThreadAllocatedBytes();
                for (int step = 0; step < 200; step++) {
                    run.stepToward(1000);
                }
                minBytes = Math.min(minBytes, threads.getCurrentThreadAllocatedBytes() - before);
            }
        }
        return minBytes;
    }
}
