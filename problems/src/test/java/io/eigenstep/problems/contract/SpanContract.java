package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.eigenstep.Integrator;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.problems.TestProblem;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * The tests, shared by all methods, of integration intervals, breakpoints, undeclared discontinuities and output times.
 * Most compare with closed-form solutions.
 */
interface SpanContract extends Fixture {
    @Test
    default void anEmptySpanTakesNoSteps() {
        Solution solution = solve(scalar(1, (t, y) -> -y, 1), 0, 0);
        assertThat(solution.times()).containsExactly(0);
        assertThat(solution.at(0)).containsExactly(1);
        assertThat(solution.statistics().steps()).isZero();
    }

    @Test
    default void aBackwardRunIsTheMirrorImage() {
        Problem hires = TestProblem.named("hires").problem();
        Solution forward = solve(directed(1, hires).withStops(40), 3, 300);
        Solution backward = solve(directed(-1, hires).withStops(-40), -3, -300);
        assertThat(backward.times())
                .containsExactly(Arrays.stream(forward.times()).map(t -> -t).toArray());
        assertThat(backward.at(-123.4)).containsExactly(forward.at(123.4));
        assertThat(backward.endState()).containsExactly(forward.endState());
        assertThat(backward.statistics()).hasToString(forward.statistics().toString());
    }

    @BothDirections
    default void nothingIsEvaluatedOutsideTheSpan(int sign) {
        for (double start : new double[] {0, 0.1, -0.3}) {
            double end = start + 1e-4;
            Problem problem = scalar(
                    sign,
                    (t, y) -> {
                        assertThat(t).isBetween(start, end);
                        return 2 * y;
                    },
                    1);
            assertThat(solve(problem, sign * start, sign * end).endState()[0]).isCloseTo(Math.exp(2e-4), within(1e-7));
        }
    }

    @BothDirections
    default void aFastInitialTransientWorksAtANonzeroStartTime(int sign) {
        Problem problem = scalar(sign, (t, y) -> -1e20 * (y - 1), 0);
        Solution atZero = solve(problem, 0, sign);
        Solution atFive = solve(problem, 5 * sign, 6 * sign);
        assertThat(atFive.endState()[0]).isCloseTo(1, within(1e-6));
        assertThat(atFive.statistics().steps())
                .isEqualTo(atZero.statistics().steps())
                .isLessThan(600);
        assertThat(Arrays.stream(atFive.times()).map(t -> sign * t).toArray())
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(atFive.at(sign * Math.nextUp(5.0))[0]).isCloseTo(1, within(1e-6));
    }

    @BothDirections
    default void aFastTransientWorksInMidRun(int sign) {
        Problem problem = scalar(sign, (t, y) -> t < 5 ? 0 : -1e20 * (y - 1), 0);
        assertThat(solve(problem.withStops(5 * sign), 0, 6 * sign).endState()[0])
                .isCloseTo(1, within(1e-6));
        assertThat(solve(problem, 0, 6 * sign).endState()[0]).isCloseTo(1, within(1e-6));
    }

    @BothDirections
    default void statesMatchTheirTimesAtAHugeStartTime(int sign) {
        double start = sign * 1e15;
        Solution solution = solve(scalar(sign, (t, y) -> -y, 1), start, start + sign * 2);
        for (double t : solution.times()) {
            assertThat(solution.at(t)[0]).isCloseTo(Math.exp(-Math.abs(t - start)), within(1e-5));
        }
        assertThat(solution.endTime()).isEqualTo(start + sign * 2);
    }

    @BothDirections
    default void theUnitOfTimeDoesNotMatter(int sign) {
        for (double unit : new double[] {1e-150, 1e-12, 1e12, 1e150}) {
            Solution solution = solve(scalar(sign, (t, y) -> -y / unit, 1), 0, sign * 3 * unit);
            assertThat(solution.endState()[0]).isCloseTo(Math.exp(-3), within(1e-5));
            assertThat(solution.statistics().steps()).isLessThan(allowedSteps(100));
        }
    }

    @BothDirections
    default void breakpointsOneUlpApartAreBothHonoured(int sign) {
        double first = sign * 0.5;
        double second = sign * Math.nextUp(0.5);
        Solution solution = solve(scalar(sign, (t, y) -> 0, 1).withStops(second, first, 7), 0, sign);
        assertThat(solution.times()).containsSequence(first, second);
        assertThat(solution.endState()).containsExactly(1);
    }

