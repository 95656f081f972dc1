package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the {@link CircleCondition} computed by {@link JacobianAnalysis} against its definition: ‖J + ρI‖ ≤ ρ for some
 * radius ρ. Covers finite-difference, dense and sparse Jacobians.
 */
class CircleConditionTest {
    private static Problem linear(double[][] matrix) {
        return Problem.of(
                (t, y, dy) -> Arrays.setAll(
                        dy,
                        i -> IntStream.range(0, y.length)
                                .mapToDouble(j -> matrix[i][j] * y[j])
                                .sum()),
                new double[matrix.length]);
    }

    /** Returns the problem y′ = Ay in three forms: without a Jacobian, with a dense Jacobian, and with a sparse one. */
    private static List<Problem> withEachJacobianForm(double[][] matrix) {
        int n = matrix.length;
        int[] entries =
                IntStream.range(0, n * n).filter(k -> matrix[k / n][k % n] != 0).toArray();
        SparsityPattern pattern = SparsityPattern.of(
                n,
                Arrays.stream(entries).map(k -> k / n).toArray(),
                Arrays.stream(entries).map(k -> k % n).toArray());
        return List.of(
                linear(matrix),
                linear(matrix)
                        .withJacobian((t, y, rows) ->
                                IntStream.range(0, n).forEach(i -> System.arraycopy(matrix[i], 0, rows[i], 0, n))),
                linear(matrix)
                        .withSparseJacobian(
                                pattern,
                                (t, y, values) -> Arrays.setAll(values, k -> matrix[entries[k] / n][entries[k] % n])));
    }

    private static CircleCondition condition(Problem problem, Norm norm, double... y) {
        return JacobianAnalysis.at(problem, 0, y).circleCondition(norm);
    }

    @Property(tries = 100, seed = "4")
    void theRadiusIsTheLeastThatMeetsTheDefinition(@ForAll long seed) {
        Random random = new Random(seed);
        Norm norm = Norm.values()[random.nextInt(3)];
        RandomSystem system = RandomSystem.of(random, norm);
        SimpleMatrix identity = SimpleMatrix.identity(system.size());
        SimpleMatrix jacobian = system.matrix().scale(0.9).minus(identity).scale(system.radius());
        double[] y = random.doubles(system.size(), -1e3, 1e3).toArray();
        for (Problem problem : withEachJacobianForm(jacobian.toArray2())) {
            double radius = condition(problem, norm, y).radius();
            assertThat(RandomSystem.norm(jacobian.plus(radius, identity), norm)).isLessThan(radius * (1 + 1e-6));
            assertThat(RandomSystem.norm(jacobian.plus(0.999 * radius, identity), norm))
                    .isGreaterThan(0.999 * radius);
        }
    }

    @Test
    void aFailureNamesItsRow() {
        // Counted from 0, row 1 violates the circle condition ‖J + ρI‖ ≤ ρ in the maximum norm for every radius ρ, and
        // column 2 violates it in the 1-norm. In the 2-norm, growth is confined to the last two components.
        for (Problem problem : withEachJacobianForm(new double[][] {{-4, 0, 0}, {0, -1, 5}, {0, 0, -1}})) {
            assertThat(condition(problem, Norm.MAXIMUM, 1, 1, 1).failingRow()).hasValue(1);
            assertThat(condition(problem, Norm.ONE, 1, 1, 1).failingRow()).hasValue(2);
            assertThat(condition(problem, Norm.TWO, 1, 1, 1).failingRow()).hasValue(2);
            assertThat(condition(problem, Norm.TWO, 1, 1, 1).largestStep(1)).isZero();
            assertThat(condition(problem, Norm.POSITIVITY, 1, 1, 1).largestStep(2))
                    .isCloseTo(0.5, within(1e-9));
        }
        for (Problem rotation : withEachJacobianForm(new double[][] {{0, 1}, {-1, 0}})) {
            assertThat(condition(rotation, Norm.TWO, 1, 0).holds()).isFalse();
            assertThat(condition(rotation, Norm.POSITIVITY, 1, 0).failingRow()).hasValue(1);
        }
    }

    @Test
    void slowGrowthIsSeenBesideFastDecay() {
        for (Problem problem : withEachJacobianForm(new double[][] {{-1e9, 0}, {0, 1}})) {
            for (Norm norm : List.of(Norm.MAXIMUM, Norm.ONE, Norm.TWO)) {
                assertThat(condition(problem, norm, 1, 1).failingRow()).hasValue(1);
            }
        }
    }

    /**
     * Checks that the error of finite differences does not make a borderline problem fail the circle condition, ‖J +
     * ρI‖ ≤ ρ for some radius ρ. Every row and column of this Jacobian sums to zero, so the condition holds with no
     * margin.
     */
    @ParameterizedTest
    @ValueSource(doubles = {1e-12, 1, 1e9})
    void aBorderlineProblemMeetsTheConditionWithFiniteDifferences(double unit) {
        int n = 150;
        double[] y = IntStream.range(0, n)
                .mapToDouble(i -> i < 50 ? 0 : unit * Math.sin(i))
                .toArray();
        Problem ring = Problem.of(
                (t, u, du) -> Arrays.setAll(du, i -> 0.7 * (u[(i + 1) % n] - 2 * u[i] + u[(i + n - 1) % n]) + unit), y);
        JacobianAnalysis analysis = JacobianAnalysis.at(ring, 0, y);
        for (Norm norm : List.of(Norm.MAXIMUM, Norm.ONE, Norm.TWO)) {
            assertThat(analysis.circleCondition(norm).radius()).isCloseTo(1.4, within(1e-6));
        }
        assertThat(analysis.nonzeros()).isEqualTo(3 * n);
        assertThat(analysis.lowerBandwidth()).isEqualTo(n - 1);
        assertThat(analysis.fastestRate()).isCloseTo(2.8, withinPercentage(2));
    }

    @Test
    void aWrongJacobianDoesNotEstablishTheCondition() {
        Problem growth = linear(new double[][] {{1}}).withJacobian((t, y, jacobian) -> jacobian[0][0] = -1);
        assertThat(condition(growth, Norm.MAXIMUM, 1).holds()).isFalse();
    }

    @Test
    void anInvalidStateIsRejected() {
        Problem root = Problem.of((t, y, dy) -> dy[0] = -Math.sqrt(y[0]), new double[] {1});
        assertThatIllegalArgumentException()
                .isThrownBy(() -> condition(root, Norm.ONE, -1))
                .withMessageContaining("y[0]");
        assertThatIllegalArgumentException().isThrownBy(() -> condition(root, Norm.ONE, 1, 2));
        assertThat(condition(root, Norm.ONE, 0).holds()).isTrue();
    }
}
