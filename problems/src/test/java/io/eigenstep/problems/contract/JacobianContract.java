package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.FailureReason;
import io.eigenstep.IntegrationException;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.SparsityPattern;
import io.eigenstep.Tableau;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * The tests, shared by all methods, of wrong, outdated and singular Jacobians, which the solver must detect. The cases
 * that it does not detect are in {@code KnownLimitationsTest}.
 */
interface JacobianContract extends Fixture {
    /**
     * Returns a Prothero-Robinson problem with the solution cos t, whose supplied Jacobian is the constant
     * {@code claimed}. The correct value is −{@code stiffness}.
     */
    private Problem relaxation(int sign, double stiffness, double claimed) {
        return scalar(sign, (t, y) -> -stiffness * (y - Math.cos(t)) - Math.sin(t), 1)
                .withJacobian((t, y, jacobian) -> jacobian[0][0] = sign * claimed);
    }

    @BothDirections
    default void aCorrectJacobianIsUsed(int sign) {
        Solution solution = solve(relaxation(sign, 1e6, -1e6), 0, sign * 2);
        assertThat(solution.endState()[0]).isCloseTo(Math.cos(2), within(1e-6));
        assertThat(solution.statistics().replacedJacobians()).isZero();
        assertThat(solution.statistics().newtonFailures()).isLessThan(5);
    }

    @BothDirections
    default void aWrongJacobianCostsStepsButNoAccuracy(int sign) {
        for (double claimed : new double[] {0, 1e3, -10, -3e3, -7e3, -1e5, -1e9, -1e18, 1e18, Double.NaN}) {
            Solution solution = solve(relaxation(sign, 1e3, claimed), 0, sign * 2);
            assertThat(solution.endState()[0]).as("claimed %s", claimed).isCloseTo(Math.cos(2), within(1e-5));
            assertThat(solution.statistics().steps()).isLessThan(20_000);
        }
    }

    @Test
    default void oneOverstatedEntryDoesNotFreezeItsComponent() {
        Problem problem = Problem.of(
                        (t, y, dy) -> {
                            dy[0] = -y[0];
                            dy[1] = y[0] * y[0] - y[1];
                        },
                        new double[] {1, 1})
                .withJacobian((t, y, jacobian) -> {
                    jacobian[0][0] = -1;
                    jacobian[1][1] = -1e12;
                });
        Solution solution = solve(problem, 0, 2);
        assertThat(solution.endState()[1]).isCloseTo(2 * Math.exp(-2) - Math.exp(-4), within(1e-5));
        // gbdf evaluates no Jacobian on this problem, so it has none to replace.
        assertThat(solution.statistics().replacedJacobians() > 0)
                .isEqualTo(solution.statistics().jacobians() > 0);
    }

    @Test
    default void aSmallErrorInLargeEntriesDoesNotFreezeTheSlowMode() {
        double rate = 1e9;
        Problem exchange = Problem.of(
                (t, y, dy) -> {
                    dy[0] = rate * (y[1] - y[0]) - y[0];
                    dy[1] = rate * (y[0] - y[1]) - y[1];
                },
                new double[] {1, 1});
        Problem tenPercentOff = exchange.withJacobian((t, y, jacobian) -> {
            jacobian[0][0] = -1.1 * rate;
            jacobian[0][1] = rate;
            jacobian[1][0] = rate;
            jacobian[1][1] = -rate - 1;
        });
        Problem diagonalOnly = exchange.withSparseJacobian(
                SparsityPattern.of(2, new int[] {0, 1}, new int[] {0, 1}),
                (t, y, values) -> Arrays.fill(values, -rate - 1));
        for (Problem problem : List.of(tenPercentOff, diagonalOnly)) {
            Solution solution = solve(problem, 0, 5);
            assertThat(solution.endState()[0]).isCloseTo(Math.exp(-5), within(1e-5));
            assertThat(solution.statistics().steps()).isLessThan(allowedSteps(1000));
        }
    }

    @Test
    default void aFailureNamesTheJacobianAsAPossibleCause() {
        assertThat(failure(builder().maxSteps(5), relaxation(1, 1e9, 0), 0, 2).advice())
                .contains("Jacobian");
    }

    @Test
    default void anOutdatedStiffJacobianDoesNotFreezeTheState() {
        // Until t = 5 a stiff term holds the state at 1; afterwards the state grows linearly.
        Problem problem = scalar(1, (t, y) -> t < 5 ? -1e12 * (y - 1) : 0.01, 1);
        assertThat(solve(problem, 0, 10).endState()[0]).isCloseTo(1.05, within(1e-4));
        assertThat(builder().maxStep(0.05).build().solve(problem, 0, 10).endState()[0])
                .isCloseTo(1.05, within(1e-4));
    }

    @Test
    default void anOutdatedStiffRowIsDetectedBesideAChangingComponent() {
        // The decay rate of y[0] oscillates between 0.01 and 1e8. Its exact solution is 2 + sin t for any rate.
        Problem problem = Problem.of(
                (t, y, dy) -> {
                    dy[0] = -Math.pow(10, 3 + 5 * Math.sin(3 * t)) * (y[0] - 2 - Math.sin(t)) + Math.cos(t);
                    dy[1] = -1e3 * (y[1] - 2 - Math.cos(5 * t)) - 5 * Math.sin(5 * t);
                },
                new double[] {2, 3});
        Solution solution = solve(problem, 0, 10);
        for (double t : solution.times()) {
            assertThat(solution.at(t)[0]).as("at %s", t).isCloseTo(2 + Math.sin(t), within(3e-4));
        }
        assertThat(solution.statistics().steps()).isLessThan(allowedSteps(2000));
    }

    @Test
    default void aSingularIterationMatrixReducesTheStepSize() {
        // J is singular, and unless h is small the identity in I − hJ is lost to roundoff error.
        double rate = 1e19;
        Problem exchange = Problem.of(
                        (t, y, dy) -> {
                            dy[0] = rate * (y[1] - y[0]);
                            dy[1] = -dy[0];
                        },
                        new double[] {1, 0})
                .withJacobian((t, y, jacobian) -> {
                    jacobian[0][0] = -rate;
                    jacobian[0][1] = rate;
                    jacobian[1][0] = rate;
                    jacobian[1][1] = -rate;
                });
        Solution solution = solve(exchange, 0, 1);
        assertThat(solution.endState()).containsExactly(new double[] {0.5, 0.5}, within(1e-6));
        assertThat(solution.statistics().rejectedSteps()).isPositive();

        Tableau lowest = method().tableaux().get(0);
        double[][] atRest = new double[lowest.alpha().length - 1][];
        Arrays.fill(atRest, new double[] {0.5, 0.5});
        Problem started = lowest.order() == 1 ? exchange : exchange.withStartingValues(atRest);
        IntegrationException failure = failure(builder().fixedStep(0.1).maxOrder(lowest.order()), started, 0, 2);
        // In the iteration matrix of the one-leg method, roundoff error in the elimination leaves a spurious nonzero
        // pivot. For that method the Newton iteration fails instead of the factorization.
        assertThat(failure.reason())
                .isEqualTo(method() == Method.oneLeg() ? FailureReason.NEWTON_FAILED : FailureReason.SINGULAR_MATRIX);
        assertThat(failure.advice()).contains("fixed step");
    }
}
