package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.text.ModelInputException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The inclusive index range {@code [first..last]} of an XPPAUT array statement, which is repeated once for each index
 * j. The range counts down if last is less than first.
 */
record ArrayRange(int first, int last) {
    static final Pattern SYNTAX = Pattern.compile("\\[ *+(-?[0-9]++) *+\\.\\. *+(-?[0-9]++) *+]");

    private static final Pattern SUBSCRIPT = Pattern.compile(
            SYNTAX + "|\\[ *+(?:[jJ] *+(?:(?<sign>[-+*]) *+(?<operand>-?[0-9]{1,9}) *+)?|(?<plain>-?[0-9]{1,9}) *+)]");

    /**
     * Maximum number of characters, including any minus sign, in each bound of an array range {@code [first..last]}.
     * The limit ensures that the bound fits in an int.
     */
    private static final int MAX_DIGITS = 9;

    /**
     * Returns the array range in a line, or empty if there is none. Throws an input error if the line has two different
     * ranges.
     */
    static Optional<ArrayRange> in(Line line) {
        List<ArrayRange> ranges = SYNTAX.matcher(line.text())
                .results()
                .map(found -> new ArrayRange(bound(line, found.group(1)), bound(line, found.group(2))))
                .distinct()
                .limit(2)
                .toList();
        if (ranges.size() > 1) {
            throw line.error("a line may have only one range");
        }
        return ranges.stream().findFirst();
    }

    /**
     * Returns a line that is not part of an array with its literal subscripts resolved, so that {@code u[3]} becomes
     * {@code u3}.
     */
    static Line withoutBrackets(Line line) {
        return substitute(line, OptionalInt.empty());
    }

    int count() {
        return Math.abs(last - first) + 1;
    }

    /**
     * Returns the line instantiated for element k of the range, counted from 0, with the range and subscripts such as
     * {@code [j+1]} replaced by numbers.
     */
    Line copy(Line line, int k) {
        return substitute(line, OptionalInt.of(last < first ? first - k : first + k));
    }

    private static Line substitute(Line line, OptionalInt index) {
        StringBuilder text = new StringBuilder();
        Matcher subscript = SUBSCRIPT.matcher(line.text());
        int done = 0;
        while (subscript.find()) {
            text.append(line.text(), done, subscript.start());
            done = subscript.end();
            if (subscript.group("plain") != null) {
                text.append(Integer.parseInt(subscript.group("plain")));
                continue;
            }
            long j = index.orElseThrow(() -> line.error("[j] stands outside any array, such as u[1..9]"));
            String sign = subscript.group("sign");
            long operand = sign == null ? 0 : Long.parseLong(subscript.group("operand"));
            text.append("*".equals(sign) ? j * operand : "-".equals(sign) ? j - operand : j + operand);
        }
        return new Line(line.number(), text.append(line.text().substring(done)).toString(), index.isPresent());
    }

    private static int bound(Line line, String digits) {
        if (digits.length() > MAX_DIGITS) {
            throw line.error("the index " + ModelInputException.quote(digits) + " passes the limit of " + MAX_DIGITS
                    + " digits");
        }
        return Integer.parseInt(digits);
    }
}
