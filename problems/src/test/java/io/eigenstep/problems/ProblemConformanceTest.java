package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.LinearSolver;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the built-in problems against the published data of the Test Set for IVP Solvers, and against end states
 * computed by CVODE. Runs only if the property {@code conformance.data} names the data folder.
 */
@EnabledIfSystemProperty(named = "conformance.data", matches = ".+")
class ProblemConformanceTest {
    private static List<String> lines(String file) throws IOException {
        return Files.readAllLines(Path.of(System.getProperty("conformance.data"), file));
    }

    private static double[] column(List<String> lines, int k) {
        return lines.stream()
                .mapToDouble(line -> Double.parseDouble(line.split(",")[k]))
                .toArray();
    }

    @Test
    void everyOdeOfTheTestSetIsAsPublished() throws IOException {
        List<String> odes = lines("ivp-testset/problems.csv").stream()
                .filter(line -> line.contains(",ode,"))
                .toList();
        assertThat(odes).hasSize(10);
        for (String line : odes) {
            String[] fields = line.split(",", -1);
            TestProblem known = TestProblem.named(fields[0]);
            List<String> rows =
                    lines("ivp-testset/" + fields[0] + ".csv").stream().skip(1).toList();
            assertThat(known.problem().initialState()).containsExactly(column(rows, 1));
            assertThat(known.reference().orElseThrow()).containsExactly(column(rows, 2));
            assertThat(known.endTime()).isEqualTo(Double.parseDouble(fields[3]));
            assertThat(known.absoluteTolerance(1))
                    .isEqualTo(fields[5].isEmpty() ? 1.1e-24 : Double.parseDouble(fields[5]));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "nonlocal, 1000, nonlocal-1000, AUTO",
        "brusselator-2d, 64, brusselator-64, SPARSE",
        "brusselator-2d, 64, brusselator-64, KRYLOV"
    })
    void theLargeProblemsAgreeWithCvode(String name, int size, String file, LinearSolver kind) throws IOException {
        TestProblem known = TestProblem.named(name, size);
        Solver solver = Solver.builder()
                .tolerances(1e-7, 1e-7)
                .linearSolver(kind)
                .backend(ForkJoinBackend.common())
                .build();
        Solution solution = solver.solveAt(known.problem(), 0, known.endTime());
        assertThat(solution.endState())
                .containsExactly(column(lines("large-references/" + file + ".txt"), 0), within(1e-5));
        assertThat(solution.statistics().newtonIterations()).isLessThan(1000);
        assertThat(solution.statistics().factorizationRounds()).isLessThan(50);
    }
}
