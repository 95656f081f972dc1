package io.eigenstep.problems;

import io.eigenstep.Problem;

/**
 * The test problem {@code swirl}: a vortex in the unit square carries a reacting Gaussian pulse. The equation y′ =
 * −v·∇y + 0.0005 Δy + 2 y(1 − y)(y − ¼), with no flux through the boundary, is discretized by finite volumes on N × N
 * cells. The advection uses central differences, so the Jacobian has eigenvalues near the imaginary axis. Cell (i, j)
 * is at index iN + j of the state.
 */
final class Swirl {
    private static final double DIFFUSIVITY = 5e-4;
    private static final double REACTION_RATE = 2;

    private Swirl() {}

    static Problem problem(int side) {
        NagumoSystem system = NagumoSystem.onGrid(side * side, 4);
        double[] start = new double[side * side];
        for (int i = 0; i < side; i++) {
            for (int j = 0; j < side; j++) {
                int cell = i * side + j;
                double dx = (i + 0.5) / side - 0.5;
                double dy = (j + 0.5) / side - 0.75;
                start[cell] = Math.exp(-60 * (dx * dx + dy * dy));
                double corner = streamFunction(i + 1, j + 1, side);
                if (i + 1 < side) {
                    addFace(system, cell, cell + side, corner - streamFunction(i + 1, j, side), side);
                }
                if (j + 1 < side) {
                    addFace(system, cell, cell + 1, streamFunction(i, j + 1, side) - corner, side);
                }
            }
        }
        return system.problem(REACTION_RATE, start);
    }

    /** Returns the stream function of the vortex at the cell corner (i/side, j/side). */
    private static double streamFunction(int i, int j, int side) {
        return Math.sin(Math.PI * i / side) * Math.sin(Math.PI * j / side) / Math.PI;
    }

    /**
     * Adds the advection and diffusion through the face between two cells. The advection has no diagonal terms, because
     * the flows through the faces of each cell sum to zero.
     *
     * @param flow the volume flow rate through the face, from cell {@code from} to cell {@code to}
     */
    private static void addFace(NagumoSystem system, int from, int to, double flow, int side) {
        double cellsPerArea = (double) side * side;
        system.add(to, from, cellsPerArea * flow / 2);
        system.add(from, to, -cellsPerArea * flow / 2);
        system.addDiffusion(from, to, cellsPerArea * DIFFUSIVITY);
        system.addDiffusion(to, from, cellsPerArea * DIFFUSIVITY);
    }
}
