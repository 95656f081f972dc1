package io.eigenstep.internal.linalg.multigrid;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.internal.linalg.SparseMatrix;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linalg.graph.Graph;
import io.eigenstep.internal.linalg.graph.LevelStructure;
import io.eigenstep.internal.work.Workers;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests multigrid on one real and one complex system I − γJ, whose right-hand sides come from known solutions. */
class MultigridSolverTest {
    private static final double ANGLE = 0.85;
    private static final double TOLERANCE = 1e-3;

    /** A solver, with the results of its last solve. */
    private static final class Fixture {
        final MeshOperator operator;
        final SparseMatrix jacobian;
        final Hierarchy hierarchy;
        final MultigridSolver solver;
        final double[] weights;
        double error;
        double massDefect;

        Fixture(MeshOperator operator, double decay) {
            this.operator = operator;
            jacobian = operator.jacobian(decay);
            hierarchy = new Hierarchy(
                    jacobian,
                    null,
                    () -> LevelStructure.ofWhole(Graph.of(jacobian.layout)).ordering(),
                    Workers.SERIAL);
            solver = new MultigridSolver(hierarchy, new double[] {0, ANGLE}, Workers.SERIAL);
            weights = new double[operator.size()];
            Arrays.setAll(weights, i -> operator == MeshOperator.TWO_SPECIES ? operator.volume(i) : 1);
        }

        void setDecay(double decay) {
            Vectors.copy(operator.jacobian(decay).values, jacobian.values);
            hierarchy.jacobianChanged();
        }

        /** Solves twice, since the first solve only finds out how stiff the system is, and returns the iterations. */
        int solve(double gamma) {
            assertThat(trySolve(gamma) && trySolve(gamma)).isTrue();
            return Math.max(solver.iterations(0), solver.iterations(1));
        }

        boolean trySolve(double gamma) {
            int size = weights.length;
            Random random = new Random(2);
            double[][] exact = new double[3][size];
            double[][] products = new double[3][size];
            for (int k = 0; k < 3; k++) {
                Arrays.setAll(exact[k], i -> (Math.cos(4.0 * i / size) + 0.3 * random.nextGaussian()) / weights[i]);
                jacobian.multiply(exact[k], products[k]);
            }
            double a = gamma * Math.cos(ANGLE);
            double b = gamma * Math.sin(ANGLE);
            double[][] x = new double[3][size];
            Arrays.setAll(x[0], i -> exact[0][i] - gamma * products[0][i]);
            Arrays.setAll(x[1], i -> exact[1][i] - a * products[1][i] + b * products[2][i]);
            Arrays.setAll(x[2], i -> exact[2][i] - a * products[2][i] - b * products[1][i]);
            boolean solved = solver.solve(x, new double[] {gamma, gamma}, weights, TOLERANCE);
            error = 0;
            massDefect = 0;
            for (int k = 0; k < 3; k++) {
                double[] difference = x[k];
                Vectors.addScaled(-1, exact[k], difference);
                error = Math.max(error, Math.sqrt(Vectors.weightedSquares(weights, difference, 0, size) / size));
                double defect = IntStream.range(0, size)
                        .mapToDouble(i -> operator.volume(i) * difference[i])
                        .sum();
                massDefect = Math.max(massDefect, Math.abs(defect) / size);
            }
            return solved;
        }
    }

    @ParameterizedTest
    @EnumSource(MeshOperator.class)
    void convergesInAFewIterationsAtAnyStiffness(MeshOperator operator) {
        Fixture fixture = new Fixture(operator, 1e-4);
        for (double gamma : new double[] {1e-3, 3, 100, 1e5}) {
            assertThat(fixture.solve(gamma)).as("iterations at %s", gamma).isLessThanOrEqualTo(10);
            assertThat(fixture.error).as("error at %s", gamma).isLessThan(2 * TOLERANCE);
        }
    }

    @ParameterizedTest
    @EnumSource(MeshOperator.class)
    void conservesTheTotalMassToRoundoff(MeshOperator operator) {
        Fixture fixture = new Fixture(operator, 0);
        for (double gamma : new double[] {3, 1000}) {
            assertThat(fixture.solve(gamma)).isLessThanOrEqualTo(16);
            assertThat(fixture.error).isLessThan(2 * TOLERANCE);
            assertThat(fixture.massDefect).isLessThan(1e-12);
        }
    }

    @Test
    void stopsSoonerWhileThereIsNoInvariant() {
        Fixture fixture = new Fixture(MeshOperator.UNIFORM, 1e-4);
        int withDecay = fixture.solve(1e4);
        fixture.solver.equationsChanged();
        fixture.setDecay(0);
        assertThat(fixture.solve(1e4)).isGreaterThan(withDecay + 1);
        assertThat(fixture.massDefect).isLessThan(1e-11);
    }

    @Test
    void usesOnlyTheLevelsThatTheStiffnessNeeds() {
        Fixture fixture = new Fixture(MeshOperator.UNIFORM, 0);
        fixture.solve(1e4);
        assertThat(fixture.hierarchy.depth()).isGreaterThanOrEqualTo(3);
        fixture.solve(2);
        assertThat(fixture.hierarchy.depth()).isOne();
    }

    @Test
    void aNewJacobianRefreshesTheValuesOfTheSameLevels() {
        Fixture fixture = new Fixture(MeshOperator.JUMPING, 1e-3);
        int before = fixture.solve(1000);
        Level coarse = fixture.hierarchy.level(1);
        Vectors.scale(50, fixture.jacobian.values, fixture.jacobian.values);
        fixture.hierarchy.jacobianChanged();
        assertThat(fixture.solve(20)).isLessThanOrEqualTo(before + 1);
        assertThat(fixture.error).isLessThan(2 * TOLERANCE);
        assertThat(fixture.hierarchy.level(1)).isSameAs(coarse);
    }

    /** Growth makes I − γJ an indefinite Helmholtz operator, for which multigrid is a poor preconditioner. */
    @ParameterizedTest
    @ValueSource(doubles = {0.004, 0.03, 0.3, 3})
    void anIndefiniteSystemIsSolvedAccuratelyOrFails(double growth) {
        Fixture fixture = new Fixture(MeshOperator.UNIFORM, 1e-3);
        fixture.solve(1000);
        fixture.setDecay(-growth);
        assertThat(!fixture.trySolve(1000) || fixture.error < 4 * TOLERANCE)
                .as("error %s", fixture.error)
                .isTrue();
    }

    @Test
    void aJacobianThatIsNotFiniteFailsAndLeavesNoTrace() {
        Fixture fixture = new Fixture(MeshOperator.UNIFORM, 1e-3);
        int iterations = fixture.solve(1000);
        fixture.jacobian.values[4000] = Double.NaN;
        fixture.hierarchy.jacobianChanged();
        assertThat(fixture.trySolve(1000)).isFalse();
        fixture.setDecay(1e-3);
        assertThat(fixture.solve(1000)).isEqualTo(iterations);
        assertThat(fixture.error).isLessThan(2 * TOLERANCE);
    }
}
