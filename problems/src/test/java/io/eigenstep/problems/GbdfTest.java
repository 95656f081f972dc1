package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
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

    @ParameterizedTest
    @CsvSource({
        // Columns: Suleiman's problem number; the paper's step count, maximum error in y and final stiffness index; the
        // rtol of this test. With stiffness index j, the formula for an equation of order d interpolates the derivative
        // y⁽ᵈ⁻ʲ⁾.
        "1, 54, 7.0e-2, 1, 1e-2",
        "1, 57, 1.3e-3, 1, 1e-4",
        "1, 71, 1.7e-5, 1, 1e-5",
        "2, 123, 6.5e-2, 3, 1e-3",
        "2, 184, 4.4e-4, 3, 1e-5",
        "2, 251, 9.9e-6, 3, 1e-7"
    })
    void matchesSuleimansRuns(int problem, int steps, double error, int index, double tolerance) {
        TestProblem known = TestProblem.named("suleiman-" + problem);
        Solver.Builder builder = Solver.builder().method(Method.gbdf()).relativeTolerance(tolerance);
        if (!known.prefersAutomaticTolerance()) {
            builder.absoluteTolerance(known.absoluteTolerance(tolerance));
        }
        Solution solution = builder.build().solve(known.problem(), 0, known.endTime());
        assertThat(Arrays.stream(solution.times())
                        .map(t -> Math.abs(solution.at(t)[0] - exact(problem, t)[0]))
                        .max())
                .hasValueCloseTo(0.0, within(error));
        assertThat(solution.statistics().steps()).isLessThanOrEqualTo(3 * steps / 2);
        assertThat(solution.statistics().stiffnessIndex()).isEqualTo(index);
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
