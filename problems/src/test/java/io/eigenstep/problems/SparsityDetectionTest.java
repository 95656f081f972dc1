package io.eigenstep.problems;

import static io.eigenstep.problems.Runs.denseReference;
import static io.eigenstep.problems.Runs.filled;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.SparsityPattern;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Tests sparsity detection for problems that supply only f: the accuracy of the solution, the linear solver that is
 * selected, and the number of evaluations of f.
 */
class SparsityDetectionTest {
    private static final Solver SOLVER = Solver.builder().tolerances(1e-6, 1e-8).build();

    /** Returns a copy of a problem with only its right-hand side and initial state. */
    private static Problem rhsOnly(Problem problem) {
        return Problem.of(problem.rightHandSide(), problem.initialState());
    }

    @Test
    void detectionOnAHundredThousandUnknownsTakesFewEvaluations() {
        TestProblem heat = TestProblem.named("heat-1d", 100_000);
        Solution solution = SOLVER.solveAt(rhsOnly(heat.problem()), 0, 0.1);
        assertThat(solution.endState()).containsExactly(heat.reference().orElseThrow(), within(1e-5));
        assertThat(solution.statistics().linearSolver()).isEqualTo("band LU, 3 diagonals");
        assertThat(solution.statistics().rhsEvaluations()).isLessThan(400);
    }

    @Test
    void aDetectedPatternSelectsTheSameSolverAsTheExactJacobian() {
        Problem exact = TestProblem.named("brusselator-2d", 32).problem();
        Solution given = SOLVER.solveAt(exact, 0, 2);
        Solution found = SOLVER.solveAt(rhsOnly(exact), 0, 2);
        assertThat(found.endState()).containsExactly(given.endState(), within(1e-4));
        assertThat(found.statistics().linearSolver())
                .startsWith("multigrid")
                .isEqualTo(given.statistics().linearSolver());
        assertThat(found.statistics().rhsEvaluations())
                .isLessThan(given.statistics().rhsEvaluations() + 600);
    }

    /**
     * Checks that sparsity detection finds Jacobian entries that vanish at the initial state. The unknowns react in
     * pairs, at a rate proportional to their product, and all start at zero.
     */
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

    /**
     * Components of the problem e5 that start at zero are still tiny after the first step, so their products are lost
     * in the roundoff error of the other terms of f. Their Jacobian entries must be detected nevertheless.
     */
    @Test
    void tinyComponentsHideNoEntries() {
        TestProblem e5 = TestProblem.named("e5");
        Solution solution = Solver.builder()
                .tolerances(1e-7, 1.1e-24)
                .linearSolver(LinearSolver.SPARSE)
                .build()
                .solveAt(rhsOnly(e5.problem()), 0, e5.endTime());
        assertThat(e5.correctDigits(solution.endState(), 1e-7, 1.1e-24).orElseThrow())
                .isGreaterThan(4);
    }

    /**
     * From t = 1 on, a fast exchange couples unknown i to unknown n − 1 − i, which adds entries to a diagonal Jacobian.
     * All unknowns decay at rate 1 throughout.
     */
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

    /**
     * Checks that a Jacobian entry that appears in mid-run is detected, even if it is small relative to the rest of its
     * row. The unknowns form groups of three, which are coupled at rate 1e9 and decay at rate 1. A weaker coupling
     * starts at t = 1. If its off-diagonal entry were missed, its diagonal entry would act as a fast decay in the
     * Newton iteration, and freeze the true slow decay.
     */
    @ParameterizedTest
    @CsvSource({"1e6, 1e-4", "1e6, 1e-7", "1e4, 1e-4", "1e4, 1e-7"})
    void lateEntriesThatAreSmallWithinTheirRowAreFound(double rate, double tolerance) {
        int size = 300;
        RightHandSide tied = (t, y, dy) -> {
            for (int i = 0; i < size; i += 3) {
                dy[i] = 1e9 * (y[i + 1] - y[i]) + (t > 1 ? rate * (y[i + 2] - y[i]) : 0) - y[i];
                dy[i + 1] = 1e9 * (y[i] - y[i + 1]) - y[i + 1];
                dy[i + 2] = 1e9 * (y[i] + y[i + 1] - 2 * y[i + 2]) - y[i + 2];
            }
        };
        Solver solver = Solver.builder().tolerances(tolerance, tolerance).build();
        Solution solution = solver.solveAt(Problem.of(tied, filled(size, 1)).withStops(1), 0, 3);
        assertThat(solution.endState()).containsExactly(filled(size, Math.exp(-3)), within(5 * tolerance));
        assertThat(solution.statistics().steps()).isLessThan(100);
    }

