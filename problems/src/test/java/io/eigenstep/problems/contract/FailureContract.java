package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.FailureReason;
import io.eigenstep.IntegrationException;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.problems.TestProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;

/**
 * The tests, shared by all methods, of integration failures. Problems with blow-up, poles or non-finite values must
 * fail promptly and with the right reason, while hard but solvable problems must succeed.
 */
interface FailureContract extends Fixture {
    @Test
    @DriverTest
    default void nonFiniteInitialDataAreRejected() {
        Problem problem =
                Problem.of((t, y, dy) -> dy[1] = 1 / y[0], new double[] {0, 1}).withNames(List.of("a", "b"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> problem.withInitialState(new double[] {1, Double.NaN}))
                .withMessage("the initial value of b is NaN");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solve(problem, Double.NaN, 1))
                .withMessageContaining("start");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solve(problem, 0, Double.POSITIVE_INFINITY))
                .withMessageContaining("end");
        IntegrationException failure = failure(builder(), problem, 0, 1);
        assertThat(failure).hasMessageContaining("derivative of b");
        assertThat(failure.component()).hasValue(1);
        assertThat(failure.solution().statistics().steps()).isZero();
    }

    @BothDirections
    default void aTrialStepOutsideTheDomainIsRetried(int sign) {
        Solution draining = solve(scalar(sign, (t, y) -> -Math.sqrt(y), 1), 0, sign * 1.9999);
        assertThat(draining.endState()[0]).isCloseTo(2.5e-9, within(1e-8));

        // y[0] decays far below its tolerance, so error control does not keep it positive; only the domain of the
        // square root does.
        Problem root = Problem.of(
                (t, y, dy) -> {
                    dy[0] = -y[0];
                    dy[1] = Math.sqrt(y[0]);
                },
                new double[] {1, 0});
        for (Problem problem :
                List.of(directed(sign, root), directed(sign, root).withNonNegative())) {
            Solution solution = solve(problem, 0, sign * 200);
            assertThat(solution.endState()[1]).isCloseTo(2, within(1e-3));
            assertThat(solution.statistics().steps()).isLessThan(3500);
        }
        Solution logarithm = solve(scalar(sign, (t, y) -> -y * (Math.log(y) + 30), 1), 0, sign * 50);
        assertThat(logarithm.endState()[0]).isCloseTo(Math.exp(-30), within(1e-9));
    }

    @BothDirections
    default void aPersistentNanFailsPromptly(int sign) {
        for (double edge : new double[] {0, 1}) {
            Problem problem = Problem.of((t, y, dy) -> dy[1] = t > edge ? Double.NaN : 1, new double[] {1, 1});
            IntegrationException failure = failure(builder(), directed(sign, problem), 0, sign * 2);
            assertThat(failure.reason()).isEqualTo(FailureReason.NON_FINITE);
            assertThat(failure.component()).hasValue(1);
            assertThat(failure.time()).isCloseTo(sign * edge, within(1e-12));
            assertThat(failure).hasMessageContaining("y[1]").hasMessageContaining("t = " + failure.time());
            assertThat(failure.solution().statistics().rhsEvaluations()).isLessThan(3000);
        }
    }

    @BothDirections
    default void aBlowUpFailsWithTheSolutionSoFar(int sign) {
        // Below order 4, a tolerance of 1e-10 would take tens of thousands of steps.
        double tightest = highestOrder() >= 4 ? 1e-10 : 1e-7;
        for (double tolerance : new double[] {1e-1, 1e-3, 1e-6, tightest}) {
            Problem tangent = scalar(sign, (t, y) -> 1 + y * y, 0);
            IntegrationException failure = failure(builder().tolerances(tolerance, tolerance), tangent, 0, sign * 3);
            assertThat(failure.time())
                    .isCloseTo(sign * Math.PI / 2, within(Math.min(0.5, allowedError(200 * tolerance))));
            assertThat(failure.advice()).contains("blow up");
            assertThat(failure.solution().endTime()).isEqualTo(failure.time());
            assertThat(failure.solution().at(sign * 0.5)[0]).isCloseTo(Math.tan(0.5), within(100 * tolerance));
            assertThat(failure.solution().statistics().steps()).isLessThan(allowedSteps(10_000));
        }
    }

    @BothDirections
    default void aPoleInTimeIsNotCrossed(int sign) {
        checkPoles(sign, 100_000, 1e-4, 1e-6);
    }

    @BothDirections
    @DriverTest
    default void aPoleInTimeIsNotCrossedAtATightTolerance(int sign) {
        checkPoles(sign, allowedSteps(100_000), 1e-10);
    }

    private void checkPoles(int sign, long maxSteps, double... tolerances) {
        Map<DoubleBinaryOperator, Double> poles = Map.of(
                (t, y) -> 1 / Math.pow(Math.cos(t), 2), Math.PI / 2,
                (t, y) -> Math.tan(t), Math.PI / 2,
                (t, y) -> y * Math.tan(t), Math.PI / 2,
                (t, y) -> y / (2 - t * t), Math.sqrt(2),
                (t, y) -> 1 / (3 - t), 3.0);
        poles.forEach((f, pole) -> {
            for (double start : new double[] {0, 1.4}) {
                for (double tolerance : tolerances) {
                    Solver.Builder builder = builder().tolerances(tolerance, tolerance);
                    IntegrationException failure = failure(builder, scalar(sign, f, 1), sign * start, sign * 3);
                    assertThat(failure.time()).isCloseTo(sign * pole, within(1e-6));
                    assertThat(failure.solution().statistics().steps()).isLessThan(maxSteps);
                }
            }
        });
    }

    @BothDirections
    @DriverTest
    default void aSolutionThatEndsInACuspFailsPromptly(int sign) {
        IntegrationException failure = failure(builder(), scalar(sign, (t, y) -> -1 / y, 1), 0, sign * 2);
        assertThat(failure.time()).isCloseTo(sign * 0.5, within(1e-4));
        assertThat(failure.solution().statistics().steps()).isLessThan(100_000);
    }

    @BothDirections
    default void anOverflowFails(int sign) {
        IntegrationException failure = failure(builder(), scalar(sign, (t, y) -> y, 1), 0, sign * 1000);
        assertThat(sign * failure.time()).isBetween(700.0, 710.0);
        assertThat(failure.solution().statistics().steps()).isLessThan(allowedSteps(50_000));
    }

    @BothDirections
    default void aRunStalledAtTheDomainBoundaryFails(int sign) {
        Problem filling = scalar(sign, (t, y) -> y > 1 ? Double.NaN : 1e-6, 1 - 1e-6);
        IntegrationException failure = failure(builder(), filling, 0, sign * 100);
        assertThat(failure.reason()).isEqualTo(FailureReason.NON_FINITE);
        assertThat(failure.time()).isCloseTo(sign, within(1e-4));
        assertThat(failure.solution().statistics().steps()).isLessThan(50_000);
    }

    @Test
    default void aZeroToleranceNeedsANonzeroComponent() {
        Problem problem = Problem.of(
                        (t, y, dy) -> {
                            dy[0] = -y[0];
                            dy[1] = y[0];
                        },
                        new double[] {1, 0})
                .withNames(List.of("a", "b"));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder().absoluteTolerance(0).build().solve(problem, 0, 1))
                .withMessageStartingWith("b starts at 0");
        Solution relative =
                builder().absoluteTolerances(new double[] {0, 1e-9}).build().solve(problem, 0, 100);
        assertThat(relative.endState()[0] / Math.exp(-100)).isCloseTo(1, within(allowedError(1e-3)));
    }

    @BothDirections
    default void nonNegativityKeepsRobertsonFromDiverging(int sign) {
        TestProblem robertson = TestProblem.named("rober");
        Problem problem = directed(sign, robertson.problem()).withNonNegative();
        for (double[] tolerances :
                new double[][] {{1e-6, 1e-9}, {1e-6, 1e-6}, {1e-4, 1e-6}, {1e-3, 1e-6}, {1e-4, 1e-4}}) {
            Solution solution =
                    builder().tolerances(tolerances[0], tolerances[1]).build().solve(problem, 0, sign * 1e11);
            assertThat(solution.endState())
                    .containsExactly(robertson.reference().orElseThrow(), within(tolerances[1]));
            for (double t = 1e-6; t < 1e11; t *= 1.1) {
                assertThat(Arrays.stream(solution.at(sign * t)).min().orElseThrow())
                        .isNotNegative();
            }
            assertThat(solution.statistics().steps()).isLessThan(allowedSteps(1500));
        }
    }

    @BothDirections
    default void aFalseNonNegativityDeclarationIsReported(int sign) {
        Problem falling = scalar(sign, (t, y) -> -1, 1).withNonNegative();
        for (IntegrationException failure : List.of(
                failure(builder(), falling, 0, sign * 2), failure(builder().fixedStep(0.01), falling, 0, sign * 2))) {
            assertThat(failure.reason()).isEqualTo(FailureReason.NEGATIVE_COMPONENT);
            assertThat(failure.time()).isCloseTo(sign, within(1e-5));
        }
    }

    @Test
    default void shortStepsDoNotHideAFalseNonNegativityDeclaration() {
        Problem falling = scalar(1, (t, y) -> -1e-3, 1e-3).withNonNegative();
        IntegrationException failure = failure(builder().tolerances(1e-3, 1e-4).maxStep(0.001), falling, 0, 10);
        assertThat(failure.reason()).isEqualTo(FailureReason.NEGATIVE_COMPONENT);
    }

    @Test
    @DriverTest
    default void theLimitOnStepsEndsAChatteringRun() {
        IntegrationException failure = failure(builder().maxSteps(5000), scalar(1, (t, y) -> -Math.signum(y), 1), 0, 2);
        assertThat(failure.time()).isCloseTo(1, within(1e-3));
        assertThat(failure.solution().statistics().steps()).isLessThanOrEqualTo(5000);
    }

    @Test
    @DriverTest
    default void aUserExceptionBecomesTheCause() {
        RuntimeException thrown = new IllegalStateException("no data");
        Problem problem = scalar(
                1,
                (t, y) -> {
                    if (t > 1) {
                        throw thrown;
                    }
                    return -y;
                },
                1);
        IntegrationException failure = failure(builder(), problem, 0, 2);
        assertThat(failure.reason()).isEqualTo(FailureReason.USER_EXCEPTION);
        assertThat(failure.getCause()).isSameAs(thrown);
        assertThat(failure.solution().at(0.5)[0]).isCloseTo(Math.exp(-0.5), within(1e-5));
    }

    @Test
    default void aDenseSystemTooLargeForMemoryIsRejected() {
        Problem huge = Problem.of((t, y, dy) -> {}, new double[200_000]).withJacobian((t, y, jacobian) -> {});
        assertThatIllegalArgumentException()
                .isThrownBy(() -> solve(huge, 0, 1))
                .withMessageMatching(".*200,000 unknowns needs [0-9,.]+ GB.*sparse.*");
    }
}
