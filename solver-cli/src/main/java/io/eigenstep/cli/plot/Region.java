package io.eigenstep.cli.plot;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Converts a region of the plane, given by a membership test, into line segments for a chart (border and hatching). The
 * test is evaluated on a square grid, and the border is located by bisection between neighbouring nodes with different
 * results.
 */
final class Region {
    /**
     * Number of bisection steps that locate the region's border between a grid node inside the region and a
     * neighbouring node outside it.
     */
    private static final int BISECTIONS = 8;

    private final Membership membership;
    private final Window window;
    private final boolean[][] inside;

    /** A test of whether the point (x, y) belongs to the region. */
    @FunctionalInterface
    interface Membership {
        boolean contains(double x, double y);
    }

    /**
     * A rectangular grid of square cells.
     *
     * @param left the x coordinate of the lower left corner
     * @param bottom the y coordinate of the lower left corner
     * @param spacing the side length of a cell
     * @param columns the number of cells in the x direction
     * @param rows the number of cells in the y direction
     */
    record Window(double left, double bottom, double spacing, int columns, int rows) {
        double x(double column) {
            return left + column * spacing;
        }

        double y(double row) {
            return bottom + row * spacing;
        }
    }

    /** Line segments stored as one polyline, in which a point with y = NaN separates consecutive segments. */
    static final class Strokes {
        final DoubleStream.Builder x = DoubleStream.builder();
        final DoubleStream.Builder y = DoubleStream.builder();

        private void add(double[] from, double[] to) {
            x.add(from[0]).add(to[0]).add(to[0]);
            y.add(from[1]).add(to[1]).add(Double.NaN);
        }
    }

    Region(Membership membership, Window window) {
        this.membership = membership;
        this.window = window;
        this.inside = new boolean[window.columns + 1][window.rows + 1];
        for (int i = 0; i <= window.columns; i++) {
            for (int j = 0; j <= window.rows; j++) {
                inside[i][j] = membership.contains(window.x(i), window.y(j));
            }
        }
    }

    /** Returns the border of the region as line segments, computed by marching squares. */
    Strokes border() {
        Strokes strokes = new Strokes();
        for (int i = 0; i < window.columns; i++) {
            for (int j = 0; j < window.rows; j++) {
                int[][] corners = {{i, j}, {i + 1, j}, {i + 1, j + 1}, {i, j + 1}, {i, j}};
                List<double[]> crossings = new ArrayList<>();
                for (int side = 0; side < 4; side++) {
                    if (isInside(corners[side]) != isInside(corners[side + 1])) {
                        crossings.add(crossing(corners[side], corners[side + 1]));
                    }
                }
                for (int k = 0; k < crossings.size(); k += 2) {
                    strokes.add(crossings.get(k), crossings.get(k + 1));
                }
            }
        }
        return strokes;
    }

    /**
     * Returns diagonal hatching lines that fill the region.
     *
     * @param gap the horizontal distance between lines, in grid cells
     * @param slope +1 for rising lines, −1 for falling lines
     */
    Strokes hatching(int gap, int slope) {
        Strokes strokes = new Strokes();
        for (int offset = -window.rows; offset < window.columns; offset += gap) {
            int first = Math.max(0, -offset);
            int last = Math.min(window.rows, window.columns - offset);
            int[] previous = {offset + first, slope > 0 ? first : window.rows - first};
            double[] entry = point(previous);
            for (int k = first; k < last; k++) {
                int[] next = {previous[0] + 1, previous[1] + slope};
                if (isInside(previous) && !isInside(next)) {
                    strokes.add(entry, crossing(previous, next));
                } else if (!isInside(previous) && isInside(next)) {
                    entry = crossing(previous, next);
                }
                previous = next;
            }
            if (isInside(previous)) {
                strokes.add(entry, point(previous));
            }
        }
        return strokes;
    }

    private boolean isInside(int[] node) {
        return inside[node[0]][node[1]];
    }

    private double[] point(int[] node) {
        return between(node, node, 0);
    }

    /** Locates the border by bisection between two grid nodes, of which exactly one is inside the region. */
    private double[] crossing(int[] from, int[] to) {
        double fraction = 0.5;
        for (int halving = 2; halving < BISECTIONS + 2; halving++) {
            double[] point = between(from, to, fraction);
            fraction += Math.scalb(membership.contains(point[0], point[1]) == isInside(from) ? 1.0 : -1.0, -halving);
        }
        return between(from, to, fraction);
    }

    private double[] between(int[] from, int[] to, double fraction) {
        return new double[] {
            window.x(from[0] + fraction * (to[0] - from[0])), window.y(from[1] + fraction * (to[1] - from[1]))
        };
    }
}
