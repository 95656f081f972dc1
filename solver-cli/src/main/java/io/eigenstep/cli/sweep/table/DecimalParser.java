package io.eigenstep.cli.sweep.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Parses the numeric cells of one table, whose decimal separator may be a point or a comma. A cell such as 1,500 is
 * ambiguous between 1.5 and 1500, and is provisionally read as 1.5. After the last cell, {@link #finish} throws if the
 * other cells or the table's delimiter suggest that its comma is a thousands separator.
 */
final class DecimalParser {
    /** A number without digit grouping, with an optional decimal point or comma and an optional exponent. */
    private static final Pattern PLAIN =
            Pattern.compile("[-+]?(?=[.,]?[0-9])[0-9]*+(?<mark>[.,])?+[0-9]*+(?:[eE][-+]?[0-9]++)?");
    /** A number such as 1,500 or 12.345, whose separator could be either a decimal or a thousands separator. */
    private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}");
    /** A number with thousands separators, such as 1,234,567.8 or 1 234,5. */
    private static final Pattern GROUPED =
            Pattern.compile("(?<whole>[-+]?[1-9][0-9]{0,2}(?<group>[., '’])[0-9]{3}(?:\\k<group>[0-9]{3}){0,100}+)"
                    + "(?:(?!\\k<group>)(?<mark>[.,])(?<fraction>[0-9]++))?");
    /** A loose pattern for anything that resembles a number, used to distinguish data rows from the header. */
    private static final Pattern NUMERIC = Pattern.compile("[-+−]?[.,]?[0-9][-+−0-9.,;eE ]*+");

    private final char delimiter;
    private final Mark point = new Mark();
    private final Mark comma = new Mark();

    /**
     * The evidence, from the cells read so far, on whether one character (the point or the comma) is the decimal
     * separator of the table.
     */
    private static final class Mark {
        /**
         * True if a cell such as 0.5 or 1,234.5 has shown that this character is the decimal separator. If no cell
         * decides between point and comma, {@link DecimalParser#finish} sets the flag according to the table's
         * delimiter.
         */
        boolean shownToBeDecimal;

        /**
         * The error to report for the first cell, such as 1,500, in which this character could be either a decimal or a
         * thousands separator. Null if there has been no such cell.
         */
        @Nullable
        IllegalArgumentException firstAmbiguity;
    }

    DecimalParser(char delimiter) {
        this.delimiter = delimiter;
    }

    static boolean looksNumeric(String cell) {
        return NUMERIC.matcher(cell).matches();
    }

    double read(String cell, CellPosition position) {
        String text = cell.replace('−', '-');
        Matcher plain = PLAIN.matcher(text);
        double value = plain.matches() ? readPlain(text, plain.group("mark"), position) : readGrouped(text, position);
        if (!Double.isFinite(value)) {
            throw position.fault(CellPosition.quote(cell) + " is too large for a double");
        }
        return value;
    }

    private double readPlain(String text, @Nullable String sign, CellPosition position) {
        if (sign != null) {
            Mark mark = sign.equals(".") ? point : comma;
            if (!AMBIGUOUS.matcher(text).matches()) {
                mark.shownToBeDecimal = true;
            } else if (mark.firstAmbiguity == null) {
                String whole = text.replace(sign, "");
                mark.firstAmbiguity = position.fault(
                        CellPosition.quote(text) + " is ambiguous in this table; write " + whole + " or " + text + "0");
            }
        }
        return Double.parseDouble(text.replace(',', '.'));
    }

    private double readGrouped(String text, CellPosition position) {
        Matcher parts = GROUPED.matcher(text);
        if (!parts.matches()) {
            throw position.fault(CellPosition.quote(text) + " is not a number such as 0.5 or 1e-6");
        }
        String group = parts.group("group");
        point.shownToBeDecimal |= group.equals(",") || ".".equals(parts.group("mark"));
        comma.shownToBeDecimal |= group.equals(".") || ",".equals(parts.group("mark"));
        String fraction = parts.group("fraction");
        return Double.parseDouble(parts.group("whole").replace(group, "") + (fraction == null ? "" : "." + fraction));
    }

    /**
     * Checks, after the last cell, that ambiguous cells such as 1,500 were rightly read as decimal fractions (1.5). If
     * no cell identifies the decimal separator, it is taken to be the comma in a semicolon-delimited table and the
     * point otherwise.
     *
     * @throws IllegalArgumentException if the separator of an ambiguous cell may be a thousands separator
     */
    void finish() {
        if (!point.shownToBeDecimal && !comma.shownToBeDecimal) {
            if (point.firstAmbiguity != null && comma.firstAmbiguity != null) {
                throw point.firstAmbiguity;
            }
            (delimiter == ';' ? comma : point).shownToBeDecimal = true;
        }
        rejectIfAmbiguous(point, comma);
        rejectIfAmbiguous(comma, point);
    }

    /**
     * Throws if the separator {@code mark} occurs in an ambiguous cell such as 1,500, although the {@code other} one of
     * point and comma is known to be a decimal separator.
     */
    private static void rejectIfAmbiguous(Mark mark, Mark other) {
        if (mark.firstAmbiguity != null && other.shownToBeDecimal) {
            throw mark.firstAmbiguity;
        }
    }
}
