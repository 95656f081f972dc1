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

/** Draws where a formula and BDF of the same order are unstable, in the plane of hλ. */
public final class StabilityPlot {
    /** The cells of the picture. They are in the proportion of the chart's plot area, so that angles look right. */
    private static final int COLUMNS = 456;

    private static final int ROWS = 240;
    private static final int HATCH_GAP = 6;
    /** A formula that is unstable this far out is taken to be so for ever, and does not set the picture's size. */
    private static final double FAR = 60;

    private static final int SURVEY_CELLS = 120;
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

    private static void thin(XYSeries series, Color colour) {
        series.setLineColor(colour);
        series.setLineStyle(new BasicStroke(1));
        series.setShowInLegend(false);
    }

    /** Holds every bounded unstable region. These are as high as they are wide, so it is the height that counts. */
    private static Region.Window window(List<Tableau> formulas) {
        double spacing = FAR / SURVEY_CELLS;
        double height = 1;
        for (Tableau formula : formulas) {
            double top = IntStream.rangeClosed(0, SURVEY_CELLS)
                    .filter(row -> IntStream.rangeClosed(-SURVEY_CELLS, SURVEY_CELLS)
                            .anyMatch(column -> !formula.isStableAt(column * spacing, row * spacing)))
                    .mapToDouble(row -> (row + 1) * spacing)
                    .max()
                    .orElse(0);
            height = top < FAR ? Math.max(height, top) : height;
        }
        double cell = 2 * MARGIN * height / ROWS;
        // Half a cell keeps the grid off the imaginary axis, which is the border of a symmetric formula.
        return new Region.Window(-(0.375 * COLUMNS + 0.5) * cell, -MARGIN * height, cell, COLUMNS, ROWS);
    }

    /** Σₖ ∇ᵏyₙ₊₁/k = h fₙ₊₁, also at the orders that are of no use. */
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
