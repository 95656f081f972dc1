package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.HigherOrderProblem;
import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.Statistics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Tests the built-in differential equations of higher order against their exact solutions and the runs reported by
 * Suleiman (1993). Most tests use his generalized BDF method (GBDF).
 */
class GbdfTest {
    private static double[] exact(int problem, double t) {
        return problem == 1 ? Suleiman.firstAt(t) : Suleiman.secondAt(t);
    }

    private static double largestErrorInY(int problem, Solution solution) {
        return Arrays.stream(solution.times())
                .map(t -> Math.abs(solution.at(t)[0] - exact(problem, t)[0]))
                .max()
                .orElseThrow();
    }

    private static Solution solve(Problem problem, Method method, double tolerance, double end) {
        return Solver.builder()
                .method(method)
                .tolerances(tolerance, tolerance)
                .build()
                .solve(problem, 0, end);
    }

    /** Returns the run with the fewest steps whose error in y is within the bound, over tolerances in half decades. */
    private static Statistics cheapestWithin(int problem, double error, DoubleFunction<Solution> solveAtTolerance) {
        return IntStream.rangeClosed(3, 15)
                .mapToObj(k -> solveAtTolerance.apply(Math.pow(10, -k / 2.0)))
                .filter(solution -> largestErrorInY(problem, solution) <= error)
                .map(Solution::statistics)
                .min(Comparator.comparingLong(Statistics::steps))
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        // Columns: Suleiman's problem number; the paper's step count, maximum error in y and final stiffness index.
        // With stiffness index j, the formula for an equation of order d interpolates the derivative y⁽ᵈ⁻ʲ⁾.
        "1, 54, 7.0e-2, 1",
        "1, 57, 1.3e-3, 1",
        "1, 71, 1.7e-5, 1",
        "2, 123, 6.5e-2, 3",
        "2, 184, 4.4e-4, 3",
        "2, 251, 9.9e-6, 3"
    })
    void matchesSuleimansRuns(int problem, int steps, double error, int index) {
        TestProblem known = TestProblem.named("suleiman-" + problem);
        Statistics byDefault = cheapestWithin(
                problem,
                error,
                tolerance -> Solver.builder()
                        .method(Method.gbdf())
                        .relativeTolerance(tolerance)
                        .build()
                        .solve(known.problem(), 0, known.endTime()));
        assertThat(byDefault.steps()).isLessThanOrEqualTo(3 * steps / 2);
        assertThat(byDefault.stiffnessIndex()).isEqualTo(index);
        Statistics onYAlone = cheapestWithin(
                problem, error, tolerance -> solve(known.problem(), Method.gbdf(0), tolerance, known.endTime()));
        assertThat(onYAlone.steps()).isLessThanOrEqualTo(3 * steps / 2);
    }

    @Test
    void controllingEveryDerivativeIsTheDefault() {
        double[] times = solve(Suleiman.second(), Method.gbdf(), 1e-5, 1).times();
        assertThat(solve(Suleiman.second(), Method.gbdf(2), 1e-5, 1).times()).isEqualTo(times);
        assertThat(solve(Suleiman.second(), Method.gbdf(9), 1e-5, 1).times()).isEqualTo(times);
        assertThat(solve(Suleiman.second(), Method.gbdf(1), 1e-5, 1).times()).hasSizeLessThan(times.length);
        assertThatIllegalArgumentException().isThrownBy(() -> Method.gbdf(-1));
    }

    /** The eigenvalues are −10 ± 1000i in the direction of integration, and y tends to 1. */
    @ParameterizedTest
    @CsvSource({"1e-2, 100", "1e-4, 100", "1e-6, 100", "1e-4, -100"})
    void aLightlyDampedOscillationDoesNotHoldTheStepSize(double tolerance, double end) {
        Problem spring = HigherOrderProblem.of(
                        (t, y, f) -> f[0] = -Math.copySign(20, end) * y[1][0] - 1_000_100 * (y[0][0] - 1),
                        new double[] {0},
                        new double[] {0})
                .toProblem();
        Solution solution = solve(spring, Method.gbdf(), tolerance, end);
        assertThat(solution.endState()).containsExactly(new double[] {1, 0}, within(tolerance));
        assertThat(solution.statistics().steps())
                .isLessThan(2
                        * solve(spring, Method.bdf(), tolerance, end)
                                .statistics()
                                .steps());
    }

    /** The second component follows the first with a lag, so the oscillatory mode has no real shape. */
    @Test
    void detectsAnOscillationWhoseComponentsDifferInPhase() {
        Problem chain = HigherOrderProblem.of(
                        (t, y, f) -> {
                            f[0] = -20 * y[1][0] - 1_000_100 * (y[0][0] - 1);
                            f[1] = -1e5 * y[1][1] - 1e8 * (y[0][1] - y[0][0]);
                        },
                        new double[2],
                        new double[2])
                .toProblem();
        Solution solution = solve(chain, Method.gbdf(), 1e-4, 100);
        assertThat(solution.endState()).containsExactly(new double[] {1, 1, 0, 0}, within(1e-4));
        assertThat(solution.statistics().steps())
                .isLessThan(
                        3 * solve(chain, Method.bdf(), 1e-4, 100).statistics().steps());
    }

    @Test
    void detectsTheStabilityLimitOfAFirstOrderSystem() {
        TestProblem b5 = TestProblem.named("b5");
        Solution solution = solve(b5.problem(), Method.gbdf(), 1e-4, b5.endTime());
        assertThat(solution.endState()).containsExactly(b5.reference().orElseThrow(), within(1e-3));
        assertThat(solution.statistics().steps()).isLessThan(400);
    }

    @Test
    void aHugeDerivativeDoesNotLoosenTheAutomaticToleranceOfY() {
        Solution solution = Solver.builder().relativeTolerance(1e-10).build().solve(Suleiman.second(), 0, 1);
        assertThat(solution.endState()[0]).isCloseTo(exact(2, 1)[0], within(1e-9));
        assertThat(solution.at(0.1)[0]).isCloseTo(exact(2, 0.1)[0], within(1e-9));
        assertThat(solution.statistics().steps()).isLessThan(1000);
    }

    @Test
    @EnabledIfSystemProperty(named = "conformance.data", matches = ".+")
    void theClosedFormsAreTheTabulatedOnes() throws IOException {
        List<String> lines = Files.readAllLines(
                Path.of(System.getProperty("conformance.data"), "paper-tables", "gbdf-exact-solutions.csv"));
        assertThat(lines.subList(1, lines.size())).isNotEmpty().allSatisfy(line -> {
            String[] cells = line.split(",", -1);
            double reference = Double.parseDouble(cells[4]);
            assertThat(exact(Integer.parseInt(cells[0]), Double.parseDouble(cells[1]))[Integer.parseInt(cells[2])])
                    .isCloseTo(reference, within(1e-12 * Math.abs(reference)));
        });
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    void solvesTheMembraneOnEveryLinearSolver(LinearSolver kind) {
        TestProblem membrane = TestProblem.named("wave-2d", kind == LinearSolver.DENSE ? 24 : 48);
        Solution solution = Solver.builder()
                .method(Method.gbdf())
                .linearSolver(kind)
                .tolerances(1e-6, 1e-6)
                .build()
                .solveAt(membrane.problem(), 0, membrane.endTime());
        assertThat(solution.endState()).containsExactly(membrane.reference().orElseThrow(), within(2e-4));
        assertThat(solution.statistics().steps()).isLessThan(500);
        assertThat(solution.statistics().stiffnessIndex()).isPositive();
    }
}
