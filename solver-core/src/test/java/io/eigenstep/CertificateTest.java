package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests the {@link Certificate} of a run, which reports how many steps are guaranteed to be contractive. Also tests
 * runs in which the guarantee's premise, the circle condition ‖J + ρI‖ ≤ ρ for some radius ρ, fails or cannot be
 * verified.
 */
class CertificateTest {
    /**
     * A problem whose second component grows for 1 &lt; t &lt; 2, and decays at other times. Only in that interval does
     * it violate the {@link CircleCondition}, on which the contractivity guarantee rests.
     */
    private static final Problem TEMPORARY_GROWTH = Problem.of(
                    (t, y, dy) -> {
                        dy[0] = -6 * y[0];
                        dy[1] = -(t - 1) * (t - 2) * y[1];
                    },
                    new double[] {1, 1})
            .withNames(List.of("a", "b"));

    private static Solver.Builder contractive(Contractivity contractivity) {
        return Solver.builder()
                .method(Method.contractive())
                .contractivity(contractivity)
                .tolerances(1e-8, 1e-8);
    }

    private static IntegrationException failure(Solver.Builder builder, Problem problem, double end) {
        return catchThrowableOfType(
                IntegrationException.class, () -> builder.build().solve(problem, 0, end));
    }

    /**
     * Returns the contractivity report of a solution, after checking that its step counts by category add up to the
     * total number of steps.
     */
    private static Certificate certificate(Solution solution) {
        Certificate certificate = solution.statistics().certificate().orElseThrow();
        assertThat(certificate.accuracySteps() + certificate.contractivitySteps() + certificate.otherSteps())
                .isEqualTo(solution.statistics().steps());
        return certificate;
    }

    @Test
    void aRunStopsBeforeItsFirstUncertifiedStep() {
        IntegrationException failure = failure(contractive(Contractivity.in(Norm.MAXIMUM)), TEMPORARY_GROWTH, 4);
        assertThat(failure.reason()).isEqualTo(FailureReason.NOT_CONTRACTIVE);
        assertThat(failure.component()).hasValue(1);
        assertThat(failure).hasMessageContaining("maximum norm fails in the row of b");
        assertThat(failure.time()).isBetween(0.9, 1.0);
        assertThat(certificate(failure.solution()).uncertifiedSteps()).isZero();
        assertThat(certificate(failure.solution()).radius()).isCloseTo(3, within(1e-8));
    }

    @Test
    void uncertifiedStepsAreCountedAndCertificationResumes() {
        Contractivity contractivity = Contractivity.in(Norm.MAXIMUM).allowingUncertifiedSteps();
        for (Solver.Builder builder :
                List.of(contractive(contractivity), contractive(contractivity).fixedStep(0.01))) {
            Solution solution = builder.build().solve(TEMPORARY_GROWTH, 0, 4);
            long during = Arrays.stream(solution.times())
                    .filter(t -> t > 1 + 1e-9 && t < 2)
                    .count();
            assertThat(solution.endState()[1]).isCloseTo(Math.exp(-16.0 / 3), within(2e-7));
            assertThat(solution.at(1.5)[1]).isCloseTo(Math.exp(-0.75), within(2e-7));
            assertThat(certificate(solution).uncertifiedSteps()).isBetween(during, during + 22);
            assertThat(solution.statistics().steps()).isLessThan(500);
        }
    }

    @Test
    void aDeclaredRadiusSavesJacobiansButIsChecked() {
        Solution solution =
                contractive(Contractivity.in(Norm.ONE).withRadius(200)).build().solve(TEMPORARY_GROWTH, 0, 1);
        Certificate certificate = certificate(solution);
        assertThat(certificate.isDeclared()).isTrue();
        assertThat(certificate.radius()).isEqualTo(200);
        assertThat(certificate.worstRatio()).isBetween(0.999, 1.0);
        assertThat(certificate.contractivitySteps())
                .isGreaterThan(solution.statistics().steps() / 2);
        assertThat(solution.statistics().jacobians())
                .isLessThan(solution.statistics().steps() / 3);
        for (Norm norm : Norm.values()) {
            assertThat(failure(contractive(Contractivity.in(norm).withRadius(2.9)), TEMPORARY_GROWTH, 1))
                    .hasMessageContaining("contradicts the declared rho = 2.9")
                    .hasMessageContaining(" of a");
        }
    }

