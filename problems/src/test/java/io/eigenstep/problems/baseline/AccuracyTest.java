package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.Method;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.parallel.ForkJoinBackend;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Digits against the published end states, with a cap on the work that buys them. */
class AccuracyTest {
    static Solution solve(TestProblem known, Method method, double tolerance) {
        return Solver.builder()
                .method(method)
                .backend(ForkJoinBackend.common())
                .tolerances(tolerance, known.absoluteTolerance(tolerance))
                .build()
                .solveAt(known.problem(), known.startTime(), known.endTime());
    }

    static double digits(TestProblem known, Solution solution, double tolerance) {
        return known.correctDigits(solution.endState(), tolerance, known.absoluteTolerance(tolerance))
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({
        // problem, digits and most steps at 1e-7, digits and most steps at 1e-10
        "hires, 4, 400, 6.5, 1000",
        "rober, 4, 1400, 6.5, 4000",
        "orego, 4, 2800, 6.5, 8000",
        "vdpol, 4, 2400, 6.5, 7000",
        "vdpolm, 4, 1700, 6.5, 5000",
        "pollu, 4, 200, 6.5, 450",
        "e5, 4, 2300, 6.5, 5000",
        "medakzo, 4, 1300, 6.5, 3600",
        "ringmod, 2, 320000, 4.5, 950000",
        "beam, 4, 58000, 5.5, 100000",
        "b5, 4, 1500, 6.5, 5500"
    })
    void theGeneralPurposeMethodsReachTheReference(
            String name, double loose, int looseSteps, double tight, int tightSteps) {
        for (Method method : List.of(Method.mrk(), Method.mrk3(), Method.bdf())) {
            check(TestProblem.named(name), method, 1e-7, loose, looseSteps);
            check(TestProblem.named(name), method, 1e-10, tight, tightSteps);
        }
    }

    @ParameterizedTest
    @CsvSource({"chemakzo, 4.5, 200", "transamp, 4.5, 6000", "caraxis, 3, 1000"})
    void theDifferentialAlgebraicProblemsReachTheReference(String name, double digits, int mostSteps) {
        TestProblem known = TestProblem.named(name);
        for (Method method : List.of(Method.mrk(), Method.mrk3(), Method.bdf(), Method.radau5())) {
            Solution solution = solve(known, method, 1e-7);
            assertThat(digits(known, solution, 1e-7)).as(method.name()).isGreaterThanOrEqualTo(digits);
            assertThat(solution.statistics().steps()).as(method.name()).isLessThan(mostSteps);
        }
    }

    private static void check(TestProblem known, Method method, double tolerance, double digits, int mostSteps) {
        Solution solution = solve(known, method, tolerance);
        String run = method + " at " + tolerance;
        assertThat(digits(known, solution, tolerance)).as(run).isGreaterThanOrEqualTo(digits);
        assertThat(solution.statistics().steps()).as(run).isLessThan(mostSteps);
        assertThat(solution.statistics().newtonIterations()).as(run).isLessThan(2L * mostSteps);
        assertThat(solution.statistics().factorizationRounds()).as(run).isLessThan(mostSteps / 5);
        assertThat(solution.statistics().replacedJacobians()).as(run).isZero();
    }

    @Test
    void oscillatoryEigenvaluesDoNotHoldTheStepBack() {
        check(TestProblem.named("b5"), Method.mrk(), 1e-6, 5, 900);
        check(TestProblem.named("b5"), Method.bdf(), 1e-6, 5, 1200);
    }

    @Test
    void mrkTakesFewerStepsThanBdfAtSixDigits() {
        List<String> names = List.of("hires", "rober", "orego", "vdpol", "pollu", "medakzo");
        double logRatio = names.stream()
                .map(TestProblem::named)
                .mapToDouble(known ->
                        Math.log(stepsForSixDigits(known, Method.bdf()) / stepsForSixDigits(known, Method.mrk())))
                .average()
                .orElseThrow();
        assertThat(Math.exp(logRatio)).isGreaterThanOrEqualTo(1.15);
    }

    private static double stepsForSixDigits(TestProblem known, Method method) {
        for (double tolerance = 1e-4; tolerance > 1e-11; tolerance /= Math.sqrt(10)) {
            Solution solution = solve(known, method, tolerance);
            if (digits(known, solution, tolerance) >= 6) {
                return solution.statistics().steps();
            }
        }
        throw new AssertionError(method + " never reaches six digits on " + known.name());
    }
}
