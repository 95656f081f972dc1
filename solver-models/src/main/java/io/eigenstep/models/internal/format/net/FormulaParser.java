package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.text.Cursor;
import io.eigenstep.models.internal.text.ModelInputException;
import io.eigenstep.models.internal.text.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A recursive-descent parser for the formulas of a .net file. From lowest to highest precedence, the operators are
 * {@code ||}, {@code &&}, comparisons, {@code + -}, {@code * /}, unary sign, and {@code ^}, which is right-associative.
 */
final class FormulaParser {
    /**
     * The left-associative binary operators by precedence level, lowest first. Addition and subtraction are not listed,
     * because they are parsed separately. They bind more tightly than comparisons and less tightly than products.
     */
    private static final List<List<Map.Entry<String, Operation>>> LEVELS = List.of(
            List.of(Map.entry("||", Operation.OR)),
            List.of(Map.entry("&&", Operation.AND)),
            List.of(
                    Map.entry("<=", Operation.AT_MOST),
                    Map.entry(">=", Operation.AT_LEAST),
                    Map.entry("==", Operation.EQUAL),
                    Map.entry("!=", Operation.UNEQUAL),
                    Map.entry("<", Operation.LESS),
                    Map.entry(">", Operation.GREATER)),
            List.of(Map.entry("*", Operation.TIMES), Map.entry("/", Operation.DIVIDE)));

    private static final int PRODUCT_LEVEL = LEVELS.size() - 1;

    private final NetFile.Entry entry;
    private final Cursor cursor;
    private final Scope scope;

    private FormulaParser(NetFile.Entry entry, String text, Scope scope) {
        this.entry = entry;
        this.cursor = new Cursor(entry.line(), text);
        this.scope = scope;
    }

    static Expression parse(NetFile.Entry entry, String text, Scope scope) {
        // Nearly all initial amounts of a large network are a plain 0, which needs no parser.
        int whole = NetFile.parseIndex(text);
        if (whole >= 0) {
            return Algebra.number(whole);
        }
        FormulaParser parser = new FormulaParser(entry, text, scope);
        Expression formula = parser.chain(0);
        parser.cursor.expectEnd();
        return formula;
    }

    /** Parses a sequence of operands joined by the left-associative operators of one precedence level. */
    private Expression chain(int level) {
        Expression left = operand(level);
        for (int links = 0; ; links++) {
            Optional<Operation> next = cursor.acceptOneOf(LEVELS.get(level));
            if (next.isEmpty()) {
                cursor.ascend(links);
                return left;
            }
            cursor.descend();
            left = Algebra.apply(next.get(), left, operand(level));
        }
    }

    private Expression operand(int level) {
        return level == PRODUCT_LEVEL ? signed() : level == PRODUCT_LEVEL - 1 ? sum() : chain(level + 1);
    }

    private Expression sum() {
        List<Expression> terms = new ArrayList<>(List.of(chain(PRODUCT_LEVEL)));
        while (true) {
            if (cursor.accept("+")) {
                terms.add(chain(PRODUCT_LEVEL));
            } else if (cursor.accept("-")) {
                terms.add(Algebra.negate(chain(PRODUCT_LEVEL)));
            } else {
                return Algebra.sum(terms);
            }
        }
    }

    private Expression signed() {
        cursor.descend();
        Expression result;
        if (cursor.accept("-")) {
            result = Algebra.negate(signed());
        } else if (cursor.accept("+")) {
            result = signed();
        } else {
            Expression base = atom();
            result = cursor.accept("^") ? Algebra.power(base, signed()) : base;
        }
        cursor.ascend(1);
        return result;
    }

    private Expression atom() {
        if (cursor.accept("(")) {
            Expression inner = chain(0);
            cursor.expect(")");
            return inner;
        }
        Optional<String> number = cursor.accept(Cursor.NUMBER);
        if (number.isPresent()) {
            return Algebra.number(Double.parseDouble(number.get()));
        }
        String name = cursor.accept(Scope.NAME).orElseThrow(() -> cursor.expected("a number, a name or '('"));
        BuiltIns.rejectUnsupported(entry, name);
        if (!cursor.accept("(")) {
            Optional<Expression> defined = scope.find(name);
            return defined.isPresent() ? defined.get() : BuiltIns.constant(name).orElseThrow(() -> undefined(name));
        }
        if (cursor.accept(")")) {
            return scope.find(Scope.Kind.FUNCTION, name)
                    .or(() -> name.equals("time") ? Optional.of(Algebra.TIME) : BuiltIns.constant(name))
                    .or(() -> scope.find(name))
                    .orElseThrow(() -> undefined(name));
        }
        List<Expression> arguments = new ArrayList<>();
        do {
            arguments.add(chain(0));
        } while (cursor.accept(","));
        cursor.expect(")");
        return BuiltIns.call(entry, name, arguments);
    }

    private ModelInputException undefined(String name) {
        return entry.error(ModelInputException.quote(name) + " is not defined before its use"
                + Spelling.suggestion(name, scope.names()));
    }
}
