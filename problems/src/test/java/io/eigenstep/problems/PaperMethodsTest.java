package io.eigenstep.problems;

import static io.eigenstep.problems.Runs.digits;
import static io.eigenstep.problems.Runs.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Method;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.Statistics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the accuracy and work of the methods taken from the literature (Li's methods, Radau IIA, BDF-like and GBDF),
 * against the reference solutions of the Test Set for IVP Solvers.
 */
class PaperMethodsTest {
    private static final List<TestProblem> PROBLEMS =
            List.of("hires", "rober", "orego", "vdpol", "pollu", "medakzo").stream()
                    .map(TestProblem::named)
                    .toList();

    /**
     * Solves six problems of the Test Set for IVP Solvers, checks the correct digits and the work on each, and returns
     * the geometric mean of the step counts.
     */
    private static double meanSteps(Method method, double tolerance, double minDigits) {
        double sum = 0;
        for (TestProblem known : PROBLEMS) {
            Solution solution = solve(known, method, tolerance);
            Statistics work = solution.statistics();
            assertThat(digits(known, solution, tolerance)).as(known.name()).isGreaterThanOrEqualTo(minDigits);
            assertThat(work.newtonIterations()).as(known.name()).isLessThan(7 * work.steps());
            assertThat(work.helperSteps()).as(known.name()).isLessThan(work.steps() / 3);
            sum += Math.log((double) work.steps());
        }
        return Math.exp(sum / PROBLEMS.size());
    }

    @ParameterizedTest
    @CsvSource({
        // method, minimum correct digits at rtol 1e-7, bounds on the mean step count at rtol 1e-7 and at 1e-4
        "li3, 3, 2100, 450",
        "li4, 4, 1300, 400",
        "li5, 4, 900, 400",
        "li6, 4, 1050, 480",
        "li7, 4, 1000, 600",
        "radau5, 4, 260, 110",
        "bdf-like, 4, 780, 290",
        "gbdf, 4, 850, 330"
    })
    void reachesThePublishedStates(String name, double minDigits, int tightSteps, int looseSteps) {
        assertThat(meanSteps(Method.named(name), 1e-7, minDigits)).isLessThan(tightSteps);
        assertThat(meanSteps(Method.named(name), 1e-4, 1.5)).isLessThan(looseSteps);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-0.75, -0.5, 0, 1})
    void bdfLikeIsRightAtAnyAlpha(double alpha) {
        assertThat(meanSteps(Method.bdfLike(alpha), 1e-7, 4)).isLessThan(1300);
    }

    @ParameterizedTest
    @ValueSource(doubles = {7e-7, 8e-7, 9e-7, 1e-6, 1.1e-6, 1.2e-6})
    void aFixedStepSurvivesAPredictorThroughAnUnresolvedTransient(double tolerance) {
        // The second species settles within the first step, so the predictor of an even order returns to zero.
        Solution solution = Solver.builder()
                .method(Method.bdf())
                .maxOrder(4)
                .relativeTolerance(tolerance)
                .fixedStep(0.01)
                .build()
                .solve(TestProblem.named("rober").problem(), 0, 0.4);
        assertThat(solution.endState()[0]).isCloseTo(0.985172, within(1e-5));
        assertThat(solution.statistics().newtonIterations()).isLessThan(1000);
    }

    @Test
    void li5TakesAtMostTwiceTheStepsOfMrk() {
        assertThat(meanSteps(Method.li(5), 1e-7, 4)).isLessThanOrEqualTo(2 * meanSteps(Method.mrk(), 1e-7, 4));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 4, 5, 6, 7})
    void liTakesFewNewtonIterationsPerStep(int order) {
        TestProblem known = TestProblem.named("hires");
        Solution solution = solve(known, Method.li(order), 1e-7);
        Statistics work = solution.statistics();
        assertThat(digits(known, solution, 1e-7)).isGreaterThan(5.5);
        assertThat(work.newtonIterations()).isLessThan(3 * work.steps());
    }

    /**
     * Compares {@code radau5} with the results that the Test Set for IVP Solvers publishes for the Fortran code RADAU5
     * at tolerance 1e-7. The published step counts include rejected steps.
     */
    @ParameterizedTest
    @CsvSource({
        "hires, 4.31, 79, 31, 61",
        "pollu, 3.78, 32, 21, 32",
        "medakzo, 6.52, 256, 174, 223",
        "ringmod, 3.8, 102515, 12316, 54746"
    })
    void radau5IsNearThePublishedWork(String name, double minDigits, int steps, int jacobians, int linearSolverSetups) {
        TestProblem known = TestProblem.named(name);
        Solution solution = solve(known, Method.radau5(), 1e-7);
        Statistics work = solution.statistics();
        assertThat(digits(known, solution, 1e-7)).isGreaterThan(minDigits);
        assertThat(work.steps() + work.rejectedSteps()).isLessThan(Math.round(1.15 * steps));
        assertThat(work.jacobians()).isLessThan(jacobians);
        assertThat(work.factorizationRounds()).isLessThan(linearSolverSetups);
    }

    @ParameterizedTest
    @CsvSource({"radau5, 400", "li5, 1800"})
    void anAStableMethodIgnoresTheBeamsFastVibrations(String name, int maxSteps) {
        TestProblem beam = TestProblem.named("beam");
        Solution solution = solve(beam, Method.named(name), 1e-7);
        assertThat(digits(beam, solution, 1e-7)).isGreaterThan(5.72);
        assertThat(solution.statistics().steps()).isLessThan(maxSteps);
    }
}