    /**
     * Checks that Newton failures trigger a new sparsity detection. Couplings switch on one after another, at times
     * that are not declared as breakpoints. Near a switch, the steps are too short for the solver to notice the missing
     * entries by comparing J·v, for a test vector v, with a finite difference of f.
     */
    @Test
    void newtonFailuresTriggerANewDetection() {
        int size = 280;
        RightHandSide valves = (t, y, dy) -> {
            for (int i = 0; i < size; i++) {
                int j = (7 * i + 13) % size;
                double flux = t > 1 + i / (size + 1.0) ? 1e6 * (y[i] - y[j]) : 0;
                dy[i] += 1 - 0.1 * (1 + i % 3) * y[i] - flux;
                dy[j] += flux;
            }
        };
        Solver solver =
                Solver.builder().method(Method.bdf()).tolerances(1e-4, 1e-8).build();
        assertThat(solver.solveAt(Problem.of(valves, new double[size]), 0, 3)
                        .statistics()
                        .newtonFailures())
                .isLessThan(3000);
    }

    /**
     * Checks that GMRES is not misled by a term max(0, yᵢ) in f when yᵢ is tiny. The problem consists of many
     * independent copies of Robertson's problem with such terms, and one unknown that sums over all copies. The second
     * concentration is far below its tolerance, so the finite difference in a Jacobian-vector product can easily cross
     * the kink at zero.
     */
    @ParameterizedTest
    @EnumSource(names = {"AUTO", "MATRIX_FREE"})
    void aClampOnATinyAmountDoesNotMisleadGmres(LinearSolver kind) {
        int size = 2002;
        RightHandSide cells = (t, y, dy) -> {
            for (int i = 0; i < size - 1; i += 3) {
                double tiny = Math.max(0, y[i + 1]);
                dy[i] = 1e4 * tiny * y[i + 2] - 0.04 * Math.max(0, y[i]);
                dy[i + 2] = 3e7 * tiny * tiny;
                dy[i + 1] = -dy[i] - dy[i + 2];
                dy[size - 1] += 1e-10 * y[i + 2];
            }
        };
        double[] start =
                IntStream.range(0, size).mapToDouble(i -> i % 3 == 0 ? 1 : 0).toArray();
        Solver solver =
                Solver.builder().tolerances(1e-6, 1e-6).linearSolver(kind).build();
        Solution solution = solver.solveAt(Problem.of(cells, start), 0, 1e7);
        double expected =
                denseReference(TestProblem.named("rober").problem(), 1e7).endState()[0];
        assertThat(solution.endState()[0]).isCloseTo(expected, within(3e-6));
        assertThat(solution.statistics().linearSolver()).startsWith("matrix-free");
        assertThat(solution.statistics().steps()).isLessThan(600);
    }

    /**
     * A Jacobian with one dense row must not cost one evaluation of f per column. Unknown 0 relaxes quickly to the mean
     * of the others, and the others to unknown 0. In addition, all unknowns decay at rate 1.
     */
    @Test
    void oneDenseRowDoesNotCostAnEvaluationPerColumn() {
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

    /**
     * Solves y′ = mean(y) − 2y, whose Jacobian is dense, and checks the result, the selected linear solver and the
     * number of evaluations of f. The mean decays at rate 1, and the deviations from it at rate 2.
     */
    private static void assertMeanField(int size, String linearSolver, int maxEvaluations) {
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
        assertThat(solution.statistics().linearSolver()).startsWith(linearSolver);
        assertThat(solution.statistics().rhsEvaluations()).isLessThan(maxEvaluations);
    }

    @Test
    void aDenseJacobianUsesLuIfItFitsAndMatrixFreeOtherwise() {
        assertMeanField(300, "dense LU", 1000);
        assertMeanField(100_000, "matrix-free GMRES", 3500);
    }

    @Test
    void theLargeEntriesOfADenseJacobianServeAsPreconditioner() {
        TestProblem heat = TestProblem.named("heat-1d", 6000);
        // The added term makes the Jacobian dense, but vanishes on the exact solution, which is symmetric.
        RightHandSide coupled = (t, y, dy) -> {
            heat.problem().rightHandSide().evaluate(t, y, dy);
            double imbalance = 0;
            for (int i = 0; i < y.length; i++) {
                imbalance += (2 * i < y.length ? y[i] : -y[i]) / y.length;
            }
            for (int i = 0; i < y.length; i++) {
                dy[i] += imbalance;
            }
        };
        Solution solution = SOLVER.solveAt(Problem.of(coupled, heat.problem().initialState()), 0, 0.1);
        assertThat(solution.endState()).containsExactly(heat.reference().orElseThrow(), within(1e-5));
        assertThat(solution.statistics().linearSolver())
                .isEqualTo("matrix-free GMRES, preconditioned by band LU, 3 diagonals");
        assertThat(solution.statistics().rhsEvaluations()).isLessThan(3000);
    }

    @Test
    void aRhsThatThrowsOnPerturbedStatesStillRuns() {
        int size = 200;
        RightHandSide picky = (t, y, dy) -> {
            if (Math.abs(y[50] - y[51]) > 0.015) {
                throw new IllegalStateException("out of range");
            }
            Arrays.setAll(dy, i -> 2 - y[i]);
        };
        assertThat(SOLVER.solveAt(Problem.of(picky, filled(size, 1)), 0, 1).endState())
                .containsExactly(filled(size, 2 - Math.exp(-1)), within(1e-5));
    }
}
