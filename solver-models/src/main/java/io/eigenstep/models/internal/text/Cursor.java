package io.eigenstep.models.internal.text;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A place in the text of a formula, for parsing by recursive descent. */
public final class Cursor {
    public static final Pattern NUMBER = Pattern.compile("([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][-+]?[0-9]++)?");

    /** Bounds the recursion of a parser. */
    public static final int DEEPEST_NESTING = 200;

    private final int line;
    private final String text;
    private final Map<Pattern, Matcher> matchers = new HashMap<>();
    private int position;
    private int depth;

    public Cursor(int line, String text) {
        this.line = line;
        this.text = text;
    }

    /** Moves past the token if it comes next. Case matters only in its first character. */
    public boolean accept(String token) {
        skipBlanks();
        boolean found = token.isEmpty()
                || (position < text.length()
                        && text.charAt(position) == token.charAt(0)
                        && text.regionMatches(true, position, token, 0, token.length()));
        position += found ? token.length() : 0;
        return found;
    }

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

    /** Moves past the first of some tokens that comes next, and returns its meaning. */
    public <T> Optional<T> acceptOneOf(List<Map.Entry<String, T>> tokens) {
        for (Map.Entry<String, T> token : tokens) {
            if (accept(token.getKey())) {
                return Optional.of(token.getValue());
            }
        }
        return Optional.empty();
    }

    public void expect(String token) {
        if (!accept(token)) {
            throw expected("'" + token + "'");
        }
    }

    public void expectEnd() {
        if (position < text.length()) {
            throw expected("an operator");
        }
    }

    public ModelInputException expected(String what) {
        String found = position < text.length() ? ModelInputException.quote(text.substring(position)) : "the end";
        return new ModelInputException(
                line, "in " + ModelInputException.quote(text) + ": expected " + what + ", but found " + found);
    }

    public void descend() {
        if (++depth > DEEPEST_NESTING) {
            throw new ModelInputException(line, "the formula is nested more than " + DEEPEST_NESTING + " deep");
        }
    }

    public void ascend(int levels) {
        depth -= levels;
    }

    private void skipBlanks() {
        while (position < text.length() && text.charAt(position) == ' ') {
            position++;
        }
    }
}
