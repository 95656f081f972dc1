package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.text.Cursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * A recursive-descent parser for the formulas of an .ode file. XPPAUT has three precedence levels, all
 * left-associative. Unlike in C, comparisons have the precedence of powers, {@code &} that of products, and {@code |}
 * that of sums.
 */
final class TermParser {
    /**
     * Matches a name. Trailing primes are part of the name, as in the derivative {@code x'} and the summation index
     * {@code i'}.
     */
    static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_.]*+'*+");

    private static final Pattern NOT = Pattern.compile("(?i)not(?![\\p{L}\\p{N}_.'])");

    /**
     * Matches the spaces to remove before parsing. XPPAUT ignores all spaces in a formula, but the one after
     * {@code not} is kept to separate that operator from a following name.
     */
    private static final Pattern BLANK = Pattern.compile("(?i)(?<!\\bnot) ");

    /** The binary operators by precedence level, lowest first. */
    private static final List<List<Map.Entry<String, Operation>>> LEVELS = List.of(
            List.of(Map.entry("+", Operation.PLUS), Map.entry("-", Operation.MINUS), Map.entry("|", Operation.OR)),
            List.of(Map.entry("*", Operation.TIMES), Map.entry("/", Operation.DIVIDE), Map.entry("&", Operation.AND)),
            List.of(
                    Map.entry("^", Operation.POWER),
                    Map.entry("**", Operation.POWER),
                    Map.entry("<=", Operation.AT_MOST),
                    Map.entry(">=", Operation.AT_LEAST),
                    Map.entry("==", Operation.EQUAL),
                    Map.entry("!=", Operation.UNEQUAL),
                    Map.entry("<", Operation.LESS),
                    Map.entry(">", Operation.GREATER)));

    private static final int POWER_LEVEL = LEVELS.size() - 1;

    private final Cursor cursor;
    private final Consumer<String> unsupported;
    /**
     * The number of indexed references {@code shift(x,k)} parsed so far. An increase while the branches of a
     * conditional are parsed shows that a branch contains one.
     */
    private int shifts;

    private TermParser(Cursor cursor, Consumer<String> unsupported) {
        this.cursor = cursor;
        this.unsupported = unsupported;
    }

    static Term parse(Line line, String text) {
        return parse(line, text, construct -> {
            throw line.unsupported(construct);
        });
    }

    /**
     * Parses a formula, and passes a description of each unsupported function in it to the {@code unsupported}
     * callback, which may throw or let parsing continue.
     */
    static Term parse(Line line, String text, Consumer<String> unsupported) {
        String packed = BLANK.matcher(text.strip()).replaceAll("");
        TermParser parser = new TermParser(new Cursor(line.number(), packed), unsupported);
        Term term = parser.chain(0);
        parser.cursor.expectEnd();
        return term;
    }

    private Term chain(int level) {
        Term first = operand(level);
        List<Term.Link> links = new ArrayList<>();
        while (true) {
            Optional<Operation> next = cursor.acceptOneOf(LEVELS.get(level));
            if (next.isEmpty()) {
                return links.isEmpty() ? first : new Term.Chain(first, List.copyOf(links));
            }
            links.add(new Term.Link(next.get(), operand(level)));
        }
    }

    private Term operand(int level) {
        return level == 0 ? chain(1) : signed(level);
    }

    /**
     * Parses an operand with optional prefix operators (a sign or {@code not}). A prefix applies to a whole power, so
     * {@code -2^2} is −4. Within an exponent it applies only to the next operand, so {@code 2^-3^2} is
     * {@code (2^-3)^2}.
     */
    private Term signed(int level) {
        boolean minus = cursor.accept("-");
        boolean plus = !minus && cursor.accept("+");
        if (!minus && !plus && cursor.accept(NOT).isEmpty()) {
            return level == POWER_LEVEL ? atom() : chain(POWER_LEVEL);
        }
        cursor.descend();
        Term operand = signed(level);
        cursor.ascend(1);
        if (minus || plus) {
            return minus ? new Term.Negative(operand) : operand;
        }
        return new Term.Chain(operand, List.of(new Term.Link(Operation.EQUAL, new Term.Literal(0))));
    }

    private Term atom() {
        if (cursor.accept("(")) {
            return upTo(")");
        }
        Optional<String> number = cursor.accept(Cursor.NUMBER);
        if (number.isPresent()) {
            return new Term.Literal(Double.parseDouble(number.get()));
        }
        String name = cursor.accept(NAME).orElseThrow(() -> cursor.expected("a number, a name or '('"));
        if (!cursor.accept("(")) {
            return new Term.Name(name);
        }
        return switch (SymbolTable.key(name)) {
            case "if" -> conditional();
            case "sum" -> new Term.Series(upTo(","), upTo(")of("), upTo(")"));
            case "shift" -> shift();
            default -> call(name);
        };
    }

    private Term conditional() {
        Term condition = upTo(")then(");
        int before = shifts;
        return new Term.Conditional(condition, upTo(")else("), upTo(")"), shifts > before);
    }

    private Term shift() {
        shifts++;
        String base = cursor.accept(NAME).orElseThrow(() -> cursor.expected("the name to shift from"));
        cursor.expect(",");
        return new Term.Shift(base, upTo(")"));
    }

    private Term call(String name) {
        UnsupportedFeatures.ofFunction(SymbolTable.key(name)).ifPresent(unsupported);
        List<Term> arguments = new ArrayList<>();
        do {
            arguments.add(upTo(""));
        } while (cursor.accept(","));
        cursor.expect(")");
        return new Term.Call(name, List.copyOf(arguments));
    }

    /** Parses a nested formula, and then consumes the given closing text, which may be empty. */
    private Term upTo(String closing) {
        cursor.descend();
        Term inner = chain(0);
        cursor.ascend(1);
        cursor.expect(closing);
        return inner;
    }
}
