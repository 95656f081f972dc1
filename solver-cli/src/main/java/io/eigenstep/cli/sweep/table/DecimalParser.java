package io.eigenstep.cli.sweep.table;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one table, whose decimal mark may be a point or a comma. A cell such as 1,500 could be either
 * 1.5 or 1500. It is read as 1.5, and {@link #finish} refuses it unless the rest of the table bears that out.
 */
final class DecimalParser {
    private static final Pattern PLAIN =
            Pattern.compile("[-+]?(?=[.,]?[0-9])[0-9]*+(?<mark>[.,])?+[0-9]*+(?:[eE][-+]?[0-9]++)?");
    private static final Pattern EITHER = Pattern.compile("[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}");
    private static final Pattern GROUPED =
            Pattern.compile("(?<whole>[-+]?[1-9][0-9]{0,2}(?<group>[., '’])[0-9]{3}(?:\\k<group>[0-9]{3}){0,100}+)"
                    + "(?:(?!\\k<group>)(?<mark>[.,])(?<fraction>[0-9]++))?");
    private static final Pattern NUMERIC = Pattern.compile("[-+−]?[.,]?[0-9][-+−0-9.,;eE ]*+");

    private final char delimiter;
    private final Mark point = new Mark();
    private final Mark comma = new Mark();

    /** What is known of one of the two marks. */
    private static final class Mark {
        boolean shownToBeDecimal;

        @Nullable
        IllegalArgumentException firstDoubt;
    }

    DecimalParser(char delimiter) {
        this.delimiter = delimiter;
    }

    static boolean looksNumeric(String cell) {
        return NUMERIC.matcher(cell).matches();
    }

    double read(String cell, CellPosition place) {
        String text = cell.replace('−', '-');
        Matcher plain = PLAIN.matcher(text);
        double value = plain.matches() ? readPlain(text, plain.group("mark"), place) : readGrouped(text, place);
        if (!Double.isFinite(value)) {
            throw place.fault(CellPosition.quote(cell) + " is too large for a double");
        }
        return value;
    }

    private double readPlain(String text, @Nullable String sign, CellPosition place) {
        if (sign != null) {
            Mark mark = sign.equals(".") ? point : comma;
            if (!EITHER.matcher(text).matches()) {
                mark.shownToBeDecimal = true;
            } else if (mark.firstDoubt == null) {
                String whole = text.replace(sign, "");
                mark.firstDoubt = place.fault(
                        CellPosition.quote(text) + " is ambiguous in this table; write " + whole + " or " + text + "0");
            }
        }
        return Double.parseDouble(text.replace(',', '.'));
    }

    private double readGrouped(String text, CellPosition place) {
        Matcher parts = GROUPED.matcher(text);
        if (!parts.matches()) {
            throw place.fault(CellPosition.quote(text) + " is not a number such as 0.5 or 1e-6");
        }
        String group = parts.group("group");
        point.shownToBeDecimal |= group.equals(",") || ".".equals(parts.group("mark"));
        comma.shownToBeDecimal |= group.equals(".") || ",".equals(parts.group("mark"));
        String fraction = parts.group("fraction");
        return Double.parseDouble(parts.group("whole").replace(group, "") + (fraction == null ? "" : "." + fraction));
    }

    /** Where no cell shows the decimal mark, semicolons suggest a comma, and the other delimiters a point. */
    void finish() {
        if (!point.shownToBeDecimal && !comma.shownToBeDecimal) {
            if (point.firstDoubt != null && comma.firstDoubt != null) {
                throw point.firstDoubt;
            }
            (delimiter == ';' ? comma : point).shownToBeDecimal = true;
        }
        settle(point, comma);
        settle(comma, point);
    }

    private static void settle(Mark mark, Mark other) {
        if (mark.firstDoubt != null && other.shownToBeDecimal) {
            throw mark.firstDoubt;
        }
    }
}
