package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.JacobianCheck;
import io.eigenstep.Method;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tests published .ode files against reference solutions from XPPAUT. Runs only if the property
 * {@code conformance.data} names the data folder.
 */
@EnabledIfSystemProperty(named = "conformance.data", matches = ".+")
class OdeConformanceTest {
    static List<Path> files() throws IOException {
        return Answer.models("ode");
    }

    @ParameterizedTest
    @MethodSource("files")
    void matchesItsReferenceSolution(Path file) throws IOException {
        Model model = Model.read(file);
        Answer answer = Answer.of(file);
        double[] times = answer.times();
        assertThat(model.span().orElseThrow().startTime()).isEqualTo(times[0]);
        for (Method method : List.of(Method.mrk(), Method.mrk3(), Method.bdf(), Method.radau5())) {
            Solution solution = Solver.builder()
                    .method(method)
                    .relativeTolerance(1e-10)
                    .build()
                    .solveAt(model.problem(), times[0], times);
            assertThat(answer.errorOf(t ->
                            Arrays.copyOf(solution.at(t), model.stateNames().size())))
                    .as(method.name())
                    .isLessThan(1e-4);
            assertThat(solution.statistics().steps()).as(method.name()).isLessThan(25_000);
            assertThat(JacobianCheck.mismatches(model.problem(), times[1], solution.at(times[1])))
                    .isEmpty();
        }
    }
}
