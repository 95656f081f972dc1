package io.eigenstep.cli;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.knowm.xchart.ChartEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** Draws a {@link Trace}. */
final class Plot {
    private static final int WIDTH = 1100;
    private static final int HEIGHT = 640;
    private static final int LONGEST_LABEL = 44;

    /** Tableau's ten colours. The lines after the tenth are dashed. */
    private static final int[] COLOURS = {
        0x1f77b4, 0xff7f0e, 0x2ca02c, 0xd62728, 0x9467bd, 0x8c564b, 0xe377c2, 0x7f7f7f, 0xbcbd22, 0x17becf
    };

    private static final float LINE_WIDTH = 1.8f;

    private Plot() {}

    /** Refuses a plot that could not be drawn, while nothing is lost by that. */
    static void checkFormat(Path file) {
        if (!List.of("png", "svg").contains(format(file))) {
            throw new IllegalArgumentException("a plot must be named .png or .svg, not " + file);
        }
        try {
            GraphicsEnvironment.getLocalGraphicsEnvironment().getAvailableFontFamilyNames();
        } catch (LinkageError | InternalError | RuntimeException e) {
            throw new IllegalArgumentException(
                    "this Java cannot draw text, so it cannot plot; install fontconfig and a font", e);
        }
    }

    static void write(String title, Trace trace, Path file) throws IOException {
        double[] times = trace.times();
        double[][] lines = trace.lines();
        Axes axes = Axes.suiting(times, lines);
        String thinned = lines.length == trace.columnsAskedFor()
                ? ""
                : " (" + lines.length + " of " + trace.columnsAskedFor() + " columns; choose with --columns)";
        XYChart chart = new XYChartBuilder()
                .width(WIDTH)
                .height(HEIGHT)
                .title(Console.printable(title) + thinned)
                .xAxisTitle("time")
                .build();
        style(chart.getStyler(), axes);

        int[] shown = IntStream.range(0, times.length)
                .filter(k -> !axes.logTime() || times[k] >= axes.firstTime())
                .toArray();
        Set<String> labels = new HashSet<>();
        for (int line = 0; line < lines.length; line++) {
            double[] samples = lines[line];
            // NaN leaves a gap where a value is off the axis.
            double[] values = Arrays.stream(shown)
                    .mapToDouble(k -> axes.logValues() && samples[k] < axes.lowestValue() ? Double.NaN : samples[k])
                    .toArray();
            String label = shortened(Console.printable(trace.names().get(line)))
                    + (Arrays.stream(values).allMatch(Double::isNaN) ? " (below the axis)" : "");
            while (!labels.add(label)) {
                label += " ";
            }
            style(
                    chart.addSeries(
                            label,
                            Arrays.stream(shown).mapToDouble(k -> times[k]).toArray(),
                            values),
                    line);
        }
        byte[] picture = ChartEncoder.getBytes(chart, format(file));
        try (OutputStream out = Files.newOutputStream(file)) {
            out.write(picture);
        }
    }

    private static void style(XYStyler styler, Axes axes) {
        Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 13);
        styler.setChartBackgroundColor(Color.WHITE);
        styler.setChartPadding(18);
        styler.setChartTitleFont(font.deriveFont(Font.BOLD, 15f));
        styler.setAxisTitleFont(font);
        styler.setAxisTickLabelsFont(font);
        styler.setLegendFont(font);
        styler.setLegendBorderColor(Color.WHITE);
        styler.setPlotGridLinesColor(new Color(0xe6e6e6));
        styler.setPlotGridLinesStroke(new BasicStroke(1));
        styler.setPlotContentSize(0.96);
        styler.setLocale(Locale.ROOT);
        styler.setXAxisLogarithmic(axes.logTime());
        styler.setYAxisLogarithmic(axes.logValues());
        styler.setXAxisTickLabelsFormattingFunction(value -> Numbers.rounded(value, 12));
        styler.setYAxisTickLabelsFormattingFunction(value -> Numbers.rounded(value, 12));
    }

    private static void style(XYSeries series, int line) {
        float[] dashes = line < COLOURS.length ? null : new float[] {7, 4};
        series.setMarker(SeriesMarkers.NONE);
        series.setLineColor(new Color(COLOURS[line % COLOURS.length]));
        series.setLineStyle(new BasicStroke(LINE_WIDTH, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, dashes, 0));
    }

    /** Species differ at either end, so the middle goes. */
    private static String shortened(String name) {
        int half = LONGEST_LABEL / 2;
        return name.length() <= LONGEST_LABEL
                ? name
                : name.substring(0, half) + "..." + name.substring(name.length() - half);
    }

    private static String format(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return name.substring(name.lastIndexOf('.') + 1);
    }
}
