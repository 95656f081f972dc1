package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Event;
import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;

/**
 * The tests, shared by all methods, of components near zero in a bare f: false changes of sign, and amounts that grow
 * from below the absolute tolerance. Every expected value has a closed form.
 */
interface SmallAmountContract extends Fixture {
    private Problem system(int sign, RightHandSide f, double... start) {
        return directed(sign, Problem.of(f, start));
    }

    private Solution solveByDefault(Problem problem, double end) {
        return builderWithDefaultTolerances().build().solveAt(problem, 0, end);
    }

    /** Asserts that a run has no warning, needs few steps, and ends with the given value in its last component. */
    private void assertSound(Solution solution, double expected, double error, long steps) {
        double[] end = solution.endState();
        assertThat(end[end.length - 1]).isCloseTo(expected, within(error));
        assertThat(solution.statistics().warnings()).isEmpty();
        assertThat(solution.statistics().steps()).isLessThan(allowedSteps(steps));
    }

    @BothDirections
    default void aSubstrateDoesNotPassThePoleOfItsRateLaw(int sign) {
        for (double michaelis : new double[] {1e-5, 1e-9, 1e-13}) {
            for (double start : new double[] {1, -1}) {
                Problem problem = scalar(sign, (t, y) -> -y / (michaelis + start * y), start);
                assertSound(solveByDefault(problem, 2 * sign), 0, 1e-8, 250);
            }
        }
    }

    @BothDirections
    default void aStarvedEnzymePassesOnWhatItGets(int sign) {
        Problem chain = system(
                sign,
                (t, y, f) -> {
                    f[0] = -y[0] / (1e-12 + y[0]);
                    f[2] = 3 * y[1] / (1e-12 + y[1]);
                    f[1] = -f[0] - f[2];
                },
                1,
                0,
                0);
        assertSound(solveByDefault(chain, 4 * sign), 1, 1e-6, 600);
        assertSound(solve(chain, 0, 4 * sign), 1, 1e-6, 2100);
    }

    @BothDirections
    default void aDrainingTankComesToRest(int sign) {
        List<DoubleBinaryOperator> laws = List.of(
                (t, y) -> -Math.sqrt(y), (t, y) -> -Math.sqrt(Math.abs(y)), (t, y) -> -Math.sqrt(Math.max(y, 0)));
        for (DoubleBinaryOperator outflow : laws) {
            assertSound(solveByDefault(scalar(sign, outflow, 1), 5 * sign), 0, 1e-8, 150);
        }
    }

    @DriverTest
    @Test
    default void signsAreKeptBesideAnOscillator() {
        Problem problem = system(
                1,
                (t, y, f) -> {
                    f[0] = 10 * y[1];
                    f[1] = -10 * y[0];
                    f[2] = -Math.sqrt(y[2]);
                    f[4] = 3 * y[3] / (1e-10 + y[3]);
                    f[3] = -f[2] - f[4];
                },
                1,
                0,
                1,
                0,
                0);
        Solution solution = solveByDefault(problem, 3);
        assertSound(solution, 1, 1e-6, 2500);
        assertThat(solution.endState()[0]).isCloseTo(Math.cos(30), within(allowedError(1e-3)));
    }

    @BothDirections
    default void aGenuineCrossingOverridesTheHintAndTheHold(int sign) {
        // The substrate runs out at t = 1 and is held at zero, until the equation changes at t = 2.
        Problem problem =
                scalar(sign, (t, y) -> t < 2 ? -y / (1e-9 + y) : 2 - t, 1).withStops(2 * sign);
        assertSound(solveByDefault(problem, 4 * sign), -2, 1e-4, 400);
        Problem hinted = scalar(sign, (t, y) -> Math.cos(t), 0).withSignPreserving(0);
        assertSound(solveByDefault(hinted, 4 * sign), Math.sin(4), allowedError(1e-4), 300);
    }

    @DriverTest
    @Test
    default void anEventMayPutAComponentBeyondZero() {
        Event flip = Event.when("flip", (t, y) -> t - 1).resetting((t, y) -> y[0] = -y[0]);
        Problem decay = scalar(1, (t, y) -> -y, 1).withSignPreserving(0).withEvents(flip);
        assertSound(solveByDefault(decay, 2), -Math.exp(-2), allowedError(1e-5), 200);
    }

