package io.eigenstep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Tests the sparse LU on a saddle-point DAE of index 2: periodic Stokes flow on a staggered grid. The initial
 * Taylor-Green vortex is an eigenvector of the discrete Laplacian, so it decays at a known rate.
 */
class StokesFlowTest {
    private static final int SIDE = 10;
    private static final int CELLS = SIDE * SIDE;
    private static final int SIZE = 3 * CELLS;
    private static final double H = 2 * Math.PI / SIDE;
    private static final double VISCOSITY = 0.1;

    /** Returns the problem with equation i listed at index {@code stride} · i, modulo the number of equations. */
    private static Problem stokes(int stride) {
        int[] rows = IntStream.range(0, SIZE).map(i -> stride * i % SIZE).toArray();
        double[] start = new double[SIZE];
        for (int c = 0; c < CELLS; c++) {
            int i = c / SIDE;
            int j = c % SIDE;
            start[c] = Math.sin(i * H) * Math.cos((j + 0.5) * H);
            start[CELLS + c] = -Math.cos((i + 0.5) * H) * Math.sin(j * H);
        }
        double[] ones = new double[2 * CELLS];
        Arrays.fill(ones, 1);
        SparsityPattern massPattern = SparsityPattern.of(
                SIZE,
                Arrays.copyOf(rows, ones.length),
                IntStream.range(0, ones.length).toArray());
        return Problem.of((t, y, f) -> evaluate(y, rows, f), start)
                .withMassMatrix(massPattern, ones)
                .withIndexTwo(IntStream.range(2 * CELLS, SIZE).toArray());
    }

    private static void evaluate(double[] y, int[] rows, double[] f) {
        int pressure = 2 * CELLS;
        for (int c = 0; c < CELLS; c++) {
            int east = (c + SIDE) % CELLS;
            int west = (c + CELLS - SIDE) % CELLS;
            int north = c / SIDE * SIDE + (c + 1) % SIDE;
            int south = c / SIDE * SIDE + (c + SIDE - 1) % SIDE;
            for (int at = 0; at <= CELLS; at += CELLS) {
                double laplacian = y[at + east] + y[at + west] + y[at + north] + y[at + south] - 4 * y[at + c];
                double gradient = y[pressure + c] - y[pressure + (at == 0 ? west : south)];
                f[rows[at + c]] = VISCOSITY * laplacian / (H * H) - gradient / H;
            }
            f[rows[pressure + c]] = c == 0 ? y[pressure] : (y[east] - y[c] + y[CELLS + north] - y[CELLS + c]) / H;
        }
    }

    @ParameterizedTest
    @CsvSource({"mrk, 1", "bdf, 1", "radau5, 1", "mrk, 77", "bdf, 77", "radau5, 77"})
    void theVortexDecaysAtItsExactRateInAnyOrderOfTheEquations(String method, int stride) {
        Problem problem = stokes(stride);
        Solution run = Solver.builder()
                .method(Method.named(method))
                .linearSolver(LinearSolver.SPARSE)
                .build()
                .solveAt(problem, 0, 1);
        double decay = Math.exp(-8 * VISCOSITY * Math.pow(Math.sin(H / 2) / H, 2));
        double[] exact =
                Arrays.stream(problem.initialState()).map(y -> decay * y).toArray();
        assertThat(run.endState()).containsExactly(exact, within(1e-5));
        assertThat(run.statistics().steps()).isLessThan(60);
        long entries = Long.parseLong(run.statistics().linearSolver().replaceAll("\\D", ""));
        assertThat(entries).isLessThan(SIZE * SIZE / 4);
    }
}
