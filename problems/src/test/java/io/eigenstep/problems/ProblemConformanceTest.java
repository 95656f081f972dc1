package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** The built-in problems against published files, and against end states from CVODE. */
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

    @Test
    void nonlocalAgreesWithCvode() throws IOException {
        TestProblem known = TestProblem.named("nonlocal", 1000);
        Solver solver = Solver.builder()
                .tolerances(1e-7, 1e-7)
                .backend(ForkJoinBackend.common())
                .build();
        assertThat(solver.solveAt(known.problem(), 0, known.endTime()).endState())
                .containsExactly(column(lines("large-references/nonlocal-1000.txt"), 0), within(1e-5));
    }

    /** Too large for a dense LU, so the equations are checked with Heun's explicit method, at a stable step. */
    @Test
    void theBrusselatorAgreesWithCvode() throws IOException {
        TestProblem known = TestProblem.named("brusselator-2d", 64);
        int steps = 50_000;
        double h = known.endTime() / steps;
        double[] y = known.problem().initialState();
        double[] first = new double[y.length];
        double[] second = new double[y.length];
        for (int step = 0; step < steps; step++) {
            known.problem().rightHandSide().evaluate(0, y, first);
            for (int i = 0; i < y.length; i++) {
                y[i] += h * first[i];
            }
            known.problem().rightHandSide().evaluate(0, y, second);
            for (int i = 0; i < y.length; i++) {
                y[i] += h / 2 * (second[i] - first[i]);
            }
        }
        assertThat(y).containsExactly(column(lines("large-references/brusselator-64.txt"), 0), within(1e-4));
    }
}