    @BothDirections
    default void aDeepTroughIsResolvedIfDeclaredAndOtherwiseWarnedOf(int sign) {
        Problem dip = scalar(sign, (t, y) -> 80 * (t - 1) * y, 1).withNames(List.of("cells"));
        assertSound(solveByDefault(dip.withSelfAmplifying(0), 2 * sign), 1, 1e-2, 2800);
        assertThat(solveByDefault(dip, 2 * sign).statistics().warnings())
                .anyMatch(warning -> warning.contains("cells multiplies itself") && warning.contains("tolerance"));
        assertThat(solve(dip.withSelfAmplifying(0), 0, 2 * sign).statistics().warnings())
                .as("an absolute tolerance that was given stays")
                .isNotEmpty();
    }

    @BothDirections
    default void aSeedGrowsFromFarBelowTheTolerance(int sign) {
        RightHandSide fed = (t, y, f) -> {
            f[1] = y[0] * (y[1] + 1e-20);
            f[0] = -f[1];
        };
        double halfway = sign * 20 * Math.log(10);
        assertSound(solveByDefault(system(sign, fed, 1, 0), halfway), 0.5, 1e-2, 2200);
        assertThat(solve(system(sign, fed, 1, 0), 0, halfway).statistics().warnings())
                .isNotEmpty();

        RightHandSide logistic = (t, y, f) -> {
            f[1] = y[0] * y[1];
            f[0] = -f[1];
        };
        assertSound(solveByDefault(system(sign, logistic, 1, 1e-40), 2 * halfway), 0.5, 1e-2, 2800);
        assertSound(solveByDefault(system(sign, logistic, 1, 0), 2 * halfway), 0, 0, 30);
    }

    @DriverTest
    @Test
    default void oneAmountIsNoticedAmongMany() {
        double[] start = new double[300];
        Arrays.fill(start, 1);
        for (boolean regrows : new boolean[] {false, true}) {
            RightHandSide f = (t, y, dy) -> {
                Arrays.setAll(dy, i -> Math.cos(t) - 0.1 * y[i]);
                dy[299] = regrows ? 80 * (t - 1) * y[299] : -y[299] / (1e-9 + y[299]);
            };
            Solution solution = solveByDefault(system(1, f, start), 2);
            if (regrows) {
                assertThat(solution.statistics().warnings()).anyMatch(warning -> warning.contains("y[299]"));
            } else {
                assertSound(solution, 0, 1e-7, 250);
            }
        }
    }

    @DriverTest
    @Test
    default void growthThroughACycleIsWarnedOf() {
        // Neither diagonal entry is ever positive. The amounts fall by 35 decades, and then grow again.
        Problem epidemic = system(
                1,
                (t, y, f) -> {
                    f[0] = (1 + 0.8 * Math.tanh(t - 150)) * y[1] - y[0];
                    f[1] = y[0] - y[1];
                },
                1,
                1);
        assertThat(solveByDefault(epidemic, 390).statistics().warnings()).isNotEmpty();
        assertSound(solveByDefault(epidemic, 140), 0, 1e-8, 400);
    }

    @DriverTest
    @Test
    default void aSourceThatSetsInAbruptlyDoesNotStallRelativeControl() {
        Problem problem = system(
                1,
                (t, y, f) -> {
                    f[0] = 1;
                    f[1] = y[1] + Math.max(0, y[0] - 1);
                },
                0,
                0);
        assertSound(solveByDefault(problem.withSelfAmplifying(1), 3), Math.exp(2) - 3, 1e-3, 300);
    }

    @DriverTest
    @Test
    default void aStabilizedPlantIsNotWarnedOf() {
        // The eigenvalues are −1 and −2, although y[1] alone is unstable.
        Problem regulator = system(
                1,
                (t, y, f) -> {
                    f[0] = 6 * y[1] - 4 * (y[0] - 1);
                    f[1] = y[1] - (y[0] - 1);
                },
                3,
                1);
        Solver solver = builder().build();
        assertSound(solver.solveAt(regulator, 0, 200), 0, 1e-6, 300);
    }
}
