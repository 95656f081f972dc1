package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Event;
import io.eigenstep.FailureReason;
import io.eigenstep.Integrator;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import org.junit.jupiter.api.Test;

/**
 * The tests, shared by all methods with mass matrix support, of DAE runs that are interrupted by events, restarts, or
 * closely spaced output times or breakpoints. Also tests consistent initialization from a poor guess.
 */
@Fixture.NeedsMassMatrix
interface ConstraintContract extends Fixture {
    /**
     * Returns an index-3 DAE for uniform motion on the unit circle, whose first component is cos t. The sign −1
     * reverses time.
     */
    private Problem circle(int sign) {
        return directed(
                        sign,
                        Problem.of(
                                (t, y, f) -> {
                                    f[0] = y[2];
                                    f[1] = y[3];
                                    f[2] = -y[4] * y[0];
                                    f[3] = -y[4] * y[1];
                                    f[4] = y[0] * y[0] + y[1] * y[1] - 1;
                                },
                                new double[] {1, 0, 0, 1, 1}))
                .withDiagonalMassMatrix(1, 1, 1, 1, 0)
                .withIndexTwo(2, 3)
                .withIndexThree(4);
    }

    @BothDirections
    default void anEventOnAnAlgebraicUnknownFiresOnce(int sign) {
        Problem problem = directed(
                        sign,
                        Problem.of(
                                (t, y, f) -> {
                                    f[0] = 0;
                                    f[1] = y[1] + y[1] * y[1] * y[1] - 2 * Math.sin(t);
                                },
                                new double[2]))
                .withDiagonalMassMatrix(1, 0);
        for (double level : new double[] {0.1, 0.5, 0.9}) {
            Event count = Event.when("level", (t, y) -> y[1] - level).rising().resetting((t, y) -> y[0]++);
            assertThat(solve(problem.withEvents(count), 0, 20 * Math.PI * sign).endState()[0])
                    .isEqualTo(10);
        }
    }

    @BothDirections
    default void bouncesDetectedOnAnAlgebraicUnknownAccumulate(int sign) {
        Problem ball = directed(
                        sign,
                        Problem.of(
                                (t, y, f) -> {
                                    f[0] = y[1];
                                    f[1] = -2;
                                    f[2] = y[2] + y[2] * y[2] * y[2] - y[0];
                                },
                                new double[] {1, 0, 0}))
                .withDiagonalMassMatrix(1, 1, 0);
        for (double restitution : new double[] {0.1, 0.4, 0.7, 0.9}) {
            Event bounce = Event.when("bounce", (t, y) -> y[2]).falling().resetting((t, y) -> y[1] *= -restitution);
            assertThat(failure(builder(), ball.withEvents(bounce), 0, 30 * sign).reason())
                    .isEqualTo(FailureReason.EVENTS_PILE_UP);
        }
    }

    @BothDirections
    default void aTinyIntervalDoesNotDisturbAnIndex3System(int sign) {
        for (double gap : new double[] {1e-3, 1e-5, 1e-7, 1e-10, 1e-14}) {
            try (Integrator run = builder().build().start(circle(sign), 0)) {
                run.advanceTo(sign);
                run.advanceTo(sign * (1 + gap));
                run.advanceTo(2 * sign);
                assertThat(run.state()[0]).as("gap %s", gap).isCloseTo(Math.cos(2), within(1e-3));
            }
            Solution stopped = solve(circle(sign).withStops(sign, sign * (1 + gap)), 0, 2 * sign);
            assertThat(stopped.at(sign * (1 + gap / 2))[0]).isCloseTo(Math.cos(1 + gap / 2), within(1e-3));
            assertThat(stopped.endState()[0]).as("gap %s", gap).isCloseTo(Math.cos(2), within(1e-3));
            assertThat(stopped.statistics().steps()).isLessThan(500);
        }
    }

    @BothDirections
    default void aSystemOfIndex3BouncesOffAWall(int sign) {
        Event wall = Event.when("wall", (t, y) -> y[0] - Math.cos(1)).falling().resetting((t, y) -> {
            y[2] = -y[2];
            y[3] = -y[3];
        });
        Solution solution = solve(circle(sign).withEvents(wall), 0, 10 * sign);
        assertThat(solution.events()).hasSize(5);
        assertThat(solution.endState()[0]).isCloseTo(1, within(1e-3));
    }

    @Test
    default void consistentInitializationSucceedsFromAPoorGuess() {
        Problem problem = Problem.of(
                        (t, y, f) -> {
                            f[0] = y[1] / 1e9 - y[0];
                            f[1] = y[1] - 1e9;
                        },
                        new double[2])
                .withDiagonalMassMatrix(1, 0);
        assertThat(builderWithDefaultTolerances().build().solve(problem, 0, 1).endState()[0])
                .isCloseTo(1 - 1 / Math.E, within(allowedError(1e-5)));
    }
}
