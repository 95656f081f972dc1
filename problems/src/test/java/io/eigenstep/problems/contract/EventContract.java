package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Event;
import io.eigenstep.FailureReason;
import io.eigenstep.IntegrationException;
import io.eigenstep.Occurrence;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;

/**
 * The tests, shared by all methods, of event location and of the state changes that events make, against known event
 * times. Most tests run both forward in time and backward on the time-reversed problem.
 */
interface EventContract extends Fixture {
    /** Returns the times of a solution's events, multiplied by the direction of integration. */
    private static double[] times(Solution solution, int sign) {
        return solution.events().stream()
                .mapToDouble(event -> sign * event.time())
                .toArray();
    }

    private Problem ball(int sign, double height, double speed) {
        return directed(
                sign,
                Problem.of(
                        (t, y, dy) -> {
                            dy[0] = y[1];
                            dy[1] = -9.8;
                        },
                        new double[] {height, speed}));
    }

    /**
     * Returns an event that reverses the velocity of a falling ball at height 0, with the given coefficient of
     * restitution.
     */
    private static Event bounce(double restitution) {
        return Event.when("bounce", (t, y) -> y[0]).falling().resetting((t, y) -> y[1] *= -restitution);
    }

    @BothDirections
    default void severalRootsWithinOneStepComeInOrder(int sign) {
        Problem cubic = scalar(sign, (t, y) -> 3 * t * t - 1, -6);
        Event zero = Event.when("zero", (t, y) -> y[0]);
        Solution both = solve(cubic.withEvents(zero), -2 * sign, 2 * sign);
        Offset<Double> error = within(1e-4);
        assertThat(times(both, sign)).containsExactly(new double[] {-1, 0, 1}, error);
        assertThat(times(solve(cubic.withEvents(zero.rising()), -2 * sign, 2 * sign), sign))
                .containsExactly(new double[] {-1, 1}, error);
        assertThat(times(solve(cubic.withEvents(zero.falling()), -2 * sign, 2 * sign), sign))
                .containsExactly(new double[] {0}, error);
        assertThat(both.times()).contains(both.events().get(1).time());
        assertThat(both.statistics().steps())
                .isEqualTo(solve(cubic, -2 * sign, 2 * sign).statistics().steps());
    }

    @BothDirections
    @DriverTest
    default void aFastConditionOnASlowSolutionLosesNoRoot(int sign) {
        Problem rest = scalar(sign, (t, y) -> 0, 1).withEvents(Event.when("tick", (t, y) -> Math.sin(50 * t)));
        assertThat(solve(rest, 0, 100 * sign).events()).hasSize((int) (5000 / Math.PI));
    }

    @BothDirections
    @DriverTest
    default void outputTimesAnEventAndTheEndMayFallInOneStep(int sign) {
        Problem line = scalar(sign, (t, y) -> 1, 0).withEvents(Event.when("one", (t, y) -> 1 - y[0]));
        double[] outputTimes =
                IntStream.rangeClosed(0, 15).mapToDouble(k -> sign * k / 10.0).toArray();
        Solution solution = builder().build().solveAt(line, 0, outputTimes);
        assertThat(solution.times()).containsExactly(outputTimes);
        assertThat(times(solution, sign)).containsExactly(new double[] {1}, within(1e-9));
        assertThat(solution.endState()[0]).isCloseTo(1.5, within(1e-9));
    }

    @BothDirections
    @DriverTest
    default void aRootOnAStepBoundaryOrAtTheEndIsReportedOnce(int sign) {
        Problem line = scalar(sign, (t, y) -> 1, 0)
                .withStops(sign)
                .withEvents(
                        Event.when("boundary", (t, y) -> sign * t - 1),
                        Event.when("end", (t, y) -> sign * t - 2).resetting((t, y) -> y[0] = 7));
        Solution solution = solve(line, 0, 2 * sign);
        assertThat(times(solution, sign)).containsExactly(1, 2);
        assertThat(Arrays.stream(solution.times()).map(t -> sign * t + 0.0).toArray())
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(solution.endState()).containsExactly(7);
    }

