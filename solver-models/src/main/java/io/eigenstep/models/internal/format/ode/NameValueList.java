package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.text.Cursor;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Parses the lists of {@code name=value} items in {@code par}, {@code number}, {@code init} and {@code @} statements.
 */
final class NameValueList {
    private static final Pattern NUMBER = Pattern.compile("[-+]?" + Cursor.NUMBER);
    private static final Pattern SEPARATOR = Pattern.compile("[ ,]++");
    private static final Pattern BLANKS = Pattern.compile(" ++");

    private NameValueList() {}

    /** One {@code name=value} item of a list. A name without a value has the value "0". */
    record Item(String name, String value) {}

    static List<Item> split(String list) {
        String tight = BLANKS.matcher(list).replaceAll(" ").replace(" =", "=").replace("= ", "=");
        return SEPARATOR
                .splitAsStream(tight)
                .filter(item -> !item.isEmpty())
                .map(item -> {
                    int equals = item.indexOf('=');
                    return equals < 0
                            ? new Item(item, "0")
                            : new Item(item.substring(0, equals), item.substring(equals + 1));
                })
                .toList();
    }

    static List<Definition> definitions(Line line, String list) {
        return split(list).stream()
                .map(item -> new Definition(
                        line, name(line, item.name), new Term.Literal(number(line, item.name, item.value))))
                .toList();
    }

    static String name(Line line, String text) {
        if (!TermParser.NAME.matcher(text).matches()) {
            throw line.error("expected a name, but found " + ModelInputException.quote(text));
        }
        return text;
    }

    /**
     * Parses a value that must be a plain finite number, and throws an input error otherwise. Formulas are rejected
     * because XPPAUT would keep only their leading number, and so read 1/2 as 1.
     */
    static double number(Line line, String name, String value) {
        String digits = value.endsWith(";") ? value.substring(0, value.length() - 1) : value;
        if (!NUMBER.matcher(digits).matches() || !Double.isFinite(Double.parseDouble(digits))) {
            throw line.error("the value of " + ModelInputException.quote(name) + " must be a plain number, not "
                    + ModelInputException.quote(value));
        }
        return Double.parseDouble(digits);
    }
}
