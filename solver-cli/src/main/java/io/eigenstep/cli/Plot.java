package io.eigenstep.cli;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.GraphicsEnvironment;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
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

    /** Tableau's ten colours, then a paler one of each. */
    private static final int[] COLOURS = {
        0x1f77b4, 0xff7f0e, 0x2ca02c, 0xd62728, 0x9467bd, 0x8c564b, 0xe377c2, 0x7f7f7f, 0xbcbd22, 0x17becf,
        0xaec7e8, 0xffbb78, 0x98df8a, 0xff9896, 0xc5b0d5, 0xc49c94, 0xf7b6d2, 0xc7c7c7, 0xdbdb8d, 0x9edae5
    };

    private static final float LINE_WIDTH = 2;

    /** Samples closer than this share of the picture are one dot, and would only swell an SVG. */
    private static final double GRAIN = 0.002;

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

    static void write(String title, Trace trace, double resolution, Path file) throws IOException {
        double[] times = trace.times();
        double[][] lines = trace.lines();
        Axes axes = Axes.suiting(times, lines, resolution);
        String thinned = lines.length == trace.columnsAskedFor()
                ? ""
                : " (" + lines.length + " of " + trace.columnsAskedFor() + " columns; choose with --columns)";
        XYChart chart = new XYChartBuilder()
                .width(WIDTH)
                .height(HEIGHT)
                .title(Console.printable(title) + thinned + (axes.cutAt() > 0 ? " (spikes cut off)" : ""))
                .xAxisTitle("time")
                .build();
        style(chart.getStyler(), axes);

        Set<String> labels = new HashSet<>();
        for (int line = 0; line < lines.length; line++) {
            double[] values = Arrays.stream(lines[line]).map(axes::place).toArray();
            int[] shown = visibleSamples(times, values, axes);
            String label = shortened(Console.printable(trace.names().get(line)))
                    + (Arrays.stream(values).allMatch(Double::isNaN) ? " (below the axis)" : "");
            while (!labels.add(label)) {
                label += " ";
            }
            XYSeries series = chart.addSeries(label, pick(times, shown), pick(values, shown));
            series.setMarker(SeriesMarkers.NONE);
            series.setLineColor(new Color(COLOURS[line]));
            series.setLineStyle(new BasicStroke(LINE_WIDTH, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
        }
        Files.write(file, format(file).equals("svg") ? ChartEncoder.getBytes(chart, "svg") : png(chart));
    }

    private static byte[] png(XYChart chart) throws IOException {
        BufferedImage image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        // By default Java2D moves the ends of each segment to a pixel's centre, which turns a curve into stairs.
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        chart.paint(graphics, WIDTH, HEIGHT);
        graphics.dispose();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ImageIO.write(image, "png", bytes);
        return bytes.toByteArray();
    }

    private static int[] visibleSamples(double[] times, double[] values, Axes axes) {
        int[] onAxis = IntStream.range(0, times.length)
                .filter(k -> !axes.logTime() || times[k] >= axes.firstTime())
                .toArray();
        double[] x = positions(pick(times, onAxis), axes.logTime());
        double[] y = positions(pick(values, onAxis), axes.logValues());
        IntStream.Builder visible = IntStream.builder().add(onAxis[0]);
        for (int k = 1, last = 0; k < onAxis.length; k++) {
            boolean inGap = Double.isNaN(y[k]) && Double.isNaN(y[last]);
            boolean near = Math.hypot(x[k] - x[last], y[k] - y[last]) < GRAIN;
            if (!(inGap || near) || k == onAxis.length - 1) {
                visible.add(onAxis[k]);
                last = k;
            }
        }
        return visible.build().toArray();
    }

    /** Places along an axis, in units of their own range. */
    private static double[] positions(double[] values, boolean logarithmic) {
        double[] places = logarithmic ? Arrays.stream(values).map(Math::log).toArray() : values;
        DoubleSummaryStatistics range =
                Arrays.stream(places).filter(Double::isFinite).summaryStatistics();
        double length = range.getMax() > range.getMin() ? range.getMax() - range.getMin() : 1;
        return Arrays.stream(places).map(place -> place / length).toArray();
    }

    private static double[] pick(double[] values, int[] indices) {
        return Arrays.stream(indices).mapToDouble(k -> values[k]).toArray();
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
