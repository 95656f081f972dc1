package io.eigenstep.problems;

import io.eigenstep.Problem;

/**
 * The test problem {@code cube}: a reaction front crosses the unit cube, whose inclusions conduct a thousand times
 * better than the rest. The equation y′ = ∇·(D∇y) + 40 y(1 − y)(y − ¼), with no flux through the boundary, is
 * discretized by finite volumes on N × N × N cells. Cell (i, j, k) is at index (iN + j)N + k of the state.
 */
final class Cube {
    private static final double MEDIUM_DIFFUSIVITY = 0.03;
    private static final double INCLUSION_DIFFUSIVITY = 30;
    private static final double REACTION_RATE = 40;

    private Cube() {}

    static Problem problem(int side) {
        int cells = side * side * side;
        double[] diffusivities = new double[cells];
        double[] start = new double[cells];
        for (int cell = 0; cell < cells; cell++) {
            int i = cell / (side * side);
            int j = cell / side % side;
            double x = (i + 0.5) / side;
            double y = (j + 0.5) / side;
            double z = (cell % side + 0.5) / side;
            diffusivities[cell] = isInInclusion(x, y, z) ? INCLUSION_DIFFUSIVITY : MEDIUM_DIFFUSIVITY;
            start[cell] = 1 / (1 + Math.exp(25 * (Math.sqrt(x * x + y * y + z * z) - 0.6)));
        }
        NagumoSystem system = NagumoSystem.onGrid(cells, 6);
        int[] strides = {side * side, side, 1};
        for (int cell = 0; cell < cells; cell++) {
            for (int stride : strides) {
                if (cell / stride % side < side - 1) {
                    // The diffusivity on a face is the harmonic mean of the diffusivities in its two cells.
                    double conductance =
                            2.0 * side * side / (1 / diffusivities[cell] + 1 / diffusivities[cell + stride]);
                    system.addDiffusion(cell, cell + stride, conductance);
                    system.addDiffusion(cell + stride, cell, conductance);
                }
            }
        }
        return system.problem(REACTION_RATE, start);
    }

    private static boolean isInInclusion(double x, double y, double z) {
        return Math.sin(3 * Math.PI * x + 0.3) * Math.sin(3 * Math.PI * y + 1.1) * Math.sin(3 * Math.PI * z + 2) > 0.3;
    }
}
