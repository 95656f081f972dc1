package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.CheckedSolution;
import io.eigenstep.Method;
import io.eigenstep.Solver;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares the digits that {@link Solver#check} estimates with the true digits of the published end states. */
class CheckedDigitsTest {
    @ParameterizedTest
    @ValueSource(strings = {"hires", "rober", "orego", "vdpol", "vdpolm", "pollu", "e5", "chemakzo", "b5"})
    void theEstimateIsAtMostHalfADigitTooHighAndOneTooLow(String name) {
        TestProblem test = TestProblem.named(name);
        for (Method method : new Method[] {Method.mrk(), Method.bdf(), Method.radau5()}) {
            for (double relative : new double[] {1e-4, 1e-6}) {
                double absolute = test.absoluteTolerance(relative);
                Solver solver = Solver.builder()
                        .method(method)
                        .tolerances(relative, absolute)
                        .build();
                CheckedSolution checked = solver.check(test.problem(), 0, 0, test.endTime());
                double digits = test.correctDigits(checked.solution().endState(), relative, absolute)
                        .orElseThrow();
                assertThat(checked.leastDigits())
                        .as("%s at %s", method, relative)
                        .isBetween(digits - 1, digits + 0.5);
                assertThat(checked.warnings())
                        .isEqualTo(checked.solution().statistics().warnings());
            }
        }
    }
}
