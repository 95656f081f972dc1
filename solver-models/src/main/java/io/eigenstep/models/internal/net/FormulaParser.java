package io.eigenstep.models.internal.net;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operator;
import io.eigenstep.models.internal.text.BadInput;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a formula of a .net file by recursive descent. From the loosest binding to the tightest: {@code ||},
 * {@code &&}, comparisons, {@code + -}, {@code * /}, sign, and {@code ^}, which groups from the right.
 */
final class FormulaParser {
    static final Pattern NUMBER = Pattern.compile("([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?");

    /** Bounds the recursion here, and in everything that walks the formula afterwards. */
    static final int DEEPEST_NESTING = 200;

    /** The operators that group from the left, loosest first. Sums have a level of their own, before the last. */
    private static final List<List<Map.Entry<String, Operator>>> LEVELS = List.of(
            List.of(Map.entry("||", Operator.OR)),
            List.of(Map.entry("&&", Operator.AND)),
            List.of(
                    Map.entry("<=", Operator.AT_MOST),
                    Map.entry(">=", Operator.AT_LEAST),
                    Map.entry("==", Operator.EQUAL),
                    Map.entry("!=", Operator.UNEQUAL),
                    Map.entry("<", Operator.LESS),
                    Map.entry(">", Operator.GREATER)),
            List.of(Map.entry("*", Operator.TIMES), Map.entry("/", Operator.DIVIDE)));

    private static final int PRODUCT_LEVEL = LEVELS.size() - 1;

    private final NetFile.Entry entry;
    private final String text;
    private final Scope scope;
    private int position;
    private int depth;

    private FormulaParser(NetFile.Entry entry, String text, Scope scope) {
        this.entry = entry;
        this.text = text;
        this.scope = scope;
    }

    static Expression parse(NetFile.Entry entry, String text, Scope scope) {
        FormulaParser parser = new FormulaParser(entry, text, scope);
        Expression formula = parser.chain(0);
        if (parser.position < text.length()) {
            throw parser.expected("an operator");
        }
        return formula;
    }

    private Expression chain(int level) {
        int outerDepth = depth;
        Expression left = operand(level);
        for (Optional<Operator> next = operator(level); next.isPresent(); next = operator(level)) {
            descend();
            left = Algebra.apply(next.get(), left, operand(level));
        }
        depth = outerDepth;
        return left;
    }

    private Optional<Operator> operator(int level) {
        for (Map.Entry<String, Operator> candidate : LEVELS.get(level)) {
            if (accept(candidate.getKey())) {
                return Optional.of(candidate.getValue());
            }
        }
        return Optional.empty();
    }

    private Expression operand(int level) {
        return level == PRODUCT_LEVEL ? signed() : level == PRODUCT_LEVEL - 1 ? sum() : chain(level + 1);
    }

    private Expression sum() {
        List<Expression> terms = new ArrayList<>(List.of(chain(PRODUCT_LEVEL)));
        while (true) {
            if (accept("+")) {
                terms.add(chain(PRODUCT_LEVEL));
            } else if (accept("-")) {
                terms.add(Algebra.negate(chain(PRODUCT_LEVEL)));
            } else {
                return Algebra.sum(terms);
            }
        }
    }

    private Expression signed() {
        descend();
        Expression result;
        if (accept("-")) {
            result = Algebra.negate(signed());
        } else if (accept("+")) {
            result = signed();
        } else {
            Expression base = atom();
            result = accept("^") ? Algebra.power(base, signed()) : base;
        }
        depth--;
        return result;
    }

    private Expression atom() {
        if (accept("(")) {
            Expression inner = chain(0);
            expect(")");
            return inner;
        }
        Optional<String> number = accept(NUMBER);
        if (number.isPresent()) {
            return Algebra.number(Double.parseDouble(number.get()));
        }
        String name = accept(Scope.NAME).orElseThrow(() -> expected("a number, a name or '('"));
        BuiltIns.refuseUnsupported(entry, name);
        if (!accept("(")) {
            return scope.find(name).or(() -> BuiltIns.constant(name)).orElseThrow(() -> undefined(name));
        }
        if (accept(")")) {
            return scope.find(Scope.Kind.FUNCTION, name)
                    .or(() -> name.equals("time") ? Optional.of(new Expression.Time()) : BuiltIns.constant(name))
                    .or(() -> scope.find(name))
                    .orElseThrow(() -> undefined(name));
        }
        List<Expression> arguments = new ArrayList<>();
        do {
            arguments.add(chain(0));
        } while (accept(","));
        expect(")");
        return BuiltIns.call(entry, name, arguments);
    }

    private void descend() {
        if (++depth > DEEPEST_NESTING) {
            throw entry.fault("the formula is nested more than " + DEEPEST_NESTING + " deep");
        }
    }

    private boolean accept(String token) {
        skipBlanks();
        boolean found = text.startsWith(token, position);
        position += found ? token.length() : 0;
        return found;
    }

    private Optional<String> accept(Pattern token) {
        skipBlanks();
        Matcher matcher = token.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            return Optional.empty();
        }
        position = matcher.end();
        return Optional.of(matcher.group());
    }

    private void expect(String token) {
        if (!accept(token)) {
            throw expected("'" + token + "'");
        }
    }

    private void skipBlanks() {
        while (text.startsWith(" ", position)) {
            position++;
        }
    }

    private BadInput expected(String what) {
        String found = position < text.length() ? BadInput.quote(text.substring(position)) : "the end";
        return entry.fault("in " + BadInput.quote(text) + ": expected " + what + ", but found " + found);
    }

    private BadInput undefined(String name) {
        return entry.fault(BadInput.quote(name) + " is not defined before its use");
    }
}
