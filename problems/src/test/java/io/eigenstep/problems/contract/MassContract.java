package io.eigenstep.problems.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Event;
import io.eigenstep.FailureReason;
import io.eigenstep.LinearSolver;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.SparsityPattern;
import io.eigenstep.problems.TestProblem;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * The tests of problems M y′ = f with a nonsingular or singular mass matrix, including consistent initialization,
 * against known solutions. They are shared by all methods that support a mass matrix.
 */
@Fixture.NeedsMassMatrix
interface MassContract extends Fixture {
    @BothDirections
    default void aGuessBecomesAConsistentState(int sign) {
        for (double guess : new double[] {0, 30, -1e3}) {
            Problem problem = directed(
                            sign,
                            Problem.of(
                                    (t, y, f) -> {
                                        f[0] = -y[1];
                                        f[1] = y[1] + Math.exp(y[1]) - y[0] - Math.exp(y[0]);
                                    },
                                    new double[] {1, guess}))
                    .withDiagonalMassMatrix(1, 0);
            Solution solution = builderWithDefaultTolerances().build().solve(problem, 0, 2 * sign);
            assertThat(solution.at(0)).containsExactly(new double[] {1, 1}, within(1e-8));
            assertThat(solution.endState()).containsExactly(new double[] {Math.exp(-2), Math.exp(-2)}, within(1e-5));
            assertThat(solution.statistics().steps()).isLessThan(allowedSteps(100));
        }
    }

    @BothDirections
    default void aSingularMatrixNeedNotBeDiagonal(int sign) {
        // Row 0 is (y[0] + y[1])′ = −(y[0] + y[1]), with the sum starting at 2. Row 1 minus three times row 0 is the
        // constraint y[0] − y[1] = sin t.
        Problem problem = directed(
                        sign,
                        Problem.of(
                                (t, y, f) -> {
                                    f[0] = -y[0] - y[1];
                                    f[1] = 3 * f[0] + y[0] - y[1] - Math.sin(t);
                                },
                                new double[] {2, 0}))
                .withMassMatrix(new double[][] {{1, 1}, {3, 3}});
        Solution solution = solve(problem, 0, sign);
        double half = Math.sin(1) / 2;
        assertThat(solution.at(0)).containsExactly(new double[] {1, 1}, within(1e-8));
        assertThat(solution.endState())
                .containsExactly(new double[] {1 / Math.E + half, 1 / Math.E - half}, within(1e-5));
        assertThat(solution.statistics().steps()).isLessThan(allowedSteps(100));
    }

    @Test
    default void aFiniteElementModeDecaysAtItsDiscreteRate() {
        int size = 200;
        double angle = Math.PI / (size + 1);
        int[] rows = IntStream.range(1, 3 * size - 1).map(k -> k / 3).toArray();
        int[] columns =
                IntStream.range(1, 3 * size - 1).map(k -> k / 3 + k % 3 - 1).toArray();
        double[] mass = IntStream.range(1, 3 * size - 1)
                .mapToDouble(k -> k % 3 == 1 ? 4 / 6.0 : 1 / 6.0)
                .toArray();
        double[] mode = IntStream.rangeClosed(1, size)
                .mapToDouble(i -> Math.sin(i * angle))
                .toArray();
        Problem heat = Problem.of(
                        (t, y, f) -> Arrays.setAll(
                                f, i -> (i > 0 ? y[i - 1] : 0) - 2 * y[i] + (i < size - 1 ? y[i + 1] : 0)),
                        mode)
                .withMassMatrix(SparsityPattern.of(size, rows, columns), mass);
        double end = (2 + Math.cos(angle)) / (6 - 6 * Math.cos(angle));
        for (LinearSolver kind :
                List.of(LinearSolver.AUTO, LinearSolver.DENSE, LinearSolver.BAND, LinearSolver.SPARSE)) {
            Solution solution = builder().linearSolver(kind).build().solveAt(heat, 0, end);
            assertThat(solution.endState())
                    .containsExactly(Arrays.stream(mode).map(y -> y / Math.E).toArray(), within(1e-5));
            assertThat(solution.statistics().steps()).isLessThan(allowedSteps(60));
        }
    }

    @BothDirections
    default void algebraicUnknownsFollowAResetAndAJump(int sign) {
        Problem problem = directed(
                        sign,
                        Problem.of(
                                (t, y, f) -> {
                                    f[0] = y[1];
                                    f[1] = y[1] + y[0] - (t < 1 ? 0 : 1);
                                },
                                new double[2]))
                .withDiagonalMassMatrix(1, 0)
                .withStops(sign)
                .withEvents(Event.when("full", (t, y) -> y[0] - 0.5).rising().resetting((t, y) -> y[0] = 0));
        Solution solution = builderWithDefaultTolerances().build().solve(problem, 0, 2 * sign);
        assertThat(solution.events()).hasSize(1);
        assertThat(solution.events().get(0).stateAfter()).containsExactly(new double[] {0, 1}, within(1e-8));
        assertThat(solution.endState()[1]).isCloseTo(2 / Math.E, within(1e-5));
        assertThat(solution.statistics().steps()).isLessThan(300);
    }

    @Test
    default void equationsWithoutASolutionOrOfAnUnmarkedIndexFail() {
        Problem unsolvable = scalar(1, (t, y) -> y * y + 1, 1).withDiagonalMassMatrix(0);
        assertThat(failure(builder(), unsolvable, 0, 1).reason()).isEqualTo(FailureReason.INCONSISTENT_STATE);
        Problem indexTwo = Problem.of(
                        (t, y, f) -> {
                            f[0] = y[1];
                            f[1] = y[0] - Math.sin(t);
                        },
                        new double[] {0, 1})
                .withDiagonalMassMatrix(1, 0);
        assertThat(failure(builder(), indexTwo, 0, 1)).hasMessageContaining("index is above 1");
        assertThat(solve(indexTwo.withIndexTwo(1), 0, 1).endState())
                .containsExactly(new double[] {Math.sin(1), Math.cos(1)}, within(1e-4));
        Problem ending = scalar(1, (t, y) -> y * y - (1 - t), 1).withDiagonalMassMatrix(0);
        assertThat(failure(builder(), ending, 0, 2).time()).isCloseTo(1, within(1e-3));
    }

    @Test
    default void robertsonAsADaeMatchesTheOdeReference() {
        TestProblem known = TestProblem.named("rober");
        Problem conserved = Problem.of(
                        (t, y, f) -> {
                            known.problem().rightHandSide().evaluate(t, y, f);
                            f[2] = y[0] + y[1] + y[2] - 1;
                        },
                        new double[] {1, 0, 0.3})
                .withDiagonalMassMatrix(1, 1, 0)
                .withNonNegative();
        Solution solution = builderWithDefaultTolerances().build().solveAt(conserved, 0, known.endTime());
        assertThat(solution.endState()).containsExactly(known.reference().orElseThrow(), within(1e-9));
        assertThat(solution.statistics().steps()).isLessThan(allowedSteps(1500));
    }
}
