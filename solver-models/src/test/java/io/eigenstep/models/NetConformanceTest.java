package io.eigenstep.models;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Contractivity;
import io.eigenstep.JacobianCheck;
import io.eigenstep.Method;
import io.eigenstep.Norm;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Tests published .net reaction networks against reference solutions from other simulators. Runs only if the property
 * {@code conformance.data} names the data folder.
 */
@EnabledIfSystemProperty(named = "conformance.data", matches = ".+")
class NetConformanceTest {
    static List<Path> networks() throws IOException {
        return Answer.models("net");
    }

    @ParameterizedTest
    @MethodSource("networks")
    void matchesItsReferenceSolution(Path file) throws IOException {
        Model model = Model.read(file);
        Answer answer = Answer.of(file);
        double[] times = answer.times();
        for (Method method : Method.all()) {
            Solver.Builder builder = Solver.builder();
            if (method == Method.contractive()) {
                builder.contractivity(Contractivity.in(Norm.MAXIMUM).allowingUncertifiedSteps());
            }
            Solution solution =
                    builder.method(method).relativeTolerance(1e-10).build().solveAt(model.problem(), 0, times);
            assertThat(answer.errorOf(t ->
                            model.observableNames().isEmpty() ? solution.at(t) : model.observables(t, solution.at(t))))
                    .isLessThan(1e-4);
            assertThat(solution.statistics().steps()).isLessThan(maxSteps(method));
            assertThat(JacobianCheck.mismatches(model.problem(), times[1], solution.at(times[1])))
                    .isEmpty();
        }
    }

    /**
     * Returns the bound on a method's step count. It is higher for Li's methods, whose order is fixed and for some of
     * them low, and for {@code one-leg} and {@code contractive}, whose highest orders are 3 and 4.
     */
    private static int maxSteps(Method method) {
        if (method == Method.li(3) || method == Method.oneLeg()) {
            return 50_000;
        }
        return method.name().startsWith("li") || method == Method.contractive() ? 20_000 : 5000;
    }

    @ParameterizedTest
    @CsvSource({"egfr_net, egfr, 10, 1e-6, 300", "fceri_gamma2, fceri, 150, 1e-6, 350", "BCR, bcr, 1e4, 1e-5, 3000"})
    void aLargeNetworkAgreesWithCvode(String file, String name, double end, double error, int steps)
            throws IOException {
        Model model = Model.read(Answer.data("networks/" + file + ".net"));
        Solution solution = Solver.builder().tolerances(1e-9, 1e-9).build().solveAt(model.problem(), 0, end);
        List<String> reference = Files.readAllLines(Answer.data("large-references/" + name + ".txt"));
        double[] state = solution.endState();
        for (int i = 0; i < reference.size(); i++) {
            double expected = Double.parseDouble(reference.get(i));
            assertThat(state[i]).isCloseTo(expected, within(error * (1 + expected)));
        }
        assertThat(solution.statistics().steps()).isLessThan(steps);
        assertThat(solution.statistics().linearIterations()).isBetween(1L, 15L * steps);
    }
}