    @Test
    void inconclusiveFiniteDifferencesCertifyNothing() {
        Problem hiddenGrowth = Problem.of(
                (t, y, dy) -> {
                    dy[0] = 1e9 * (y[1] - y[0]) + y[0];
                    dy[1] = 1e9 * (y[0] - y[1]) + y[1];
                },
                new double[] {1, 1});
        Problem besideALargeOne = Problem.of((t, y, dy) -> dy[0] = y[0] - Math.pow(y[0], 3), new double[] {1e-3, 1e6});
        for (Problem problem : List.of(hiddenGrowth, besideALargeOne)) {
            for (Norm norm : List.of(Norm.MAXIMUM, Norm.TWO)) {
                assertThat(failure(contractive(Contractivity.in(norm)), problem, 10))
                        .hasMessageContaining("at t = 0.0")
                        .hasMessageContaining("supply the Jacobian");
            }
        }
    }

    @Test
    void largeTermsInsideFDoNotFailTheCondition() {
        Problem heat = Problem.of(
                (t, y, dy) -> Arrays.setAll(
                        dy, i -> (300 + y[Math.max(i - 1, 0)]) - 2 * (300 + y[i]) + (300 + y[Math.min(i + 1, 19)]) + t),
                new double[20]);
        Contractivity contractivity = Contractivity.in(Norm.MAXIMUM);
        for (Contractivity form : List.of(contractivity, contractivity.withRadius(2))) {
            Solution solution = contractive(form).tolerances(1e-3, 1e-3).build().solve(heat, 0, 1);
            assertThat(solution.endState()[7]).isCloseTo(0.5, within(2e-3));
            assertThat(certificate(solution).radius()).isCloseTo(2, within(1e-3));
        }
    }

    @Test
    void aLongFixedStepConvergesAndStartingValuesAreUncertified() {
        Solver.Builder builder = contractive(Contractivity.in(Norm.MAXIMUM)).fixedStep(1);
        for (double start = 0.2; start < 30; start *= 1.2) {
            Problem cubic = Problem.of((t, y, dy) -> dy[0] = -Math.pow(y[0], 3), new double[] {start});
            double y = builder.maxOrder(1).build().solve(cubic, 0, 1).endState()[0];
            assertThat(y + y * y * y).isCloseTo(start, withinPercentage(1e-12));
        }
        Problem given = Problem.of((t, y, dy) -> dy[0] = -y[0], new double[] {1})
                .withStartingValues(new double[] {5}, new double[] {7});
        assertThat(certificate(builder.maxOrder(4).build().solve(given, 0, 10)).uncertifiedSteps())
                .isEqualTo(2);
    }

    @Test
    void aVeryStiffRunFallsBackOnBackwardEuler() {
        Problem stiff = Problem.of((t, y, dy) -> dy[0] = -1e9 * (y[0] - Math.cos(t)), new double[] {1});
        Solution solution = Solver.builder()
                .method(Method.contractive())
                .tolerances(1e-4, 1e-4)
                .build()
                .solve(stiff, 0, 1);
        assertThat(solution.endState()[0]).isCloseTo(Math.cos(1), within(1e-6));
        assertThat(certificate(solution).backwardEulerSteps())
                .isGreaterThan(solution.statistics().steps() - 10);
        assertThat(solution.statistics().steps()).isLessThan(200);
    }

