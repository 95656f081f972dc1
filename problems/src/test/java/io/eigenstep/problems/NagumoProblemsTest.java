package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Problem;
import io.eigenstep.Solver;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tests the discretizations of {@code cube}, {@code graded} and {@code swirl} by their conservation laws. */
class NagumoProblemsTest {
    /** Returns f(y), from one very short step. */
    private static double[] derivative(Problem problem, double[] y) {
        double step = 1e-9;
        double[] end = Solver.builder()
                .tolerances(1e-10, 1e-10)
                .build()
                .solveAt(problem.withInitialState(y), 0, step)
                .endState();
        return IntStream.range(0, y.length)
                .mapToDouble(i -> (end[i] - y[i]) / step)
                .toArray();
    }

    /** Checks that transport conserves mass, at a random state of zeros and ones, where the reaction vanishes. */
    private static void assertConserves(Problem problem, double[] masses) {
        double[] f = derivative(
                problem,
                new Random(1).ints(masses.length, 0, 2).asDoubleStream().toArray());
        double[] changes =
                IntStream.range(0, f.length).mapToDouble(i -> masses[i] * f[i]).toArray();
        double moved = Arrays.stream(changes).map(Math::abs).sum();
        assertThat(moved).isGreaterThan(0.1);
        assertThat(Arrays.stream(changes).sum()).isCloseTo(0, within(1e-5 * moved));
    }

    @ParameterizedTest
    @CsvSource({"cube, 4", "swirl, 8"})
    void finiteVolumesConserveMass(String name, int side) {
        Problem problem = TestProblem.named(name, side).problem();
        double[] masses = new double[problem.size()];
        Arrays.fill(masses, 1);
        assertConserves(problem, masses);
    }

    @Test
    void finiteElementsConserveTheLumpedMass() {
        GradedDisc disc = new GradedDisc(80);
        assertConserves(disc.problem(), disc.masses());
    }

    @ParameterizedTest
    @CsvSource({"cube, 4, 40", "graded, 80, 30", "swirl, 8, 2"})
    void aUniformStateChangesOnlyByTheReaction(String name, int size, double rate) {
        Problem problem = TestProblem.named(name, size).problem();
        double[] y = new double[problem.size()];
        Arrays.fill(y, 0.5);
        for (double value : derivative(problem, y)) {
            assertThat(value).isCloseTo(rate / 16, within(1e-5));
        }
    }

    @Test
    void theTrianglesFillTheDisc() {
        assertThat(Arrays.stream(new GradedDisc(3000).masses()).sum()).isBetween(0.95 * Math.PI, Math.PI);
    }

    @ParameterizedTest
    @CsvSource({
        "cube, 126, 1 to 125",
        "graded, 2, 3 to 1000000",
        "swirl, 0, 1 to 1414",
        "stiff-brusselator, 1001, 1 to 1000"
    })
    void aSizeOutOfRangeIsRejected(String name, int size, String range) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TestProblem.named(name, size))
                .withMessageContaining(range);
    }
}
