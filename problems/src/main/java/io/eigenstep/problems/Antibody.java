package io.eigenstep.problems;

import io.eigenstep.Problem;
import io.eigenstep.SparsityPattern;

/**
 * The test problem {@code medakzo}: an antibody u diffuses into tissue v and reacts with it, discretized in one space
 * dimension. The state is interleaved as (u₁, v₁, u₂, v₂, …).
 */
final class Antibody {
    private static final int POINTS = 200;
    private static final double RATE = 100;
    /**
     * Time at which the boundary value of the antibody concentration drops from 2 to 0. It is declared as a breakpoint.
     */
    private static final double SUPPLY_ENDS = 5;

    private static final int ENTRIES_PER_POINT = 6;

    /**
     * Weight of the left neighbour in the finite-difference stencil for the transport of the antibody, at each grid
     * point. It is zero at the last point.
     */
    private final double[] left = new double[POINTS];

    /**
     * Weight of the right neighbour in the finite-difference stencil for the transport of the antibody, at each grid
     * point. It is zero at the last point.
     */
    private final double[] right = new double[POINTS];

    private Antibody() {
        for (int j = 0; j < POINTS; j++) {
            double depth = (j + 1.0) / POINTS - 1;
            double drift = Math.pow(depth, 3) / 8 * POINTS / 2;
            double diffusion = Math.pow(depth, 4) / 16 * POINTS * POINTS;
            left[j] = diffusion - drift;
            right[j] = diffusion + drift;
        }
    }

    static Problem problem() {
        double[] start = new double[2 * POINTS];
        int[] rows = new int[ENTRIES_PER_POINT * POINTS];
        int[] columns = new int[rows.length];
        for (int j = 0; j < POINTS; j++) {
            int u = 2 * j;
            int v = u + 1;
            start[v] = 1;
            int[] pointColumns = {Math.max(u - 2, 0), Math.min(u + 2, 2 * POINTS - 2), u, v, u, v};
            System.arraycopy(new int[] {u, u, u, u, v, v}, 0, rows, ENTRIES_PER_POINT * j, ENTRIES_PER_POINT);
            System.arraycopy(pointColumns, 0, columns, ENTRIES_PER_POINT * j, ENTRIES_PER_POINT);
        }
        Antibody model = new Antibody();
        return Problem.of(model::rightHandSide, start)
                .withSparseJacobian(
                        SparsityPattern.of(start.length, rows, columns), (t, y, values) -> model.jacobian(y, values))
                .withStops(SUPPLY_ENDS);
    }

    private void rightHandSide(double t, double[] y, double[] f) {
        double supply = t <= SUPPLY_ENDS ? 2 : 0;
        for (int j = 0; j < POINTS; j++) {
            double u = y[2 * j];
            double before = j == 0 ? supply : y[2 * j - 2];
            double after = j == POINTS - 1 ? u : y[2 * j + 2];
            double reaction = RATE * u * y[2 * j + 1];
            f[2 * j] = left[j] * (before - u) + right[j] * (after - u) - reaction;
            f[2 * j + 1] = -reaction;
        }
    }

    private void jacobian(double[] y, double[] values) {
        for (int j = 0, k = 0; j < POINTS; j++, k += ENTRIES_PER_POINT) {
            double byU = -RATE * y[2 * j + 1];
            double byV = -RATE * y[2 * j];
            values[k] = j == 0 ? 0 : left[j];
            values[k + 1] = right[j];
            values[k + 2] = byU - left[j] - right[j];
            values[k + 3] = byV;
            values[k + 4] = byU;
            values[k + 5] = byV;
        }
    }
}
