package io.eigenstep.cli.plot;

import io.eigenstep.Tableau;
import java.awt.BasicStroke;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;

/**
 * Plots the regions of the complex hλ plane in which a formula and the BDF of the same order are unstable for the test
 * equation y′ = λy.
 */
public final class StabilityPlot {
    /**
     * Stability is tested on a grid of square cells that covers the plot, and this is the number of cells along the
     * real axis. Its ratio to {@link #ROWS} matches the aspect ratio of the chart's plot area, so that angles are not
     * distorted.
     */
    private static final int COLUMNS = 456;

    private static final int ROWS = 240;
    /** Horizontal distance between the lines that hatch an instability region, in grid cells. */
    private static final int HATCH_GAP = 6;
    /**
     * The plotted range is chosen by a coarse search for unstable values of hλ (step size times eigenvalue). The search
     * covers real and imaginary parts up to this magnitude. An instability region that comes within one search cell of
     * this imaginary part is treated as unbounded, and does not affect the plotted range.
     */
    private static final double SEARCH_EXTENT = 60;

    /**
     * The plotted range is chosen by searching a coarse grid for unstable values of hλ (step size times eigenvalue).
     * This is the number of cells of that grid between 0 and {@link #SEARCH_EXTENT}.
     */
    private static final int SURVEY_CELLS = 120;
    /** Ratio of the height of the plot to the height of the tallest bounded instability region. */
    private static final double MARGIN = 1.1;

    private StabilityPlot() {}

    public static void write(String name, Tableau formula, Path file) throws IOException {
        int order = formula.order();
        Tableau bdf = backwardDifferentiation(order);
        XYChart chart = Charts.titled("Stability of " + name + " at order " + order + ": unstable where hatched");
        chart.setXAxisTitle("real part of h lambda");
        chart.setYAxisTitle("imaginary part");
        Region.Window window = window(List.of(formula, bdf));
        XYStyler styler = chart.getStyler();
        styler.setLegendPosition(Styler.LegendPosition.InsideNW);
        styler.setPlotContentSize(1);
        styler.setXAxisMin(window.x(0));
        styler.setXAxisMax(window.x(COLUMNS));
        styler.setYAxisMin(window.y(0));
        styler.setYAxisMax(window.y(ROWS));
        thin(Charts.addLine(chart, "axis", new double[2], new double[] {window.y(0), window.y(ROWS)}, 0), Color.GRAY);
        draw(chart, "BDF" + order, bdf, window, 1);
        draw(chart, name, formula, window, 0);
        Charts.write(chart, file);
    }

    private static void draw(XYChart chart, String name, Tableau formula, Region.Window window, int number) {
        Region unstable = new Region((x, y) -> !formula.isStableAt(x, y), window);
        String angle = formula.isZeroStable()
                ? String.format(Locale.ROOT, "angle %.1f degrees", formula.stabilityAngle())
                : "not zero-stable";
        XYSeries hatching = add(chart, name + " hatching", unstable.hatching(HATCH_GAP, 1 - 2 * number), number);
        Color colour =
                add(chart, name + ", " + angle, unstable.border(), number).getLineColor();
        thin(hatching, new Color(paler(colour.getRed()), paler(colour.getGreen()), paler(colour.getBlue())));
    }

    private static int paler(int channel) {
        return (channel + 255) / 2;
    }

    private static XYSeries add(XYChart chart, String label, Region.Strokes strokes, int number) {
        return Charts.addLine(
                chart, label, strokes.x.build().toArray(), strokes.y.build().toArray(), number);
    }

    /** Styles an auxiliary series as a thin line without a legend entry. */
    private static void thin(XYSeries series, Color colour) {
        series.setLineColor(colour);
        series.setLineStyle(new BasicStroke(1));
        series.setShowInLegend(false);
    }

    /**
     * Returns a grid that contains every bounded instability region of the formulas. Such regions are about as tall as
     * they are wide, and the plot is wider than tall, so only their height is measured.
     */
    private static Region.Window window(List<Tableau> formulas) {
        double spacing = SEARCH_EXTENT / SURVEY_CELLS;
        double height = 1;
        for (Tableau formula : formulas) {
            double top = IntStream.rangeClosed(0, SURVEY_CELLS)
                    .filter(row -> IntStream.rangeClosed(-SURVEY_CELLS, SURVEY_CELLS)
                            .anyMatch(column -> !formula.isStableAt(column * spacing, row * spacing)))
                    .mapToDouble(row -> (row + 1) * spacing)
                    .max()
                    .orElse(0);
            height = top < SEARCH_EXTENT ? Math.max(height, top) : height;
        }
        double cell = 2 * MARGIN * height / ROWS;
        // The offset of half a cell keeps grid nodes off the imaginary axis. That axis is the stability boundary of a
        // symmetric formula such as the trapezoidal rule.
        return new Region.Window(-(0.375 * COLUMNS + 0.5) * cell, -MARGIN * height, cell, COLUMNS, ROWS);
    }

    /**
     * Returns the tableau of the BDF of the given order, Σₖ ∇ᵏyₙ₊₁/k = h fₙ₊₁, where ∇ is the backward difference and k
     * runs from 1 to the order. Orders above 6 are allowed, although they are not zero-stable.
     */
    private static Tableau backwardDifferentiation(int order) {
        double beta =
                1 / IntStream.rangeClosed(1, order).mapToDouble(k -> 1.0 / k).sum();
        double[] alpha = new double[order];
        double binomial = -1;
        for (int k = 1; k <= order; k++) {
            binomial *= -(order - k + 1.0) / k;
            alpha[order - k] = beta * binomial / k;
        }
        return Tableau.of(
                alpha, new double[] {1}, new double[] {beta}, new double[][] {{beta}}, new double[][] {alpha});
    }
}
