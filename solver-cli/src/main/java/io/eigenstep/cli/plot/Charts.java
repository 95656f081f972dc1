package io.eigenstep.cli.plot;

import io.eigenstep.cli.console.Numbers;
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
import java.util.List;
import java.util.Locale;
import javax.imageio.ImageIO;
import org.knowm.xchart.ChartEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYChartBuilder;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** The styling and the file output (PNG or SVG) shared by all plots, which are drawn with XChart. */
public final class Charts {
    private static final int WIDTH = 1100;
    private static final int HEIGHT = 640;

    /** Line colours as RGB values: the ten colours of the "Tableau 10" palette, followed by a paler version of each. */
    private static final int[] COLOURS = {
        0x1f77b4, 0xff7f0e, 0x2ca02c, 0xd62728, 0x9467bd, 0x8c564b, 0xe377c2, 0x7f7f7f, 0xbcbd22, 0x17becf,
        0xaec7e8, 0xffbb78, 0x98df8a, 0xff9896, 0xc5b0d5, 0xc49c94, 0xf7b6d2, 0xc7c7c7, 0xdbdb8d, 0x9edae5
    };

    private static final float LINE_WIDTH = 2;

    private Charts() {}

    /**
     * Checks that a plot can be written to this file, so that a command can fail before it starts computing.
     *
     * @throws IllegalArgumentException if the extension is neither .png nor .svg, or if the JVM cannot load fonts
     */
    public static void checkFormat(Path file) {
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

    /** Creates an empty chart with the given title, linear axes and the common styling. */
    public static XYChart titled(String title) {
        XYChart chart =
                new XYChartBuilder().width(WIDTH).height(HEIGHT).title(title).build();
        XYStyler styler = chart.getStyler();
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
        styler.setXAxisTickLabelsFormattingFunction(value -> Numbers.rounded(value, 12));
        styler.setYAxisTickLabelsFormattingFunction(value -> Numbers.rounded(value, 12));
        return chart;
    }

    /**
     * Adds a line without markers to the chart.
     *
     * @param number the index of the line's colour in the palette, which repeats cyclically
     */
    public static XYSeries addLine(XYChart chart, String label, double[] x, double[] y, int number) {
        Color colour = new Color(COLOURS[number % COLOURS.length]);
        XYSeries series = chart.addSeries(label, x, y);
        series.setMarker(SeriesMarkers.NONE);
        series.setMarkerColor(colour);
        series.setLineColor(colour);
        series.setLineStyle(new BasicStroke(LINE_WIDTH, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
        return series;
    }

    public static void write(XYChart chart, Path file) throws IOException {
        Files.write(file, format(file).equals("svg") ? ChartEncoder.getBytes(chart, "svg") : png(chart));
    }

    private static byte[] png(XYChart chart) throws IOException {
        BufferedImage image = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_INT_RGB);
        Graphics2D graphics = image.createGraphics();
        // By default Java2D snaps the ends of each segment to pixel centres, which makes smooth curves jagged.
        graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
        chart.paint(graphics, WIDTH, HEIGHT);
        graphics.dispose();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        ImageIO.write(image, "png", bytes);
        return bytes.toByteArray();
    }

    private static String format(Path file) {
        String name = file.toString().toLowerCase(Locale.ROOT);
        return name.substring(name.lastIndexOf('.') + 1);
    }
}
