package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests the error estimate of {@link Solver#check} and {@link AccuracyCheck} against closed-form solutions. */
class AccuracyCheckTest {
    private static final Solver DEFAULT = Solver.builder().build();

    /** y′ = −y² from y(0) = 1, whose solution is 1/(1 + t). */
    private static final Problem DECAY = Problem.of((t, y, dydt) -> dydt[0] = -y[0] * y[0], new double[] {1});

    private static double[] rows(double start, double end, int intervals) {
        return IntStream.rangeClosed(0, intervals)
                .mapToDouble(k -> start + (end - start) * k / intervals)
                .toArray();
    }

    /** Returns the true digits of a value, less the margin that the check leaves for the error of its reference. */
    private static double trueDigits(double value, double exact, double floor) {
        return -Math.log10(1.5 * Math.max(1e-16, Math.abs(value - exact) / (floor + Math.abs(exact))));
    }

    static List<Method> methods() {
        return Method.all();
    }

    @ParameterizedTest
    @MethodSource("methods")
    void digitsAreTrueAndTheSolutionIsUnchanged(Method method) {
        Solver solver = Solver.builder().method(method).tolerances(1e-5, 1e-7).build();
        for (int sign : new int[] {1, -1}) {
            Problem problem = Problem.of((t, y, dydt) -> dydt[0] = -sign * y[0] * y[0], new double[] {1});
            double[] times = rows(0, sign * 10, 20);
            CheckedSolution checked = solver.check(problem, 0, times);
            Solution plain = solver.solveAt(problem, 0, times);
            double least = 16;
            for (double t : times) {
                assertThat(checked.solution().at(t)).containsExactly(plain.at(t));
                double digits = trueDigits(plain.at(t)[0], 1 / (1 + sign * t), 0.01);
                assertThat(Math.min(checked.digits(t)[0], 7)).isCloseTo(Math.min(digits, 7), within(0.3));
                least = Math.min(least, digits);
            }
            assertThat(checked.leastDigits()).isCloseTo(least, within(0.1));
            assertThat(checked.warnings()).isEmpty();
        }
    }

    static List<Solver.Builder> limitedSolvers() {
        return List.of(
                Solver.builder().fixedStep(0.1).maxOrder(2),
                Solver.builder().fixedStep(0.02).method(Method.radau5()),
                Solver.builder().maxOrder(1),
                Solver.builder().maxStep(0.01),
                Solver.builder().relativeTolerance(0.1),
                Solver.builder().relativeTolerance(1e-12),
                Solver.builder().absoluteTolerances(new double[] {1e-9}).maxSteps(100));
    }

    @ParameterizedTest
    @MethodSource("limitedSolvers")
    void theLimitsOfTheSolverDoNotHideItsError(Solver.Builder builder) {
        CheckedSolution checked = builder.build().check(DECAY, 0, 3);
        double digits = trueDigits(checked.solution().endState()[0], 0.25, 1e-3);
        assertThat(checked.leastDigits()).isBetween(digits - 1, digits + 0.5);
    }

    @Test
    void theSmallestToleranceIsNotComparedWithItself() {
        CheckedSolution checked =
                Solver.builder().relativeTolerance(1e-14).build().check(DECAY, 0, 3);
        double digits = trueDigits(checked.solution().endState()[0], 0.25, 1e-3);
        assertThat(checked.leastDigits()).isBetween(11.0, digits + 0.5);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-20, 1, 1e20})
    void rowsAtZerosAndDecayedValuesKeepTheirDigitsInAnyUnits(double unit) {
        RightHandSide f = (t, y, dydt) -> {
            dydt[0] = y[1];
            dydt[1] = -y[0];
            dydt[2] = -20 * y[2];
        };
        Problem problem = Problem.of(f, new double[] {0, unit, unit});
        CheckedSolution checked = DEFAULT.check(problem, 0, rows(0, 20 * Math.PI, 40));
        assertThat(checked.leastDigits()).isBetween(2.7, 6.0);
        assertThat(checked.warnings()).isEmpty();
    }

    @Test
    void chaosIsReportedWithTheTimeAtWhichTheRunsPart() {
        RightHandSide f = (t, y, dydt) -> {
            dydt[0] = 10 * (y[1] - y[0]);
            dydt[1] = y[0] * (28 - y[2]) - y[1];
            dydt[2] = y[0] * y[1] - 8.0 / 3 * y[2];
        };
        CheckedSolution checked = DEFAULT.check(Problem.of(f, new double[] {1, 1, 1}), 0, 2, 60);
        assertThat(checked.digits(2)[2]).isGreaterThan(4);
        assertThat(checked.digits(60)).containsOnly(0);
        String warning = checked.warnings().get(checked.warnings().size() - 1);
        assertThat(warning).startsWith("From t = ").contains("y[", "chaotic");
        // Errors of 1e-6 grow at the Lyapunov exponent 0.9, once the orbit has left the fixed point at about t = 13.
        assertThat(Double.parseDouble(warning.split(" ")[3])).isBetween(12.0, 32.0);
    }

    /** The sawtooth y = e^(t mod 1) has its resets exactly at output times, so each run may be on either side. */
    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void aResetThatComesSlightlyEarlyOrLateIsNoDisagreement(int sign) {
        Problem problem = Problem.of((t, y, dydt) -> dydt[0] = sign * y[0], new double[] {1})
                .withEvents(Event.when("full", (t, y) -> y[0] - Math.E).resetting((t, y) -> y[0] = 1));
        for (Method method : List.of(Method.mrk(), Method.bdf(), Method.radau5(), Method.li(4))) {
            CheckedSolution checked =
                    Solver.builder().method(method).build().check(problem, 0, rows(0, sign * 9.5, 19));
            assertThat(checked.leastDigits()).isBetween(3.5, 9.0);
            assertThat(checked.warnings()).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("methods")
    void aTerminalEventIsCheckedWithoutPassingIt(Method method) {
        Problem problem = DECAY.withEvents(Event.when("half", (t, y) -> y[0] - 0.5)
                .resetting((t, y) -> y[0] = 7)
                .stopping());
        CheckedSolution checked = Solver.builder().method(method).build().check(problem, 0, 0.5, 5);
        double end = checked.solution().endTime();
        assertThat(checked.digits(end)[0]).isCloseTo(trueDigits(end, 1, 0), within(0.5));
        assertThat(checked.warnings()).isEmpty();
        assertThatIllegalArgumentException().isThrownBy(() -> checked.digits(5));
    }

    @Test
    void aPulseThatTheRunSkippedIsNoticed() {
        Problem problem = Problem.of((t, y, dydt) -> dydt[0] = t > 600 && t < 612 ? 1 : 0, new double[] {1});
        CheckedSolution checked = DEFAULT.check(problem, 0, 1000);
        assertThat(checked.leastDigits())
                .isLessThan(trueDigits(checked.solution().endState()[0], 13, 0) + 0.5);
    }

    @Test
    void aSolutionFarBelowTheAbsoluteToleranceIsWarnedOf() {
        RightHandSide f = (t, y, dydt) -> {
            dydt[0] = y[1];
            dydt[1] = -y[0];
        };
        Solver solver = Solver.builder().tolerances(1e-6, 1e-6).build();
        CheckedSolution checked = solver.check(Problem.of(f, new double[] {1e-9, 0}), 0, rows(0, 50, 10));
        assertThat(checked.warnings()).anyMatch(warning -> warning.contains("far below atol"));
    }

    /** Makes f throw for a number of calls from the given time on, but only in the reference run. */
    private static AccuracyCheck checkWithFailures(int failures, double[] digits) {
        AtomicLong left = new AtomicLong(failures);
        Problem failing = Problem.of(
                (t, y, dydt) -> {
                    if (t > 1.5 && left.getAndDecrement() > 0) {
                        throw new IllegalStateException("no data");
                    }
                    dydt[0] = -y[0] * y[0];
                },
                new double[] {1});
        try (Integrator run = DEFAULT.start(DECAY, 0);
                AccuracyCheck check = AccuracyCheck.start(DEFAULT, failing, 0, 3)) {
            for (int k = 0; k < 3; k++) {
                run.advanceTo(k + 1, check);
                digits[k] = check.digits(k + 1, run)[0];
            }
            assertThatIllegalArgumentException().isThrownBy(() -> check.digits(2, run));
            return check;
        }
    }

    @Test
    void aFailedReferenceRunIsRepeatedOnceAndThenConfirmsNothing() {
        double[] digits = new double[3];
        AccuracyCheck repeated = checkWithFailures(1, digits);
        assertThat(repeated.leastDigits()).isBetween(4.0, 8.0);
        assertThat(repeated.warnings()).isEmpty();

        AccuracyCheck failed = checkWithFailures(Integer.MAX_VALUE, digits);
        assertThat(digits[0]).isGreaterThan(4);
        assertThat(digits).endsWith(0, 0);
        assertThat(failed.warnings()).singleElement().asString().contains("From t = 1.", "failed", "no data");
    }

    @Test
    void aDerivedColumnHasTheDigitsOfItsComponentInAnyUnits() {
        Solver solver = Solver.builder().tolerances(1e-6, 1e-6).build();
        List<String> names = List.of("y", "scaled", "undefined");
        try (Integrator run = solver.start(DECAY, 0);
                AccuracyCheck check = AccuracyCheck.start(
                        solver, DECAY, 0, 99, names, (t, y) -> new double[] {y[0], -1e12 * y[0], Double.NaN})) {
            run.advanceTo(99, check);
            double digits = trueDigits(run.state()[0], 0.01, 1);
            assertThat(check.digits(99, run)).containsExactly(new double[] {digits, digits, 16}, within(0.1));
        }
    }

    @Test
    void anEmptySpanIsExactAndTheCheckCostsAFewRuns() {
        assertThat(DEFAULT.check(DECAY, 2, 2).digits(2)).containsExactly(16);
        AtomicLong calls = new AtomicLong();
        RightHandSide f = (t, y, dydt) -> {
            calls.incrementAndGet();
            dydt[0] = Math.cos(t) - y[0];
        };
        Solution solution =
                DEFAULT.check(Problem.of(f, new double[] {1}), 0, 100).solution();
        assertThat(calls.get()).isLessThan(6 * solution.statistics().rhsEvaluations());
    }
}
