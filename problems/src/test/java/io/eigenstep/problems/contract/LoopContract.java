package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Event;
import io.eigenstep.FailureReason;
import io.eigenstep.IntegrationException;
import io.eigenstep.Integrator;
import io.eigenstep.Problem;
import io.eigenstep.Solver;
import io.eigenstep.StepObserver;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * The tests, shared by all methods, of step-by-step integration with an {@link Integrator}: restarts, terminal events
 * and streamed output. Also tests breakpoints computed by a callback, thread interrupts and the time limit.
 */
interface LoopContract extends Fixture {
    @BothDirections
    default void inputsAndStatesChangeBetweenCalls(int sign) {
        double[] input = {0};
        double exact = 1;
        try (Integrator run = builder().build().start(scalar(sign, (t, y) -> input[0] - y, 1), 0)) {
            for (int k = 1; k <= 6; k++) {
                run.advanceTo(sign * k);
                exact = input[0] + (exact - input[0]) / Math.E;
                assertThat(run.state()[0]).isCloseTo(exact, within(1e-4));
                input[0] = k % 3;
                if (k % 2 == 0) {
                    run.restart();
                } else {
                    run.restart(new double[] {run.state()[0] + 1});
                    exact += 1;
                }
            }
            assertThat(run.statistics().steps()).isLessThan(allowedSteps(500));
        }
    }

    @BothDirections
    @DriverTest
    default void aRunGoesOnPastAStoppingEvent(int sign) {
        Problem line = scalar(sign, (t, y) -> 1, 0)
                .withEvents(Event.when("one", (t, y) -> y[0] - 1).stopping());
        try (Integrator run = builder().build().start(line, 0)) {
            run.advanceTo(3 * sign);
            assertThat(run.isStopped()).isTrue();
            assertThat(run.time()).isCloseTo(sign, within(1e-9));
            run.advanceTo(3 * sign);
            assertThat(run.isStopped()).isFalse();
            assertThat(run.state()[0]).isCloseTo(3, within(1e-9));
            assertThat(run.statistics().events()).isEqualTo(1);
        }
    }

    @BothDirections
    default void outputStreamsFromAnEndlessListOfTimes(int sign) {
        DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
        DoubleStream times = LongStream.iterate(0, k -> k + 1).mapToDouble(k -> sign * k / 1000.0);
        try (Integrator run = builder().build().start(scalar(sign, (t, y) -> -y, 1), 0)) {
            run.advanceTo(
                    5 * sign,
                    StepObserver.atTimes(times, (t, y) -> errors.accept(Math.abs(y[0] - Math.exp(-sign * t)))));
            assertThat(run.statistics().steps()).isLessThan(allowedSteps(200));
        }
        assertThat(errors.getCount()).isEqualTo(5001);
        assertThat(errors.getMax()).isLessThan(2e-5);
    }

    @BothDirections
    @DriverTest
    default void aStopRuleGivesAnUnboundedSequenceOfBreakpoints(int sign) {
        Problem pulses = scalar(sign, (t, y) -> t % 1 < 0x1p-10 ? 1 : 0, 0).withStopRule((t, y, target) -> {
            double whole = Math.floor(sign * t);
            return sign * (sign * t < whole + 0x1p-10 ? whole + 0x1p-10 : whole + 1);
        });
        assertThat(solve(pulses, 0, 64 * sign).endState()[0]).isCloseTo(0x1p-4, within(1e-9));
    }

    @BothDirections
    @DriverTest
    default void severalStopRulesAreCombined(int sign) {
        double width = 0x1p-10;
        Problem pulses = scalar(sign, (t, y) -> t > 1 && t % 4 < width ? 1 : 0, 0);
        for (double at : new double[] {8, 4, 12}) {
            pulses = pulses.withStopRule(
                    (t, y, target) -> sign * (sign * t < at ? at : sign * t < at + width ? at + width : Double.NaN));
        }
        assertThat(solve(pulses, 0, 15 * sign).endState()[0]).isCloseTo(3 * width, within(1e-9));
    }

    @Test
    @DriverTest
    default void anInterruptEndsTheRunWithTheSolutionSoFar() {
        Problem decay = scalar(
                1,
                (t, y) -> {
                    if (t > 1) {
                        Thread.currentThread().interrupt();
                    }
                    return -y;
                },
                1);
        IntegrationException failure = failure(builder(), decay, 0, 100);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(failure.reason()).isEqualTo(FailureReason.INTERRUPTED);
        assertThat(failure.time()).isBetween(0.5, 3.0);
        assertThat(failure.solution().at(0.5)[0]).isCloseTo(Math.exp(-0.5), within(2e-5));
    }

    @Test
    @DriverTest
    default void aTimeLimitEndsAVeryLongRun() {
        Solver.Builder limited = builder().maxSteps(Long.MAX_VALUE).timeLimit(Duration.ofMillis(20));
        IntegrationException failure = failure(limited, scalar(1, (t, y) -> Math.cos(t), 0), 0, 1e12);
        assertThat(failure.reason()).isEqualTo(FailureReason.TIME_LIMIT);
        assertThat(failure.solution().endTime()).isEqualTo(failure.time());
    }

    @Test
    default void aRestartWithANewStateRescalesTheAutomaticTolerance() {
        try (Integrator run = builderWithDefaultTolerances().build().start(scalar(1, (t, y) -> -y, 1e6), 0)) {
            run.advanceTo(1);
            run.restart(new double[] {1e-6});
            run.advanceTo(3);
            assertThat(run.state()[0] * 1e6).isCloseTo(Math.exp(-2), within(1e-4));
        }
    }
}
