package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.Certificate;
import io.eigenstep.Contractivity;
import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Tests that the contractive method keeps the solutions of the advection and Burgers problems within [0, 1], as the
 * exact solutions are, and compares it with BDF and backward Euler.
 */
class TransportTest {
    private static final TestProblem ADVECTION = TestProblem.named("advection", 200);

    private static Solver.Builder contractive(TestProblem known, double tolerance) {
        return Solver.builder()
                .method(Method.contractive())
                .contractivity(Contractivity.in(known.usualNorm()))
                .tolerances(tolerance, tolerance);
    }

    /**
     * Returns the largest distance by which any component leaves [0, 1], at the step points or in the dense output
     * between them.
     */
    private static double boundViolation(Solution solution) {
        double[] times = solution.times();
        double worst = 0;
        for (int k = 1; k < times.length; k++) {
            for (int part = 0; part < 7; part++) {
                for (double y : solution.at(times[k] - (times[k] - times[k - 1]) * part / 7)) {
                    worst = Math.max(worst, Math.max(-y, y - 1));
                }
            }
        }
        return worst;
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8})
    void contractivePreservesTheBoundsAtEveryTolerance(double tolerance) {
        for (TestProblem known : List.of(ADVECTION, TestProblem.named("burgers"))) {
            Problem bare =
                    Problem.of(known.problem().rightHandSide(), known.problem().initialState());
            double[] exact = known.reference()
                    .orElseGet(() -> Solver.builder()
                            .tolerances(1e-11, 1e-11)
                            .build()
                            .solveAt(known.problem(), 0, 0.5)
                            .endState());
            for (Solution solution : List.of(
                    contractive(known, tolerance).build().solve(known.problem(), 0, 0.5),
                    contractive(known, tolerance)
                            .linearSolver(LinearSolver.MATRIX_FREE)
                            .build()
                            .solve(bare, 0, 0.5))) {
                assertThat(boundViolation(solution)).isLessThan(1e-12);
                assertThat(solution.endState()).containsExactly(exact, within(60 * tolerance));
                assertThat(solution.statistics().steps()).isLessThan(Math.round(60 * Math.pow(tolerance, -0.17)));
                Certificate certificate = solution.statistics().certificate().orElseThrow();
                assertThat(certificate.radius()).isCloseTo(200, within(1e-3));
                assertThat(certificate.uncertifiedSteps()).isZero();
            }
        }
    }

    @Test
    void bdfViolatesTheBounds() {
        for (double tolerance : new double[] {1e-1, 1e-2, 1e-3}) {
            Solver bdf = Solver.builder()
                    .method(Method.bdf())
                    .tolerances(tolerance, tolerance)
                    .build();
            assertThat(boundViolation(bdf.solve(ADVECTION.problem(), 0, 0.5))).isGreaterThan(tolerance / 10);
        }
    }

    @Test
    void backwardEulerTakesFarMoreSteps() {
        long contractiveSteps = contractive(ADVECTION, 1e-6)
                .build()
                .solveAt(ADVECTION.problem(), 0, 0.5)
                .statistics()
                .steps();
        Solver euler = contractive(ADVECTION, 1e-6).maxOrder(1).build();
        assertThat(euler.solveAt(ADVECTION.problem(), 0, 0.5).statistics().steps())
                .isGreaterThan(5 * contractiveSteps);
    }

    @Test
    void advectionHasTheRightInitialStateAndReferenceAtEverySize() {
        for (int n : new int[] {1, 3, 10, 15, 200, 333}) {
            TestProblem known = TestProblem.named("advection", n);
            int size = n;
            assertThat(known.problem().initialState())
                    .containsExactly(IntStream.rangeClosed(1, n)
                            .mapToDouble(i -> 10 * i >= size && 10 * i <= 3 * size ? 1 : 0)
                            .toArray());
            Solution solution =
                    Solver.builder().tolerances(1e-10, 1e-10).build().solveAt(known.problem(), 0, 0.5);
            assertThat(solution.endState()).containsExactly(known.reference().orElseThrow(), within(1e-8));
        }
    }
}