    @BothDirections
    default void aZeroAtTheStartOrAfterAResetDoesNotFire(int sign) {
        Event floor = Event.when("floor", (t, y) -> y[0]).resetting((t, y) -> y[1] = -y[1]);
        Solution solution = solve(ball(sign, 0, 4.9).withEvents(floor), 0, 3.5 * sign);
        assertThat(times(solution, sign)).containsExactly(new double[] {1, 2, 3}, within(1e-4));
        Occurrence first = solution.events().get(0);
        assertThat(first.stateAfter()[1]).isEqualTo(-first.stateBefore()[1]).isCloseTo(4.9, within(1e-4));
        assertThat(solution.at(1.5 * sign)[0]).isCloseTo(1.225, within(1e-4));
    }

    @BothDirections
    @DriverTest
    default void aTripleRootIsLocatedAsAccuratelyAsASimpleOne(int sign) {
        Problem fall = ball(sign, 50, 0);
        Solution flat = solve(
                fall.withEvents(Event.when("cube", (t, y) -> y[0] * y[0] * y[0]).stopping()), 0, 9 * sign);
        Solution steep = solve(fall.withEvents(Event.when("x", (t, y) -> y[0]).stopping()), 0, 9 * sign);
        assertThat(flat.isStopped()).isTrue();
        assertThat(flat.endTime()).isCloseTo(steep.endTime(), within(1e-14));
        assertThat(sign * flat.endTime()).isCloseTo(3.194382825, within(1e-5));
    }

    @BothDirections
    default void rootsAreLocatedOnAnyTimeScale(int sign) {
        for (double span : new double[] {1e-12, 1e12}) {
            Problem decay = scalar(sign, (t, y) -> -y / span, 1).withEvents(Event.when("half", (t, y) -> y[0] - 0.5));
            assertThat(times(solve(decay, 0, sign * span), sign))
                    .containsExactly(new double[] {Math.log(2) * span}, within(2e-5 * span));
        }
    }

    @BothDirections
    @DriverTest
    default void eventsWhoseSignAResetChangesFireOnce(int sign) {
        Problem flip = scalar(sign, (t, y) -> 0, -1)
                .withEvents(
                        Event.when("a", (t, y) -> sign * t - Math.PI).resetting((t, y) -> y[0] = 1),
                        Event.when("b", (t, y) -> y[0]).resetting((t, y) -> y[0] = -y[0]),
                        Event.when("c", (t, y) -> y[0]));
        Solution solution = solve(flip, 0, 5 * sign);
        assertThat(solution.events()).extracting(fired -> fired.event().name()).containsExactly("a", "b", "c");
        assertThat(times(solution, sign)).containsOnly(Math.PI);
        assertThat(solution.endState()).containsExactly(-1);
    }

    @BothDirections
    @DriverTest
    default void accumulatingBouncesFailWithoutPenetratingTheFloor(int sign) {
        for (double restitution : new double[] {0.8, 0.1, 0.99}) {
            double rest = Math.sqrt(2 / 9.8) * (1 + restitution) / (1 - restitution);
            IntegrationException failure =
                    failure(builder(), ball(sign, 1, 0).withEvents(bounce(restitution)), 0, 2 * rest * sign);
            assertThat(failure.reason()).isEqualTo(FailureReason.EVENTS_PILE_UP);
            assertThat(failure).hasMessageContaining("'bounce'");
            assertThat(sign * failure.time()).isCloseTo(rest, within(0.02 * rest));
            Solution soFar = failure.solution();
            assertThat(Arrays.stream(soFar.times())
                            .map(t -> soFar.at(t)[0])
                            .min()
                            .orElseThrow())
                    .isGreaterThan(-1e-9);
        }
    }

