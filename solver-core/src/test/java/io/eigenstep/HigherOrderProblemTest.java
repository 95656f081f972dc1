package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests {@link HigherOrderProblem} and the generalized BDF method (GBDF) against exact solutions: accuracy, order of
 * convergence, and supplied Jacobians. Also tests the switch from Adams formulas to stiff formulas, which
 * {@link Statistics#stiffnessIndex} reports.
 */
class HigherOrderProblemTest {
    private static Solver.Builder gbdf() {
        return Solver.builder().method(Method.gbdf()).tolerances(1e-8, 1e-8);
    }

    private static double sine(int derivative, double t) {
        return Math.sin(t + derivative * Math.PI / 2);
    }

    /**
     * Returns the equation (D + rate)ᵈ (y − sin t) = 0 of order d, where D = d/dt, with the solution y = sin t. A
     * negative rate makes it stable for backward integration.
     */
    private static Problem sineProblem(int order, double rate) {
        return HigherOrderProblem.of(
                        (t, y, f) -> {
                            f[0] = sine(order, t);
                            double weight = 1;
                            for (int k = order - 1; k >= 0; k--) {
                                weight *= rate * (k + 1) / (order - k);
                                f[0] -= weight * (y[k][0] - sine(k, t));
                            }
                        },
                        IntStream.range(0, order)
                                .mapToObj(k -> new double[] {sine(k, 0)})
                                .toArray(double[][]::new))
                .toProblem();
    }

    private static void assertIsSine(Solution solution, int order, double error) {
        for (double t = 0; Math.abs(t) < Math.abs(solution.endTime()); t += solution.endTime() / 377) {
            for (int k = 0; k < order; k++) {
                assertThat(solution.at(t)[k]).as("derivative %d at %s", k, t).isCloseTo(sine(k, t), within(error));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5})
    void aNonStiffEquationNeedsNoJacobian(int order) {
        for (int sign : new int[] {1, -1}) {
            Solution solution = gbdf().build().solve(sineProblem(order, sign * 0.3), 0, sign * 10);
            assertIsSine(solution, order, 3e-6);
            assertThat(solution.statistics().stiffnessIndex()).isZero();
            assertThat(solution.statistics().jacobians()).isZero();
            assertThat(solution.statistics().steps()).isLessThan(200);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aStiffEquationRaisesTheIndexToItsOrder(int order) {
        for (int sign : new int[] {1, -1}) {
            Solution solution =
                    gbdf().tolerances(1e-6, 1e-6).build().solve(sineProblem(order, sign * 1e3), 0, sign * 10);
            assertIsSine(solution, order, 2e-5);
            assertThat(solution.statistics().stiffnessIndex()).isEqualTo(order);
            assertThat(solution.statistics().steps()).isLessThan(700);
        }
    }

    /**
     * Checks the observed order of convergence of the generalized BDF method at fixed steps. For an equation of order
     * d, a fixed-step run uses the formulas that interpolate y itself ({@link Statistics#stiffnessIndex stiffness
     * index} d). Their order is at most 7 − d.
     */
    @ParameterizedTest
    @ValueSource(ints = {2, 3, 4, 5})
    void fixedStepsShowTheirOrder(int equationOrder) {
        for (int order = 1; order <= 7 - equationOrder; order++) {
            double[] errors = new double[2];
            for (int k = 0; k < 2; k++) {
                Solver solver = gbdf().maxOrder(order).fixedStep(0.02 / (k + 1)).build();
                Solution solution = solver.solve(sineProblem(equationOrder, 1), 0, 10);
                errors[k] = Arrays.stream(solution.times())
                        .map(t -> Math.abs(solution.at(t)[0] - Math.sin(t)))
                        .max()
                        .orElseThrow();
            }
            assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isCloseTo(order, within(0.2));
        }
    }

    @Test
    void theDefaultFixedStepOrderIsStableUnderCriticalDamping() {
        Problem damped = HigherOrderProblem.of(
                        (t, y, f) -> f[0] = -900 * y[0][0] - 60 * y[1][0], new double[] {1}, new double[] {0})
                .toProblem();
        assertThat(gbdf().fixedStep(0.1).build().solve(damped, 0, 50).endState()[0])
                .isCloseTo(0, within(1e-20));
    }

    /**
     * Returns a system of two masses, the second tied to the first by a stiff damped spring, in three forms: without a
     * Jacobian, with a dense one and with a sparse one. After a short transient, both positions equal sin t.
     */
    private static List<Problem> coupledMasses() {
        HigherOrderProblem bare = HigherOrderProblem.of(
                (t, y, f) -> {
                    f[0] = -y[0][0];
                    f[1] = 1e8 * (y[0][0] - y[0][1]) + 2e4 * (y[1][0] - y[1][1]) - y[0][0];
                },
                new double[] {0, 0},
                new double[] {1, 0});
        HigherOrderProblem dense = bare.withJacobian((t, y, partials) -> {
            partials[0][0][0] = -1;
            partials[0][1][0] = 1e8 - 1;
            partials[0][1][1] = -1e8;
            partials[1][1][0] = 2e4;
            partials[1][1][1] = -2e4;
        });
        SparsityPattern pattern = SparsityPattern.of(2, new int[] {1, 0, 1}, new int[] {1, 0, 0});
        HigherOrderProblem sparse = bare.withSparseJacobian(pattern, (t, y, values) -> {
            System.arraycopy(new double[] {-1e8, -1, 1e8 - 1}, 0, values[0], 0, 3);
            System.arraycopy(new double[] {-2e4, 0, 2e4}, 0, values[1], 0, 3);
        });
        return List.of(bare.toProblem(), dense.toProblem(), sparse.toProblem());
    }

    @ParameterizedTest
    @EnumSource(LinearSolver.class)
    void everyLinearSolverTakesEveryKindOfJacobian(LinearSolver kind) {
        for (Problem problem : coupledMasses()) {
            Solution solution = gbdf().linearSolver(kind).build().solve(problem, 0, 10);
            assertThat(solution.endState())
                    .containsExactly(new double[] {sine(0, 10), sine(0, 10), sine(1, 10), sine(1, 10)}, within(3e-6));
            assertThat(solution.statistics().stiffnessIndex()).isEqualTo(2);
            assertThat(solution.statistics().steps()).isLessThan(900);
            assertThat(solution.statistics().replacedJacobians()).isZero();
        }
    }

    @Test
    void everyMethodSolvesTheFirstOrderForm() {
        for (Problem problem : coupledMasses().subList(1, 3)) {
            assertThat(JacobianCheck.mismatches(problem, 1, new double[] {1, 2, 3, 4}))
                    .isEmpty();
            for (Method method : Method.all()) {
                Solver.Builder builder = gbdf().method(method);
                if (method == Method.contractive()) {
                    builder.contractivity(Contractivity.in(Norm.MAXIMUM).allowingUncertifiedSteps());
                }
                Solution solution = builder.build().solve(problem, 0, 10);
                assertThat(solution.endState()[1]).as("%s", method).isCloseTo(Math.sin(10), within(1e-5));
                assertThat(solution.statistics().steps())
                        .as("%s", method)
                        .isLessThan(method == Method.oneLeg() ? 8000 : 2000);
            }
        }
    }

    @Test
    void invalidProblemsAreRejected() {
        HigherOrderProblem.Equations none = (t, y, f) -> {};
        assertThatIllegalArgumentException().isThrownBy(() -> HigherOrderProblem.of(none));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> HigherOrderProblem.of(none, new double[2], new double[3]))
                .withMessageContaining("derivative 1");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> gbdf().build().solve(sineProblem(6, 1), 0, 1))
                .withMessageContaining("up to order 5");
    }
}
