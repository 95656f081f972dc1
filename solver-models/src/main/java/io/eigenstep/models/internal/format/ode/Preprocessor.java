package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.text.ModelInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Converts the lines of an .ode file into statements before parsing. It joins continuation lines, removes comments,
 * stops at {@code done} and expands arrays.
 */
final class Preprocessor {
    /**
     * Maximum number of statements in a model. An array statement such as {@code u[1..9]'=...} counts once for each
     * index. For scale, XPPAUT itself accepts a few thousand equations.
     */
    private static final int MAX_STATEMENTS = 1_000_000;

    /**
     * Maximum total length of a model's statements, in units of 2²⁰ characters. The text of an array statement such as
     * {@code u[1..9]'=...} counts once for each index.
     */
    private static final int MAX_MEGABYTES = 32;

    private static final Pattern BLOCK = Pattern.compile("% *+" + ArrayRange.SYNTAX + ".*", Pattern.DOTALL);
    /**
     * Matches a line that ends the model. As in XPPAUT, any keyword that starts with d counts as {@code done}.
     * Equations such as {@code d = 1} and {@code dx/dt=-x} do not match.
     */
    private static final Pattern END = Pattern.compile("[dD][^ ='/(]*+( ++[^=].*)?", Pattern.DOTALL);

    /**
     * Matches {@code done} and its abbreviations. Any other keyword that starts with d also ends the model, but causes
     * a warning.
     */
    private static final Pattern PLAIN_END = Pattern.compile("(?i)d(o|on|one)?\\W*+");

    private final List<String> lines;
    private final Warnings warnings;
    private final List<Line> statements = new ArrayList<>();
    private int next;
    private long characters;

    private Preprocessor(List<String> lines, Warnings warnings) {
        this.lines = lines;
        this.warnings = warnings;
    }

    static List<Line> statements(List<String> lines, Warnings warnings) {
        Preprocessor text = new Preprocessor(lines, warnings);
        while (text.next < lines.size()) {
            Line line = text.nextLogicalLine();
            if (BLOCK.matcher(line.text()).matches()) {
                text.block(line);
            } else if (!isComment(line.text())) {
                text.statement(withoutComment(line, warnings));
            }
        }
        return text.statements;
    }

    private void statement(Line line) {
        if (END.matcher(line.text()).matches()) {
            if (!PLAIN_END.matcher(line.text()).matches()) {
                warnings.add(line, ModelInputException.quote(line.text()) + " starts with d, and so ends the model");
            }
            next = lines.size();
            return;
        }
        Optional<ArrayRange> range = ArrayRange.in(line);
        if (range.isPresent()) {
            repeat(line, range.get(), List.of(line));
        } else {
            reserve(line, 1, line.text().length());
            statements.add(ArrayRange.withoutBrackets(line));
        }
    }

    /** Expands an array block, which consists of the lines between {@code %[first..last]} and {@code %}. */
    private void block(Line opening) {
        ArrayRange range = ArrayRange.in(opening).orElseThrow();
        List<Line> group = new ArrayList<>();
        while (next < lines.size()) {
            Line line = nextLogicalLine();
            if (line.text().startsWith("%")) {
                if (BLOCK.matcher(line.text()).matches()) {
                    break;
                }
                repeat(opening, range, group);
                return;
            }
            if (!isComment(line.text())) {
                Line member = withoutComment(line, warnings);
                if (!ArrayRange.in(member).orElse(range).equals(range)) {
                    throw line.error("a line in a block cannot have a range of its own");
                }
                group.add(member);
            }
        }
        throw opening.error("the block has no closing line with just a %");
    }

    private void repeat(Line origin, ArrayRange range, List<Line> group) {
        long length = group.stream().mapToLong(line -> line.text().length()).sum();
        reserve(origin, (long) range.count() * group.size(), range.count() * length);
        for (int k = 0; k < range.count() && !group.isEmpty(); k++) {
            for (Line line : group) {
                statements.add(range.copy(line, k));
            }
        }
    }

    /**
     * Counts statements and characters that are about to be added, and throws an input error if a size limit is
     * exceeded.
     */
    private void reserve(Line line, long count, long length) {
        characters += length;
        if (statements.size() + count > MAX_STATEMENTS || characters > MAX_MEGABYTES << 20) {
            throw line.error("with its arrays written out, the model passes the limit of a million statements or "
                    + MAX_MEGABYTES + " MB");
        }
    }

    /**
     * Reads the next line of the file, joined with its continuation lines. A backslash continues a line, even in a
     * comment, and any text after the backslash is discarded.
     */
    private Line nextLogicalLine() {
        int number = next + 1;
        boolean inComment = isComment(lines.get(next).strip());
        StringBuilder text = new StringBuilder();
        int backslash;
        do {
            String part = lines.get(next++);
            if (inComment && next > number && !isComment(part.strip())) {
                warnings.add(new Line(next, part, false), "a backslash makes this line part of the comment above");
            }
            backslash = part.indexOf('\\');
            text.append(part, 0, backslash < 0 ? part.length() : backslash);
        } while (backslash >= 0 && next < lines.size());
        Line line = new Line(number, text.toString().strip(), false);
        if ((line.text() + " ").startsWith("#include ")) {
            throw line.unsupported("#include");
        }
        return line;
    }

    private static boolean isComment(String text) {
        return text.isEmpty() || "#\"%".indexOf(text.charAt(0)) >= 0;
    }

    /**
     * Returns the line without a trailing # comment. XPPAUT does not support comments after a statement, but model
     * files contain them.
     */
    private static Line withoutComment(Line line, Warnings warnings) {
        String text = line.text();
        int hash = text.indexOf('#');
        // In an XPPAUT integral, # is part of the syntax. Keep the line whole, so that it is rejected later as an
        // unsupported integral.
        if (hash < 0 || UnsupportedFeatures.isIntegral(text)) {
            return line;
        }
        if (text.indexOf('=', hash) >= 0 && StatementReader.isList(text)) {
            warnings.add(line, "what follows # is taken as a comment, where XPPAUT reads more items");
        }
        return new Line(line.number(), text.substring(0, hash).strip(), false);
    }
}
