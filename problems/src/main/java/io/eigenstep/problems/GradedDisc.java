package io.eigenstep.problems;

import io.eigenstep.Problem;
import java.util.Arrays;

/**
 * The test problem {@code graded}: a reaction front crosses the unit disc. The equation y′ = 0.02 Δy + 30 y(1 − y)(y −
 * ¼), with no flux through the boundary, is discretized by linear finite elements with lumped masses. The nodes lie on
 * a golden-angle spiral, and their Delaunay triangles shrink a hundredfold towards the centre. The nodes are numbered
 * pseudo-randomly, so that the Jacobian has no band structure.
 */
final class GradedDisc {
    private static final double DIFFUSIVITY = 0.02;
    private static final double REACTION_RATE = 30;

    /**
     * The radius within which the mesh is nearly uniform. Further out, the node spacing is proportional to the radius.
     */
    private static final double CORE_RADIUS = 0.01;

    private final double[] x;
    private final double[] y;
    /** The node indices of the triangles, three consecutive entries for each triangle. */
    private final int[] corners;

    GradedDisc(int nodes) {
        x = new double[nodes];
        y = new double[nodes];
        int[] alongSpiral = Triangulation.sortedIndices(nodes, k -> (int) (7919L * k * k % 1_000_003));
        double growth = Math.log1p(1 / (CORE_RADIUS * CORE_RADIUS));
        for (int node = 0; node < nodes; node++) {
            int k = alongSpiral[node];
            double radius = CORE_RADIUS * Math.sqrt(Math.expm1((k + 0.5) / nodes * growth));
            double angle = k * Math.PI * (3 - Math.sqrt(5));
            x[node] = radius * Math.cos(angle);
            y[node] = radius * Math.sin(angle);
        }
        corners = Triangulation.delaunay(x, y);
    }

    Problem problem() {
        // A node has as many neighbours as triangles, and one more if it is on the boundary.
        int[] maxNeighbours = new int[x.length];
        Arrays.fill(maxNeighbours, 1);
        for (int node : corners) {
            maxNeighbours[node]++;
        }
        NagumoSystem system = new NagumoSystem(maxNeighbours);
        double[] masses = masses();
        for (int k = 0; k < corners.length; k++) {
            int first = k - k % 3;
            int a = corners[k];
            int b = corners[first + (k + 1) % 3];
            int c = corners[first + (k + 2) % 3];
            // The triangle contributes half the cotangent of its angle at a to the conductance of the opposite edge.
            double dot = (x[b] - x[a]) * (x[c] - x[a]) + (y[b] - y[a]) * (y[c] - y[a]);
            double conductance = DIFFUSIVITY * dot / (4 * area(first));
            system.addDiffusion(b, c, conductance / masses[b]);
            system.addDiffusion(c, b, conductance / masses[c]);
        }
        double[] start = new double[x.length];
        Arrays.setAll(start, node -> 1 / (1 + Math.exp(25 * (x[node] + 0.5))));
        return system.problem(REACTION_RATE, start);
    }

    /** Returns the lumped mass of each node, which is a third of the area of the triangles that meet there. */
    double[] masses() {
        double[] masses = new double[x.length];
        for (int k = 0; k < corners.length; k++) {
            masses[corners[k]] += area(k - k % 3) / 3;
        }
        return masses;
    }

    /** Returns the area of the triangle whose nodes begin at index {@code first} of {@link #corners}. */
    private double area(int first) {
        int a = corners[first];
        int b = corners[first + 1];
        int c = corners[first + 2];
        return Math.abs((x[b] - x[a]) * (y[c] - y[a]) - (y[b] - y[a]) * (x[c] - x[a])) / 2;
    }
}
