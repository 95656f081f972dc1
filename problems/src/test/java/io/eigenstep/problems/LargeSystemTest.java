package io.eigenstep.problems;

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

/** What the solver finds out and chooses by itself. */
class LargeSystemTest {
    private static final Solver SOLVER = Solver.builder().tolerances(1e-6, 1e-8).build();

    private static Problem bare(Problem problem) {
        return Problem.of(problem.rightHandSide(), problem.initialState());
    }

    private static double[] filled(int size, double value) {
        double[] y = new double[size];
        Arrays.fill(y, value);
        return y;
    }

    private static Solution dense(Problem problem, double end) {
        return Solver.builder()
                .tolerances(1e-9, 1e-11)
                .linearSolver(LinearSolver.DENSE)
                .build()
                .solveAt(problem, 0, end);
    }

    @Test
    void aBareFOfAHundredThousandUnknownsTakesFewCalls() {
        TestProblem heat = TestProblem.named("heat-1d", 100_000);
        Solution solution = SOLVER.solveAt(bare(heat.problem()), 0, 0.1);
        assertThat(solution.endState()).containsExactly(heat.reference().orElseThrow(), within(1e-5));
        assertThat(solution.statistics().linearSolver()).isEqualTo("band LU, 3 diagonals");
        assertThat(solution.statistics().rhsEvaluations()).isLessThan(400);
    }

    @Test
    void aBareMeshGetsTheAlgebraOfItsExactJacobian() {
        Problem exact = TestProblem.named("brusselator-2d", 32).problem();
        Solution given = SOLVER.solveAt(exact, 0, 2);
        Solution found = SOLVER.solveAt(bare(exact), 0, 2);
        assertThat(found.endState()).containsExactly(given.endState(), within(1e-4));
        assertThat(found.statistics().linearSolver())
                .startsWith("sparse LU")
                .isEqualTo(given.statistics().linearSolver());
        assertThat(found.statistics().rhsEvaluations())
                .isLessThan(given.statistics().rhsEvaluations() + 600);
    }

    /** Pairs bind at the rate k·a·b, and both partners start at zero. */
    @Test
    void zerosInTheInitialStateHideNoEntries() {
        int size = 400;
        RightHandSide binding = (t, y, dy) -> {
            for (int i = 0; i < size; i++) {
                dy[i] = 1 - 1e4 * y[i] * y[size - 1 - i];
            }
        };
        Solution solution = SOLVER.solveAt(Problem.of(binding, new double[size]), 0, 10);
        assertThat(solution.endState()).containsExactly(filled(size, 0.01), within(1e-7));
        assertThat(solution.statistics().linearSolver()).isEqualTo("band LU, 3 diagonals");
        assertThat(solution.statistics().newtonFailures()).isLessThan(3);
    }

    /** After the first step the zeros are tiny, and their products vanish in the rounding of the other terms. */
    @Test
    void norDoValuesThatHaveOnlyJustLeftZero() {
        TestProblem e5 = TestProblem.named("e5");
        Solution solution = Solver.builder()
                .tolerances(1e-7, 1.1e-24)
                .linearSolver(LinearSolver.SPARSE)
                .build()
                .solveAt(bare(e5.problem()), 0, e5.endTime());
        assertThat(e5.correctDigits(solution.endState(), 1e-7, 1.1e-24).orElseThrow())
                .isGreaterThan(4);
    }

    /** From t = 1 on, a fast exchange ties each unknown to its mirror image. All decay at the rate 1 throughout. */
    @Test
    void entriesThatAppearLaterAreFound() {
        int size = 300;
        RightHandSide tied = (t, y, dy) -> {
            for (int i = 0; i < size; i++) {
                dy[i] = (t > 1 ? 1e8 * (y[size - 1 - i] - y[i]) : 0) - y[i];
            }
        };
        double[] start =
                IntStream.range(0, size).mapToDouble(i -> i / (size - 1.0)).toArray();
        int[] diagonal = IntStream.range(0, size).toArray();
        Problem problem = Problem.of(tied, start).withStops(1);
        for (Problem variant :
                new Problem[] {problem, problem.withSparsity(SparsityPattern.of(size, diagonal, diagonal))}) {
            Solution solution = SOLVER.solveAt(variant, 0, 3);
            assertThat(solution.endState()).containsExactly(filled(size, 0.5 * Math.exp(-3)), within(1e-6));
            assertThat(solution.statistics().steps()).isLessThan(400);
            assertThat(solution.statistics().linearSolver()).isEqualTo("band LU, 3 diagonals");
        }
    }