    @Test
    @DriverTest
    default void aFailureInAnEventNamesTheEvent() {
        Problem line = scalar(1, (t, y) -> 1, 0);
        Event undefined = Event.when("root", (t, y) -> Math.sqrt(1 - y[0]) + 1);
        assertThat(failure(builder(), line.withEvents(undefined), 0, 2))
                .hasMessageContaining("'root' has a condition that is NaN");
        RuntimeException own = new IllegalStateException("own");
        Event throwing = Event.when("valve", (t, y) -> t - 1).resetting((t, y) -> {
            throw own;
        });
        IntegrationException failure = failure(builder(), line.withEvents(throwing), 0, 2);
        assertThat(failure).hasMessageContaining("'valve'").hasCause(own);
        assertThat(failure.time()).isEqualTo(1);
    }

    @BothDirections
    @DriverTest
    default void twoCloseRootsOfADistanceConditionAreFound(int sign) {
        for (int k = 0; k < 30; k++) {
            double place = 50 + 4.37 * k;
            Event near = Event.when("near", (t, y) -> Math.abs(y[0] - place) - 1);
            Solution solution = solve(scalar(sign, (t, y) -> 1, 0).withEvents(near), 0, 200 * sign);
            assertThat(times(solution, sign)).containsExactly(new double[] {place - 1, place + 1}, within(1e-8));
        }
    }

    @BothDirections
    @DriverTest
    default void aFixedStepDoesNotAliasAFastCondition(int sign) {
        Problem problem =
                scalar(sign, (t, y) -> -y, 1).withEvents(Event.when("tick", (t, y) -> Math.cos(80 * Math.PI * t)));
        assertThat(builder().fixedStep(0.1).build().solve(problem, 0, 2 * sign).events())
                .hasSize(160);
    }

    @BothDirections
    @DriverTest
    default void accumulatingBouncesAreDetectedAtANonzeroHeight(int sign) {
        for (double restitution : new double[] {0.08, 0.3, 0.72, 0.86}) {
            Event bounce =
                    Event.when("bounce", (t, y) -> y[0] - 1000).falling().resetting((t, y) -> y[1] *= -restitution);
            assertThat(failure(builder(), ball(sign, 1001, 0).withEvents(bounce), 0, 50 * sign)
                            .reason())
                    .isEqualTo(FailureReason.EVENTS_PILE_UP);
        }
    }

    @BothDirections
    @DriverTest
    default void aChatteringRelayFailsAsEventAccumulation(int sign) {
        Problem relay = directed(
                        sign,
                        Problem.of(
                                (t, y, dy) -> {
                                    dy[0] = y[1];
                                    dy[1] = 0;
                                },
                                new double[] {1, -1}))
                .withEvents(
                        Event.when("up", (t, y) -> y[0]).rising().resetting((t, y) -> y[1] = -1),
                        Event.when("down", (t, y) -> y[0]).falling().resetting((t, y) -> y[1] = 1));
        IntegrationException failure = failure(builder(), relay, 0, 3 * sign);
        assertThat(failure.reason()).isEqualTo(FailureReason.EVENTS_PILE_UP);
        assertThat(sign * failure.time()).isCloseTo(1, within(1e-9));
    }

    /**
     * The solution y = −ln(1 − t) reaches the event level 45 only 3e-20 before it blows up, which is far less than
     * ulp(t). The event must still be located, and its reset applied.
     */
    @BothDirections
    default void anEventWithinOneUlpOfABlowUpIsLocated(int sign) {
        Event spike = Event.when("spike", (t, y) -> y[0] - 45).resetting((t, y) -> y[0] -= 45);
        Solution solution = solve(scalar(sign, (t, y) -> Math.exp(y), 0).withEvents(spike), 0, 2.5 * sign);
        assertThat(times(solution, sign)).containsExactly(new double[] {1, 2}, within(1e-3));
        assertThat(solution.events().get(0).stateAfter()[0]).isCloseTo(0, within(1e-9));
    }
}
