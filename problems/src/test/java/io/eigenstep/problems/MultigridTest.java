package io.eigenstep.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.eigenstep.LinearSolver;
import io.eigenstep.Method;
import io.eigenstep.Problem;
import io.eigenstep.Solution;
import io.eigenstep.Solver;
import io.eigenstep.SparsityPattern;
import io.eigenstep.Statistics;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tests complete runs with multigrid: mass matrices, linear invariants, and problems on which multigrid is poor. */
class MultigridTest {
    private static final int SIDE = 24;
    private static final int CELLS = SIDE * SIDE;

    /** The eigenvalue of {@link #laplacian} for the mode {@link #cosine}. */
    private static final double EIGENVALUE = -4 * CELLS * Math.pow(Math.sin(Math.PI / (2 * SIDE)), 2);

    private static Solver.Builder multigrid() {
        return Solver.builder().tolerances(1e-6, 1e-6).linearSolver(LinearSolver.MULTIGRID);
    }

    /** Returns the Laplacian, with closed boundaries, of the field that starts at the given offset of y. */
    private static double laplacian(double[] y, int offset, int cell) {
        int at = offset + cell;
        double across = (cell % SIDE > 0 ? y[at - 1] - y[at] : 0) + (cell % SIDE < SIDE - 1 ? y[at + 1] - y[at] : 0);
        double along = (cell >= SIDE ? y[at - SIDE] - y[at] : 0) + (cell < CELLS - SIDE ? y[at + SIDE] - y[at] : 0);
        return CELLS * (across + along);
    }

    private static double cosine(int cell) {
        return Math.cos(Math.PI * (cell % SIDE + 0.5) / SIDE);
    }

    private static void assertMultigridOnly(Statistics work, int iterationsPerNewtonIteration) {
        assertThat(work.linearSolver()).isEqualTo("multigrid");
        assertThat(work.linearIterations()).isLessThan(iterationsPerNewtonIteration * work.newtonIterations());
    }

    @ParameterizedTest
    @ValueSource(strings = {"mrk", "bdf", "li4", "radau5"})
    void solvesFiniteElementsWithTheirMassMatrixAndConservesHeat(String method) {
        // Bilinear elements on a periodic square. Each Fourier mode decays at a known rate, and the mean is conserved.
        double[] mass1d = {1 / 6.0, 4 / 6.0, 1 / 6.0};
        double[] stiffness1d = {CELLS, -2 * CELLS, CELLS};
        int[] rows = IntStream.range(0, 9 * CELLS).map(k -> k / 9).toArray();
        int[] columns = new int[rows.length];
        double[] mass = new double[rows.length];
        double[] stiffness = new double[rows.length];
        for (int k = 0; k < rows.length; k++) {
            int a = k % 3;
            int b = k / 3 % 3;
            columns[k] = (rows[k] + a - 1 + SIDE) % SIDE + (rows[k] / SIDE + b - 1 + SIDE) % SIDE * SIDE;
            mass[k] = mass1d[a] * mass1d[b];
            stiffness[k] = stiffness1d[a] * mass1d[b] + mass1d[a] * stiffness1d[b];
        }
        double angle = 2 * Math.PI / SIDE;
        double rate = 6 * CELLS * (1 - Math.cos(angle)) / (2 + Math.cos(angle));
        double[] start = IntStream.range(0, CELLS)
                .mapToDouble(i -> 1 + Math.cos(angle * i))
                .toArray();
        SparsityPattern pattern = SparsityPattern.of(CELLS, rows, columns);
        Problem problem = Problem.of(
                        (t, y, f) -> {
                            for (int k = 0; k < rows.length; k++) {
                                f[rows[k]] += stiffness[k] * y[columns[k]];
                            }
                        },
                        start)
                .withSparseJacobian(pattern, (t, y, values) -> System.arraycopy(stiffness, 0, values, 0, values.length))
                .withMassMatrix(pattern, mass);
        Solution solution = multigrid().method(Method.named(method)).build().solveAt(problem, 0, 0.1);
        double[] exact = Arrays.stream(start)
                .map(y -> 1 + (y - 1) * Math.exp(-0.1 * rate))
                .toArray();
        assertThat(solution.endState()).containsExactly(exact, within(2e-5));
        assertThat(Arrays.stream(solution.endState()).sum() / CELLS).isCloseTo(1, within(1e-13));
        assertMultigridOnly(solution.statistics(), 40);
    }

    @Test
    void solvesAParabolicEllipticSystemFromAnInconsistentStart() {
        // u′ = Δu − v and 0 = v − Δv − u, in which the algebraic equation has the opposite sign.
        double[] start = IntStream.range(0, 2 * CELLS)
                .mapToDouble(i -> i < CELLS ? cosine(i) : 5)
                .toArray();
        double[] mass = IntStream.range(0, 2 * CELLS)
                .mapToDouble(i -> i < CELLS ? 1 : 0)
                .toArray();
        Problem problem = Problem.of(
                        (t, y, f) -> {
                            for (int c = 0; c < CELLS; c++) {
                                f[c] = laplacian(y, 0, c) - y[CELLS + c];
                                f[CELLS + c] = y[CELLS + c] - laplacian(y, CELLS, c) - y[c];
                            }
                        },
                        start)
                .withDiagonalMassMatrix(mass);
        Solution solution = multigrid().build().solveAt(problem, 0, 0.2);
        double ratio = 1 / (1 - EIGENVALUE);
        double decay = Math.exp(0.2 * (EIGENVALUE - ratio));
        double[] exact = IntStream.range(0, 2 * CELLS)
                .mapToDouble(i -> decay * cosine(i) * (i < CELLS ? 1 : ratio))
                .toArray();
        assertThat(solution.endState()).containsExactly(exact, within(1e-5));
        assertMultigridOnly(solution.statistics(), 12);
    }

