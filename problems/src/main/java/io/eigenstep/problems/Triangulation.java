package io.eigenstep.problems;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.shape.fractal.HilbertCode;
import org.locationtech.jts.triangulate.IncrementalDelaunayTriangulator;
import org.locationtech.jts.triangulate.quadedge.QuadEdge;
import org.locationtech.jts.triangulate.quadedge.QuadEdgeSubdivision;
import org.locationtech.jts.triangulate.quadedge.Vertex;

/** Computes Delaunay triangulations in the plane, with the JTS Topology Suite. */
final class Triangulation {
    /**
     * The number of bits per coordinate in the Hilbert curve along which the points are inserted. It is the most for
     * which a position on the curve is a non-negative int.
     */
    private static final int HILBERT_LEVEL = 15;

    private Triangulation() {}

    /**
     * Triangulates distinct points (x[i], y[i]) in the square [−1, 1]².
     *
     * @return the point indices of the triangles, three consecutive entries for each triangle
     */
    static int[] delaunay(double[] x, double[] y) {
        QuadEdgeSubdivision mesh = new QuadEdgeSubdivision(new Envelope(-1, 1, -1, 1), 0);
        IncrementalDelaunayTriangulator triangulator = new IncrementalDelaunayTriangulator(mesh);
        // JTS locates each point by walking from the previous one, and Hilbert order keeps these walks short.
        for (int i : sortedIndices(x.length, k -> HilbertCode.encode(HILBERT_LEVEL, cell(x[k]), cell(y[k])))) {
            // The triangulation ignores the third coordinate, so that coordinate can hold the index.
            triangulator.insertSite(new Vertex(x[i], y[i], i));
        }
        IntStream.Builder corners = IntStream.builder();
        mesh.visitTriangles(
                edges -> {
                    for (QuadEdge edge : edges) {
                        corners.add((int) edge.orig().getZ());
                    }
                },
                false);
        return corners.build().toArray();
    }

    /** Returns the cell of the Hilbert curve's grid that contains a coordinate in [−1, 1]. */
    private static int cell(double coordinate) {
        return (int) ((coordinate + 1) / 2 * HilbertCode.maxOrdinate(HILBERT_LEVEL));
    }

    /** Returns the indices 0 to count − 1 in ascending order of their keys. Indices with equal keys ascend. */
    static int[] sortedIndices(int count, IntUnaryOperator key) {
        long[] keyed = new long[count];
        Arrays.setAll(keyed, i -> ((long) key.applyAsInt(i) << Integer.SIZE) | i);
        Arrays.sort(keyed);
        return Arrays.stream(keyed).mapToInt(entry -> (int) entry).toArray();
    }
}
