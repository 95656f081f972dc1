package io.eigenstep.problems;

import io.eigenstep.Problem;
import io.eigenstep.SparsityPattern;

/**
 * The test problems {@code brusselator-2d} and {@code stiff-brusselator}: the Brusselator reaction-diffusion system for
 * two species u and v, with a localized source, on a periodic N × N grid over the unit square. For grid point (i, j), u
 * is at index 2(jN + i) of the state and v at the next index. With the coordinates x and y and the five-point Laplacian
 * Δ,
 *
 * <pre>
 * u′ = 1 + u²v − 4.4u + 5 exp(−100((x − 0.3)² + (y − 0.6)²)) + α Δu
 * v′ = 3.4u − u²v + α Δv</pre>
 *
 * <p>The diffusivity α is 0.1 in {@code brusselator-2d} and 10 in {@code stiff-brusselator}.
 */
final class Brusselator {
    /**
     * Number of Jacobian entries per grid cell: the 2 × 2 reaction block, followed by four neighbour entries for each
     * of the two species.
     */
    private static final int ENTRIES_PER_CELL = 12;

    private final int cells;
    private final double diffusion;
    private final double[] source;

    /**
     * For each grid cell, four consecutive entries that hold the state index of the first species in each neighbouring
     * cell. The second species is at the next state index.
     */
    private final int[] neighbours;

    private final double[] start;

    private Brusselator(int side, double diffusivity) {
        cells = side * side;
        diffusion = diffusivity * cells;
        source = new double[cells];
        neighbours = new int[4 * cells];
        start = new double[2 * cells];
        for (int j = 0; j < side; j++) {
            for (int i = 0; i < side; i++) {
                int cell = j * side + i;
                double x = (double) i / side;
                double y = (double) j / side;
                source[cell] = 5 * Math.exp(-100 * ((x - 0.3) * (x - 0.3) + (y - 0.6) * (y - 0.6)));
                start[2 * cell] = 22 * y * Math.pow(1 - y, 1.5);
                start[2 * cell + 1] = 27 * x * Math.pow(1 - x, 1.5);
                neighbours[4 * cell] = 2 * (j * side + (i + side - 1) % side);
                neighbours[4 * cell + 1] = 2 * (j * side + (i + 1) % side);
                neighbours[4 * cell + 2] = 2 * ((j + side - 1) % side * side + i);
                neighbours[4 * cell + 3] = 2 * ((j + 1) % side * side + i);
            }
        }
    }

    static Problem problem(int side, double diffusivity) {
        Brusselator model = new Brusselator(side, diffusivity);
        return Problem.of((t, y, f) -> model.rightHandSide(y, f), model.start)
                .withSparseJacobian(model.pattern(), (t, y, values) -> model.jacobian(y, values));
    }

    private void rightHandSide(double[] y, double[] f) {
        for (int cell = 0; cell < cells; cell++) {
            double u = y[2 * cell];
            double v = y[2 * cell + 1];
            f[2 * cell] = 1 + u * u * v - 4.4 * u + source[cell] + diffusion * (neighbourSum(y, cell, 0) - 4 * u);
            f[2 * cell + 1] = 3.4 * u - u * u * v + diffusion * (neighbourSum(y, cell, 1) - 4 * v);
        }
    }

    /** Returns the sum of one species (0 or 1) over the four neighbours of a grid cell. */
    private double neighbourSum(double[] y, int cell, int species) {
        return y[neighbours[4 * cell] + species]
                + y[neighbours[4 * cell + 1] + species]
                + y[neighbours[4 * cell + 2] + species]
                + y[neighbours[4 * cell + 3] + species];
    }

    private SparsityPattern pattern() {
        int[] rows = new int[ENTRIES_PER_CELL * cells];
        int[] columns = new int[rows.length];
        for (int cell = 0, k = 0; cell < cells; cell++) {
            for (int entry = 0; entry < 4; entry++, k++) {
                rows[k] = 2 * cell + entry / 2;
                columns[k] = 2 * cell + entry % 2;
            }
            for (int entry = 0; entry < 8; entry++, k++) {
                rows[k] = 2 * cell + entry % 2;
                columns[k] = neighbours[4 * cell + entry / 2] + entry % 2;
            }
        }
        return SparsityPattern.of(2 * cells, rows, columns);
    }

    private void jacobian(double[] y, double[] values) {
        for (int cell = 0, k = 0; cell < cells; cell++, k += ENTRIES_PER_CELL) {
            double u = y[2 * cell];
            double v = y[2 * cell + 1];
            values[k] = 2 * u * v - 4.4 - 4 * diffusion;
            values[k + 1] = u * u;
            values[k + 2] = 3.4 - 2 * u * v;
            values[k + 3] = -u * u - 4 * diffusion;
            for (int entry = 4; entry < ENTRIES_PER_CELL; entry++) {
                values[k + entry] = diffusion;
            }
        }
    }
}