    /** A reservoir follows the mean of all, and all follow it, fast. Everything decays at the rate 1 besides. */
    @Test
    void oneFullRowCostsNoCallForEachUnknown() {
        int size = 20_000;
        RightHandSide reservoir = (t, y, dy) -> {
            double sum = 0;
            for (int i = 1; i < size; i++) {
                dy[i] = 1e5 * (y[0] - y[i]) - y[i];
                sum += y[i] - y[0];
            }
            dy[0] = 1e5 * sum / (size - 1) - y[0];
        };
        double[] start = filled(size, 1);
        start[0] = 0;
        Solution solution = SOLVER.solveAt(Problem.of(reservoir, start), 0, 2);
        assertThat(solution.endState()).containsExactly(filled(size, 0.5 * Math.exp(-2)), within(1e-5));
        assertThat(solution.statistics().linearSolver()).startsWith("matrix-free GMRES");
        assertThat(solution.statistics().rhsEvaluations()).isLessThan(size / 4);
    }

    /** y′ = mean(y) − 2y, whose mean decays at the rate 1, and the rest at the rate 2. */
    private static void assertMeanField(int size, String algebra, int mostCalls) {
        double[] start = IntStream.range(0, size).mapToDouble(i -> 2 * (i % 2)).toArray();
        RightHandSide field = (t, y, dy) -> {
            double sum = 0;
            for (double value : y) {
                sum += value;
            }
            for (int i = 0; i < size; i++) {
                dy[i] = sum / size - 2 * y[i];
            }
        };
        Solution solution = SOLVER.solveAt(Problem.of(field, start), 0, 1);
        assertThat(solution.endState()[1]).isCloseTo(Math.exp(-1) + Math.exp(-2), within(1e-5));
        assertThat(solution.statistics().linearSolver()).startsWith(algebra);
        assertThat(solution.statistics().rhsEvaluations()).isLessThan(mostCalls);
    }

    @Test
    void aFullJacobianIsDenseWhileItFitsAndThenMatrixFree() {
        assertMeanField(300, "dense LU", 1000);
        assertMeanField(100_000, "matrix-free GMRES without", 2500);
    }

    @Test
    void aFunctionThatRefusesStrangeStatesStillRuns() {
        int size = 200;
        RightHandSide picky = (t, y, dy) -> {
            if (y[0] < 0.999) {
                throw new IllegalStateException("out of range");
            }
            Arrays.setAll(dy, i -> 2 - y[i]);
        };
        assertThat(SOLVER.solveAt(Problem.of(picky, filled(size, 1)), 0, 1).endState())
                .containsExactly(filled(size, 2 - Math.exp(-1)), within(1e-5));
    }

    /** Exchanges along random edges, with rates of up to so many decades. Their fill is ruinous. */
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
    void ruinousFillGoesToGmres() {
        Problem problem = randomExchange(700, 1);
        Solution solution = SOLVER.solveAt(problem, 0, 1);
        assertThat(solution.endState()).containsExactly(dense(problem, 1).endState(), within(1e-5));
        Statistics work = solution.statistics();
        assertThat(work.linearSolver()).isEqualTo("GMRES with threshold ILU");
        assertThat(work.linearIterations()).isBetween(work.newtonIterations(), 8 * work.newtonIterations());
    }

    @Test
    void aRunTurnsToTheDirectSolverWhenGmresFallsBehind() {
        Problem problem = randomExchange(500, 9);
        Solution solution = SOLVER.solveAt(problem, 0, 100);
        assertThat(solution.endState()).containsExactly(dense(problem, 100).endState(), within(1e-6));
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
    void aStructureThatProvesTooLargeDuringTheRunIsAFailureWithAdvice() {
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
    void aBandThatCannotFitIsRefusedWithTheAlternatives() {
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
