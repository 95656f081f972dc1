package io.eigenstep.problems.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import io.eigenstep.Method;
import io.eigenstep.Statistics;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Floors on the digits of the general-purpose methods, with caps on their work. Unlike the rows of {@link
 * BaselineTest}, no command rewrites these bounds, so they stop a slow decline over many changes.
 */
class AccuracyTest {
    @ParameterizedTest
    @CsvSource({
        // problem, fewest digits and most steps at rtol 1e-7, fewest digits and most steps at rtol 1e-10
        "hires, 5, 400, 8, 1000",
        "rober, 6.5, 1400, 9, 4000",
        "orego, 4.5, 2800, 7.5, 8000",
        "vdpol, 5.2, 2400, 8, 7000",
        "vdpolm, 4.5, 1700, 7, 5000",
        "pollu, 5.5, 200, 8.5, 450",
        "e5, 6.5, 2300, 9, 5000",
        "medakzo, 5, 1300, 7.5, 3600",
        "beam, 4.8, 58000, 6.5, 100000",
        "b5, 6.2, 1500, 8.8, 5500"
    })
    void theGeneralPurposeMethodsReachTheReference(
            String problem, double looseDigits, int looseSteps, double tightDigits, int tightSteps) {
        for (Method method : List.of(Method.mrk(), Method.mrk3(), Method.bdf())) {
            check(new StandardRun(problem, method, 1e-7), looseDigits, looseSteps);
            check(new StandardRun(problem, method, 1e-10), tightDigits, tightSteps);
        }
    }

    @Test
    void theRingModulatorReachesItsReference() {
        for (Method method : List.of(Method.mrk(), Method.mrk3(), Method.bdf())) {
            check(new StandardRun("ringmod", method, 1e-7), 2.5, 320_000);
        }
        check(new StandardRun("ringmod", Method.mrk(), 1e-10), 6, 500_000);
    }

    @ParameterizedTest
    @CsvSource({"chemakzo, 6, 200", "transamp, 6, 6000", "caraxis, 3.5, 1000"})
    void theDifferentialAlgebraicProblemsReachTheReference(String problem, double minDigits, int maxSteps) {
        for (Method method : List.of(Method.mrk(), Method.mrk3(), Method.bdf(), Method.radau5())) {
            StandardRun.Result result = new StandardRun(problem, method, 1e-7).result();
            assertThat(result.digits()).as(method.name()).isGreaterThanOrEqualTo(minDigits);
            assertThat(result.work().steps()).as(method.name()).isLessThan(maxSteps);
        }
    }

    @Test
    void oscillatoryEigenvaluesDoNotHoldTheStepBack() {
        check(new StandardRun("b5", Method.mrk(), 1e-6), 5, 900);
        check(new StandardRun("b5", Method.bdf(), 1e-6), 5, 1200);
    }

    private static void check(StandardRun run, double minDigits, int maxSteps) {
        Statistics work = run.result().work();
        assertThat(run.result().digits()).as("%s", run).isGreaterThanOrEqualTo(minDigits);
        assertThat(work.steps()).as("%s", run).isLessThan(maxSteps);
        assertThat(work.newtonIterations()).as("%s", run).isLessThan(2L * maxSteps);
        assertThat(work.factorizationRounds()).as("%s", run).isLessThan(maxSteps / 5);
        assertThat(work.replacedJacobians()).as("%s", run).isZero();
    }

    @Test
    void mrkTakesFewerStepsThanBdfAtSixDigits() {
        double meanLogRatio = Stream.of("hires", "rober", "orego", "vdpol", "pollu", "medakzo")
                .mapToDouble(problem ->
                        Math.log(stepsForSixDigits(problem, Method.bdf()) / stepsForSixDigits(problem, Method.mrk())))
                .average()
                .orElseThrow();
        assertThat(Math.exp(meanLogRatio)).isGreaterThanOrEqualTo(1.5);
    }

    private static double stepsForSixDigits(String problem, Method method) {
        for (double rtol = 1e-4; rtol > 1e-11; rtol /= Math.sqrt(10)) {
            StandardRun.Result result = new StandardRun(problem, method, rtol).result();
            if (result.digits() >= 6) {
                return result.work().steps();
            }
        }
        throw new AssertionError(method + " never reaches six digits on " + problem);
    }
}
