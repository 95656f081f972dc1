package io.eigenstep.benchmarks;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Builds a Markdown table, and formats the numbers in it. */
final class Table {
    private final StringBuilder text = new StringBuilder();

    Table(String... headings) {
        this(List.of(headings));
    }

    Table(List<String> headings) {
        row(headings);
        text.append("|---".repeat(headings.size())).append("|\n");
    }

    void row(String... cells) {
        row(List.of(cells));
    }

    void row(List<String> cells) {
        text.append("| ").append(String.join(" | ", cells)).append(" |\n");
    }

    /** Adds a row that consists of a label and further cells. */
    void row(String label, Stream<String> cells) {
        row(Stream.concat(Stream.of(label), cells).toList());
    }

    @Override
    public String toString() {
        return text.toString();
    }

    /** Formats a time with three significant digits. */
    static String time(double value) {
        return significant(value, 3);
    }

    /** Formats a ratio with two significant digits. */
    static String ratio(double value) {
        return significant(value, 2);
    }

    private static String significant(double value, int digits) {
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(digits));
        return rounded.setScale(rounded.scale() + digits - rounded.precision()).toPlainString();
    }

    static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    static String digits(double value) {
        return String.format(Locale.ROOT, "%.1f", value);
    }

    static String percent(double fraction) {
        return Math.round(100 * fraction) + "%";
    }

    /** Formats a number with one significant digit, as in 3e-5. */
    static String power(double value) {
        return String.format(Locale.ROOT, "%.0e", value).replace("e-0", "e-");
    }

    static String code(Object name) {
        return "`" + name + "`";
    }
}