    /**
     * The reaction A + B → C is not contractive, but preserves positivity. If the solver clipped a negative value to
     * zero, the conserved total A + C would change.
     */
    @ParameterizedTest
    @ValueSource(doubles = {0.5, 1e-1, 1e-3, 1e-6})
    void positivityNeedsNoClipping(double tolerance) {
        Problem binding = Problem.of(
                (t, y, dy) -> {
                    dy[2] = 1e3 * y[0] * y[1];
                    dy[0] = -dy[2];
                    dy[1] = -dy[2];
                },
                new double[] {1, 2, 0});
        Solution solution = contractive(Contractivity.in(Norm.POSITIVITY))
                .tolerances(tolerance, tolerance)
                .build()
                .solve(binding, 0, 1);
        for (double t = 1e-6; t < 1; t *= 1.05) {
            double[] y = solution.at(t);
            assertThat(y[0])
                    .isCloseTo(1 / (2 * Math.exp(1e3 * t) - 1), within(30 * tolerance))
                    .isNotNegative();
            assertThat(y[0] + y[2]).isCloseTo(1, within(1e-14));
        }
        assertThat(solution.statistics().steps()).isLessThan(200);
    }

    @Test
    void positivityFailsWhereTheEquationsBreakIt() {
        Problem drain = Problem.of((t, y, dy) -> dy[1] = -1, new double[] {1, 1});
        Solver.Builder builder = contractive(Contractivity.in(Norm.POSITIVITY));
        IntegrationException failure = failure(builder, drain, 2);
        assertThat(failure.component()).hasValue(1);
        assertThat(failure.time()).isCloseTo(1, within(1e-6));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder.build().solve(drain.withInitialState(new double[] {-1, 1}), 0, 1))
                .withMessageContaining("y[0]");
    }

    @Test
    void aCapShortensTheStepsOfOtherMethodsAndCertifiesNone() {
        Contractivity contractivity = Contractivity.in(Norm.MAXIMUM);
        Problem decay = Problem.of((t, y, dy) -> dy[0] = -100 * y[0], new double[] {1});
        for (Method method : List.of(Method.mrk(), Method.li(5))) {
            Solution solution =
                    contractive(contractivity).method(method).build().solve(decay, 0, 10);
            double[] times = solution.times();
            assertThat(IntStream.range(1, times.length)
                            .mapToDouble(k -> times[k] - times[k - 1])
                            .max()
                            .orElseThrow())
                    .isCloseTo(0.02, within(1e-9));
            assertThat(solution.at(0.01)[0]).isCloseTo(Math.exp(-1), within(1e-6));
            assertThat(certificate(solution).uncertifiedSteps())
                    .isEqualTo(times.length - 1)
                    .isLessThan(750);
            assertThat(certificate(solution).contractivitySteps()).isGreaterThan(450);
            assertThat(failure(contractive(contractivity).method(method), TEMPORARY_GROWTH, 4)
                            .reason())
                    .isEqualTo(FailureReason.NOT_CONTRACTIVE);
        }
        assertThat(Solver.builder().build().solve(decay, 0, 1).statistics().certificate())
                .isEmpty();
        assertThatIllegalArgumentException()
                .isThrownBy(() -> contractive(contractivity)
                        .method(Method.mrk())
                        .fixedStep(1)
                        .build());
    }

    /**
     * Checks that the disk |hλ + 1| ≤ 1 lies in the stability region of each formula. For methods other than
     * {@code contractive}, this linear stability is all that the step size cap hρ ≤ 1 guarantees. Here ρ is the radius
     * in the circle condition ‖J + ρI‖ ≤ ρ.
     */
    @Test
    void theDiskAllowedByTheStepCapIsInEveryStabilityRegion() {
        List<Method> methods = new ArrayList<>(List.of(Method.mrk(), Method.mrk3(), Method.bdf(), Method.radau5()));
        IntStream.rangeClosed(3, 7).mapToObj(Method::li).forEach(methods::add);
        for (Method method : methods) {
            for (Tableau formula : method.tableaux()) {
                for (double angle = 0.02; angle < Math.PI; angle += 0.02) {
                    for (double radius = 0.1; radius < 1.05; radius += 0.1) {
                        assertThat(formula.isStableAt(radius * Math.cos(angle) - 1, radius * Math.sin(angle)))
                                .as(method.name())
                                .isTrue();
                    }
                }
            }
        }
    }
}