    @BothDirections
    default void outputTimesAndAStopInOneStepComeInOrder(int sign) {
        double[] times =
                IntStream.rangeClosed(0, 20).mapToDouble(k -> sign * k / 10.0).toArray();
        Solution solution =
                builder().build().solveAt(scalar(sign, (t, y) -> 1, 0).withStops(sign * 1.5), 0, times);
        assertThat(solution.times()).containsExactly(times);
        for (double t : times) {
            assertThat(solution.at(t)[0]).isCloseTo(sign * t, within(1e-12));
        }
    }

    @BothDirections
    default void aShortPulseIsResolvedWithEitherEndInclusive(int sign) {
        DoubleBinaryOperator[] pulses = {
            (t, y) -> -y + (t >= 5 && t < 5.1 ? 10 : 0), (t, y) -> -y + (t > 5 && t <= 5.1 ? 10 : 0)
        };
        for (DoubleBinaryOperator pulse : pulses) {
            Solution solution = solve(scalar(sign, pulse, 0).withStops(sign * 5, sign * 5.1), 0, sign * 10);
            assertThat(solution.endState()[0]).isCloseTo(7.08636071839e-3, withinPercentage(allowedError(0.005)));
            assertThat(solution.at(sign * 5)).containsExactly(0);
            assertThat(solution.statistics().rejectedSteps()).isLessThan(5);
        }
    }

    @BothDirections
    default void anUndeclaredJumpIsResolved(int sign) {
        for (double jump = 1; jump < 3; jump += 0.137) {
            double at = jump;
            Solution solution = solve(scalar(sign, (t, y) -> -y + (t > at ? 1 : 0), 1), 0, sign * 3);
            assertThat(solution.endState()[0]).isCloseTo(Math.exp(-3) + 1 - Math.exp(at - 3), within(3e-5));
            assertThat(solution.statistics().steps()).isLessThan(allowedSteps(250));
        }
    }

    @BothDirections
    default void aHugeUndeclaredJumpFromRestIsPassed(int sign) {
        for (double at : new double[] {1, 1.0 / 3, 38.3}) {
            Problem problem = scalar(sign, (t, y) -> t > at ? 1e6 * (2 + Math.sin(t)) : 0, 0);
            double exact = 1e6 * (2 * (40 - at) + Math.cos(at) - Math.cos(40));
            // The second variant has a breakpoint a few ulps before the jump, as when the switching time is computed
            // with roundoff error.
            for (Problem variant : List.of(problem, problem.withStops(sign * (at - 3 * Math.ulp(at))))) {
                Solution solution = builder().absoluteTolerance(1e-40).build().solve(variant, 0, sign * 40);
                assertThat(solution.endState()[0]).isCloseTo(exact, withinPercentage(0.01));
                assertThat(solution.statistics().steps()).isLessThan(allowedSteps(1500));
            }
        }
    }

    @BothDirections
    default void aStateDiscontinuityIsCrossedWhenRoundoffHidesItsTime(int sign) {
        Problem problem = Problem.of(
                (t, y, dy) -> {
                    dy[0] = -0.01 * y[0];
                    dy[1] = y[0] < 0.5 ? 1e4 : 0;
                },
                new double[] {1, 0});
        Solution solution = builder().absoluteTolerance(1e-20).build().solve(directed(sign, problem), 0, sign * 100);
        assertThat(solution.endState()[1]).isCloseTo(1e6 * (1 - Math.log(2)), withinPercentage(0.01));
        assertThat(solution.statistics().steps()).isLessThan(10_000);
    }

    @Test
    default void stepSizesDoNotAliasAPeriodicForcing() {
        Solution solution = solve(scalar(1, (t, y) -> 1 - Math.cos(2 * Math.PI * t), 0), 0, 1000);
        assertThat(solution.endState()[0]).isCloseTo(1000, withinPercentage(0.5));
    }

    @BothDirections
    default void aCallerCanAdvanceByAnyAmounts(int sign) {
        double[] target = {0};
        Problem problem = scalar(
                sign,
                (t, y) -> {
                    assertThat(t).isLessThanOrEqualTo(target[0]);
                    return -1000 * (y - Math.cos(t)) - Math.sin(t);
                },
                1);
        try (Integrator run = builder().build().start(problem, 0)) {
            for (int k = 1; k <= 60; k++) {
                target[0] = k % 4 == 0 ? Math.nextUp(target[0]) : target[0] + (k % 4 == 2 ? 1e-9 : 0.3);
                run.advanceTo(sign * target[0]);
                assertThat(run.time()).isEqualTo(sign * target[0]);
                assertThat(run.state()[0]).isCloseTo(Math.cos(target[0]), within(1e-5));
            }
            assertThat(run.statistics().steps()).isLessThan(allowedSteps(1500));
        }
    }
}
