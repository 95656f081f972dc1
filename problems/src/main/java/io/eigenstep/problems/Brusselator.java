package io.eigenstep.problems;

import io.eigenstep.Problem;
import io.eigenstep.RangedRightHandSide;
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
final class Brusselator implements RangedRightHandSide {
    /**
     * Number of Jacobian entries per grid cell: the 2 × 2 reaction block, followed by four neighbour entries for each
     * of the two species.
     */
    private static final int ENTRIES_PER_CELL = 12;

    private final int side;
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
        this.side = side;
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
        return Problem.of(model, model.start)
                .withSparseJacobian(model.pattern(), (t, y, values) -> model.jacobian(y, values));
    }

    @Override
    public void evaluate(double t, double[] y, double[] f, int from, int to) {
        if (from == to) {
            return;
        }
        // A range with an odd bound holds only one of the two species of the cell at that end.
        if (from % 2 == 1) {
            f[from] = rateOfV(y[from - 1], y[from], neighbourSum(y, from / 2, 1));
        }
        if (to % 2 == 1) {
            f[to - 1] = rateOfU(y[to - 1], y[to], neighbourSum(y, to / 2, 0), source[to / 2]);
        }
        int cell = (from + 1) / 2;
        while (cell < to / 2) {
            int column = cell % side;
            int count = column == 0 || column == side - 1 ? 1 : side - 1 - column;
            int end = Math.min(cell + count, to / 2);
            evaluateCells(y, f, cell, end);
            cell = end;
        }
    }

    /**
     * Computes both components of f for the grid cells first ≤ cell &lt; end. All these cells must have their
     * neighbours at the same index offsets, as do the interior cells of one grid row.
     */
    private void evaluateCells(double[] y, double[] f, int first, int end) {
        int left = neighbours[4 * first] - 2 * first;
        int right = neighbours[4 * first + 1] - 2 * first;
        int below = neighbours[4 * first + 2] - 2 * first;
        int above = neighbours[4 * first + 3] - 2 * first;
        for (int i = 2 * first; i < 2 * end; i += 2) {
            double u = y[i];
            double v = y[i + 1];
            double aroundU = y[i + left] + y[i + right] + y[i + below] + y[i + above];
            double aroundV = y[i + left + 1] + y[i + right + 1] + y[i + below + 1] + y[i + above + 1];
            f[i] = rateOfU(u, v, aroundU, source[i >> 1]);
            f[i + 1] = rateOfV(u, v, aroundV);
        }
    }

    /** Returns u′ in a grid cell, given the sum of u over its four neighbours and the value of the source term. */
    private double rateOfU(double u, double v, double around, double supply) {
        return 1 + u * u * v - 4.4 * u + supply + diffusion * (around - 4 * u);
    }

    /** Returns v′ in a grid cell, given the sum of v over its four neighbours. */
    private double rateOfV(double u, double v, double around) {
        return 3.4 * u - u * u * v + diffusion * (around - 4 * v);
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