    @Test
    void conservesAMassThatStopsLeakingAtABreakpoint() {
        double[] start = new Random(1).doubles(CELLS).toArray();
        Problem problem = Problem.of(
                        (t, y, f) -> Arrays.setAll(
                                f, c -> laplacian(y, 0, c) + cosine(c) * Math.sin(9 * t) - (t < 1 ? y[c] : 0)),
                        start)
                .withStops(1);
        Solution solution = multigrid().tolerances(1e-3, 1e-3).build().solveAt(problem, 0, 1, 3);
        double atBreakpoint = Arrays.stream(solution.at(1)).sum();
        assertThat(atBreakpoint / Arrays.stream(start).sum()).isCloseTo(Math.exp(-1), within(5e-3));
        assertThat(Arrays.stream(solution.endState()).sum() / atBreakpoint).isCloseTo(1, within(1e-8));
        assertMultigridOnly(solution.statistics(), 10);
    }

    /** With long steps, the stiff waves make the blocks indefinite in effect, and nothing can be coarsened. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 1e4})
    void followsWavesThatItCannotSmooth(double squaredSpeed) {
        // u″ = c²Δu + s, with the source s chosen so that u = cos(t) times a cosine mode.
        double[] start = IntStream.range(0, 2 * CELLS)
                .mapToDouble(i -> i < CELLS ? cosine(i) : 0)
                .toArray();
        Problem problem = Problem.of(
                (t, y, f) -> {
                    double source = -(1 + squaredSpeed * EIGENVALUE) * Math.cos(t);
                    for (int c = 0; c < CELLS; c++) {
                        f[c] = y[CELLS + c];
                        f[CELLS + c] = squaredSpeed * laplacian(y, 0, c) + source * cosine(c);
                    }
                },
                start);
        Solution solution = multigrid().method(Method.radau5()).build().solveAt(problem, 0, 2);
        double[] exact = IntStream.range(0, CELLS)
                .mapToDouble(c -> Math.cos(2) * cosine(c))
                .toArray();
        assertThat(Arrays.copyOf(solution.endState(), CELLS)).containsExactly(exact, within(1e-5));
        assertThat(solution.statistics().steps()).isLessThan(150);
    }

    @Test
    void solvesAStiffRandomNetworkAndConservesItsMass() {
        Random random = new Random(1);
        int[] products = random.ints(900, 0, 300).toArray();
        double[] rates =
                random.doubles(products.length, 0, 7).map(e -> Math.pow(10, e)).toArray();
        Problem problem = Problem.of(
                (t, y, f) -> {
                    for (int k = 0; k < products.length; k++) {
                        double flux = rates[k] * y[k / 3];
                        f[k / 3] -= flux;
                        f[products[k]] += flux;
                    }
                },
                random.doubles(300).toArray());
        Solution solution = multigrid().build().solveAt(problem, 0, 1);
        Solution direct = multigrid().linearSolver(LinearSolver.DENSE).build().solveAt(problem, 0, 1);
        assertThat(solution.endState()).containsExactly(direct.endState(), within(1e-4));
        assertThat(Arrays.stream(solution.endState()).sum())
                .isCloseTo(Arrays.stream(problem.initialState()).sum(), within(1e-6));
        assertThat((double) solution.statistics().steps())
                .isLessThan(1.5 * direct.statistics().steps());
    }

    @Test
    void leavesAGrowingTraceSpeciesToADirectSolver() {
        // A signal u enters at one wall and decays within a few cells. Its tail seeds the immobile species v.
        Problem problem = Problem.of(
                (t, y, f) -> {
                    for (int c = 0; c < CELLS; c++) {
                        f[c] = laplacian(y, 0, c) + 2500 * ((c % SIDE == 0 ? 1 : 0) - y[c]);
                        f[CELLS + c] = y[CELLS + c] * (1 - y[CELLS + c]) + y[c];
                    }
                },
                new double[2 * CELLS]);
        Solution solution = multigrid().build().solveAt(problem, 0, 35);
        Solution direct = multigrid().linearSolver(LinearSolver.BAND).build().solveAt(problem, 0, 35);
        assertThat(solution.endState()).containsExactly(direct.endState(), within(1e-4));
        assertThat(solution.statistics().linearSolver()).endsWith("after multigrid");
    }

    @Test
    void followsAMovingFrontOfStiffReaction() {
        TestProblem known = TestProblem.named("medakzo");
        Solution solution = multigrid().build().solveAt(known.problem(), 0, known.endTime());
        assertThat(known.correctDigits(solution.endState(), 1e-6, 1e-6).orElseThrow())
                .isGreaterThan(4.5);
        assertMultigridOnly(solution.statistics(), 14);
    }

    @Test
    void automaticSelectionKeepsMultigridOnAnUnstructuredMesh() {
        Problem problem = TestProblem.named("graded", 3000).problem();
        Solution solution = multigrid().linearSolver(LinearSolver.AUTO).build().solveAt(problem, 0, 0.5);
        Solution direct = multigrid().linearSolver(LinearSolver.SPARSE).build().solveAt(problem, 0, 0.5);
        assertThat(solution.endState()).containsExactly(direct.endState(), within(2e-5));
        assertMultigridOnly(solution.statistics(), 7);
    }
}
