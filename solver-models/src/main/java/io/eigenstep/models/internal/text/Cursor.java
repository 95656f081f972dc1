package io.eigenstep.models.internal.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A scanner over the text of one formula, for recursive-descent parsers. It tracks the current position and the nesting
 * depth.
 */
public final class Cursor {
    /** Matches an unsigned decimal number with an optional exponent. */
    public static final Pattern NUMBER = Pattern.compile("([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][-+]?[0-9]++)?");

    /**
     * Maximum nesting depth of a formula, which keeps a recursive parser from overflowing the stack. In a .net file,
     * each operator in a chain such as a*b*c counts as a level too, unless it is a binary + or −. The same limit
     * applies to the number of species on each side of a reaction.
     */
    public static final int MAX_NESTING_DEPTH = 200;

    private final int line;
    private final String text;
    private final Map<Pattern, Matcher> matchers = new HashMap<>();
    private int position;
    private int depth;

    public Cursor(int line, String text) {
        this.line = line;
        this.text = text;
    }

    /**
     * Skips spaces, and consumes the token if it is next in the text. The first character must match exactly; the rest
     * is compared ignoring case.
     *
     * @return true if the token was consumed or is empty, false if something else is next
     */
    public boolean accept(String token) {
        skipBlanks();
        boolean found = token.isEmpty()
                || (position < text.length()
                        && text.charAt(position) == token.charAt(0)
                        && text.regionMatches(true, position, token, 0, token.length()));
        position += found ? token.length() : 0;
        return found;
    }

    /** Skips spaces, then consumes and returns the text that the pattern matches at the current position, if any. */
    public Optional<String> accept(Pattern token) {
        skipBlanks();
        Matcher matcher = matchers.computeIfAbsent(token, pattern -> pattern.matcher(text))
                .region(position, text.length());
        if (!matcher.lookingAt()) {
            return Optional.empty();
        }
        position = matcher.end();
        return Optional.of(matcher.group());
    }

    /**
     * Consumes the first of the listed tokens that matches at the current position, and returns the value paired with
     * it, or empty if none matches.
     */
    public <T> Optional<T> acceptOneOf(List<Map.Entry<String, T>> tokens) {
        for (Map.Entry<String, T> token : tokens) {
            if (accept(token.getKey())) {
                return Optional.of(token.getValue());
            }
        }
        return Optional.empty();
    }

    /** Consumes the token, or throws a {@link ModelInputException} if it is not next in the text. */
    public void expect(String token) {
        if (!accept(token)) {
            throw expected("'" + token + "'");
        }
    }

    /** Throws a {@link ModelInputException} if any text of the formula remains unparsed. */
    public void expectEnd() {
        if (position < text.length()) {
            throw expected("an operator");
        }
    }

    /** Returns a syntax error that states what was expected and quotes the text found at the current position. */
    public ModelInputException expected(String what) {
        String found = position < text.length() ? ModelInputException.quote(text.substring(position)) : "the end";
        return new ModelInputException(
                line, "in " + ModelInputException.quote(text) + ": expected " + what + ", but found " + found);
    }

    /** Increases the nesting depth by one, and throws a {@link ModelInputException} if it exceeds the limit. */
    public void descend() {
        if (++depth > MAX_NESTING_DEPTH) {
            throw new ModelInputException(line, "the formula is nested more than " + MAX_NESTING_DEPTH + " deep");
        }
    }

    /** Decreases the nesting depth, undoing the given number of calls of {@link #descend}. */
    public void ascend(int levels) {
        depth -= levels;
    }

    private void skipBlanks() {
        while (position < text.length() && text.charAt(position) == ' ') {
            position++;
        }
    }
}
