package io.eigenstep.problems;

import static io.eigenstep.problems.Runs.denseReference;
import static io.eigenstep.problems.Runs.filled;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.FailureReason;
import io.eigenstep.IntegrationException;
import io.eigenstep.LinearSolver;
import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.SparsityPattern;
import io.eigenstep.Statistics;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Tests linear solver selection in complete runs: the initial choice, the fallback from GMRES to a direct solver, the
 * reuse of expensive factorizations, and the rejection of matrices that do not fit in memory.
 */
class LinearSolverSelectionTest {
    private static final Solver SOLVER = Solver.builder().tolerances(1e-6, 1e-8).build();

    /**
     * Returns a problem with linear exchange along the edges of a random graph, and quadratic decay. A sparse LU of its
     * Jacobian has very heavy fill-in.
     *
     * @param decades the number of decades, upwards from 1, over which the exchange rates are spread
     */
    private static Problem randomExchange(int size, double decades) {
        Random random = new Random(1);
        int[] partners = random.ints(4L * size, 0, size).toArray();
        double[] rates = random.doubles(partners.length, 0, decades)
                .map(e -> Math.pow(10, e))
                .toArray();
        return Problem.of(
                (t, y, dy) -> {
                    for (int k = 0; k < partners.length; k++) {
                        double flux = rates[k] * (y[k / 4] - y[partners[k]]);
                        dy[k / 4] -= flux;
                        dy[partners[k]] += flux;
                    }
                    Arrays.setAll(dy, i -> dy[i] - y[i] * y[i]);
                },
                random.doubles(size).toArray());
    }

    @Test
    void heavyFillInSelectsGmres() {
        Problem problem = randomExchange(700, 1);
        Solution solution = SOLVER.solveAt(problem, 0, 1);
        assertThat(solution.endState())
                .containsExactly(denseReference(problem, 1).endState(), within(1e-5));
        Statistics work = solution.statistics();
        assertThat(work.linearSolver()).isEqualTo("GMRES with threshold ILU");
        assertThat(work.linearIterations()).isBetween(work.newtonIterations(), 8 * work.newtonIterations());
    }

    @Test
    void slowGmresFallsBackToADirectSolver() {
        Problem problem = randomExchange(500, 9);
        Solution solution = SOLVER.solveAt(problem, 0, 100);
        assertThat(solution.endState())
                .containsExactly(denseReference(problem, 100).endState(), within(1e-6));
        assertThat(solution.statistics().linearSolver()).matches("(sparse|dense) LU.*, after GMRES.*");
    }

    @Test
    void gmresKeepsTheTotalMass() {
        Problem exchange = randomExchange(400, 3);
        Problem closed = Problem.of(
                (t, y, dy) -> {
                    exchange.rightHandSide().evaluate(t, y, dy);
                    Arrays.setAll(dy, i -> dy[i] + y[(i + 1) % y.length] * y[(i + 1) % y.length]);
                },
                exchange.initialState());
        Solver loose = Solver.builder()
                .tolerances(1e-2, 1e-2)
                .linearSolver(LinearSolver.KRYLOV)
                .build();
        assertThat(Arrays.stream(loose.solveAt(closed, 0, 1).endState()).sum())
                .isCloseTo(Arrays.stream(closed.initialState()).sum(), within(1e-6));
    }

    @Test
    void aMatrixFoundTooLargeInMidRunFailsWithAdvice() {
        int size = 200_000;
        RightHandSide star = (t, y, dy) -> Arrays.setAll(dy, i -> -y[0]);
        Solver band = Solver.builder().linearSolver(LinearSolver.BAND).build();
        IntegrationException failure = catchThrowableOfType(
                IntegrationException.class, () -> band.solve(Problem.of(star, filled(size, 1)), 0, 1));
        assertThat(failure.reason()).isEqualTo(FailureReason.MATRIX_TOO_LARGE);
        assertThat(failure).hasMessageContaining("a band LU for 200,000 unknowns needs");
        assertThat(failure.advice()).contains("sparse");
    }

    @Test
    void costlyFactorsAreKeptLonger() {
        Problem problem = TestProblem.named("brusselator-2d", 24).problem();
        Solver.Builder builder = Solver.builder().tolerances(1e-4, 1e-4);
        Statistics cheap = builder.linearSolver(LinearSolver.SPARSE)
                .build()
                .solveAt(problem, 0, 11.5)
                .statistics();
        Statistics costly = builder.linearSolver(LinearSolver.DENSE)
                .build()
                .solveAt(problem, 0, 11.5)
                .statistics();
        assertThat((double) costly.factorizationRounds()).isLessThan(0.7 * cheap.factorizationRounds());
        assertThat((double) costly.steps()).isLessThan(1.2 * cheap.steps());
    }

    @Test
    void aMatrixTooLargeForMemoryIsRejectedWithAlternatives() {
        int size = 500_000;
        SparsityPattern star = SparsityPattern.of(size, IntStream.range(0, size).toArray(), new int[size]);
        Problem problem = Problem.of((t, y, dy) -> {}, new double[size]).withSparsity(star);
        for (LinearSolver kind : new LinearSolver[] {LinearSolver.BAND, LinearSolver.DENSE}) {
            assertThatIllegalArgumentException()
                    .isThrownBy(
                            () -> Solver.builder().linearSolver(kind).build().start(problem, 0))
                    .withMessageMatching(".*500,000 unknowns needs .*[0-9,.]+ GB.*auto, sparse or krylov");
        }
    }
}
