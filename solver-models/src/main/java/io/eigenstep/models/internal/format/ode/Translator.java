package io.eigenstep.models.internal.format.ode;

import static io.eigenstep.models.internal.expression.Algebra.apply;
import static io.eigenstep.models.internal.expression.Algebra.choose;
import static io.eigenstep.models.internal.expression.Algebra.negate;
import static io.eigenstep.models.internal.expression.Algebra.number;
import static io.eigenstep.models.internal.expression.Algebra.plus;
import static io.eigenstep.models.internal.expression.Algebra.sum;
import static io.eigenstep.models.internal.expression.Algebra.times;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.format.ode.SymbolTable.Kind;
import io.eigenstep.models.internal.format.ode.SymbolTable.Symbol;
import io.eigenstep.models.internal.text.Cursor;
import io.eigenstep.models.internal.text.ModelInputException;
import io.eigenstep.models.internal.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Translates the syntax tree ({@link Term}) of one statement into an {@link Expression}. It resolves names, inlines
 * user-defined functions, and expands XPPAUT's {@code sum} and its indexed reference {@code shift}.
 */
final class Translator {
    /**
     * Maximum recursion depth in translating a formula's syntax tree, including the bodies of inlined functions.
     * Exceeding it is an input error, which also stops a function that calls itself. The value is a multiple of the
     * parser's nesting limit, because one pair of parentheses can take four levels of recursion.
     */
    private static final int MAX_DEPTH = 5 * Cursor.MAX_NESTING_DEPTH;

    private static final String INDEX = "i'";

    private final SymbolResolver resolver;
    private final SymbolTable symbols;
    private final Line statement;
    private final Map<Symbol, Expression> assigned;
    private int depth;

    /**
     * The context in which part of a formula is translated.
     *
     * @param line the line to report errors on
     * @param locals the values of the function arguments and the summation index that are in scope, by name
     */
    private record Scope(Line line, Map<String, Expression> locals) {}

    /**
     * Creates a translator for one statement.
     *
     * @param assigned within an event, the new values of the variables that earlier assignments have set; otherwise
     *     empty
     */
    Translator(SymbolResolver resolver, Line statement, Map<Symbol, Expression> assigned) {
        this.resolver = resolver;
        this.symbols = resolver.file.symbols;
        this.statement = statement;
        this.assigned = assigned;
    }

    Expression translate(Term term) {
        return translate(term, new Scope(statement, Map.of()));
    }

    private Expression translate(Term term, Scope scope) {
        resolver.expansionLimit.addTerms(statement.number(), 1);
        if (++depth > MAX_DEPTH) {
            throw scope.line.error("functions are nested too deeply; one that calls itself is not supported");
        }
        Expression result = translateByType(term, scope);
        resolver.sourceLines.addIfSwitch(scope.line.number(), result);
        depth--;
        return result;
    }

    private Expression translateByType(Term term, Scope scope) {
        if (term instanceof Term.Literal literal) {
            return number(literal.value());
        } else if (term instanceof Term.Name name) {
            return name(name.text(), scope);
        } else if (term instanceof Term.Chain chain) {
            return chain(chain, scope);
        } else if (term instanceof Term.Call call) {
            return call(call, scope);
        } else if (term instanceof Term.Negative negative) {
            return negate(translate(negative.operand(), scope));
        } else if (term instanceof Term.Conditional conditional) {
            return conditional(conditional, scope);
        } else if (term instanceof Term.Series series) {
            return series(series, scope);
        }
        return shift((Term.Shift) term, scope);
    }

    private Expression name(String name, Scope scope) {
        String key = SymbolTable.key(name);
        Expression local = scope.locals.get(key);
        if (local != null) {
            return local;
        }
        return symbols.find(key).map(this::valueOf).orElseGet(() -> switch (key) {
            case "t" -> Algebra.TIME;
            case "pi" -> number(Math.PI);
            default -> throw undefined(name, scope);
        });
    }

    private Expression valueOf(Symbol symbol) {
        Expression changed = assigned.get(symbol);
        return changed != null ? changed : resolver.of(symbol);
    }

    private Expression chain(Term.Chain chain, Scope scope) {
        List<Expression> terms = new ArrayList<>();
        terms.add(translate(chain.first(), scope));
        for (Term.Link link : chain.links()) {
            Expression operand = translate(link.operand(), scope);
            switch (link.operation()) {
                case PLUS -> terms.add(operand);
                case MINUS -> terms.add(negate(operand));
                default -> {
                    Expression left = sum(terms);
                    terms.clear();
                    terms.add(apply(link.operation(), left, operand));
                    resolver.sourceLines.addIfSwitch(scope.line.number(), terms.get(0));
                }
            }
        }
        return sum(terms);
    }

    private Expression call(Term.Call call, Scope scope) {
        List<Expression> arguments = new ArrayList<>();
        for (Term argument : call.arguments()) {
            arguments.add(translate(argument, scope));
        }
        Optional<SymbolTable.Function> userFunction = symbols.function(call.name());
        if (userFunction.isEmpty()) {
            return BuiltInFunctions.call(scope.line, call.name(), arguments)
                    .orElseThrow(() -> scope.line.error(ModelInputException.quote(call.name()) + " is not a function"
                            + Spelling.suggestion(
                                    call.name(), Stream.concat(symbols.functionNames(), BuiltInFunctions.names()))));
        }
        List<String> names = userFunction.get().arguments();
        BuiltInFunctions.requireCount(scope.line, call.name(), names.size(), arguments.size());
        Map<String, Expression> locals = new HashMap<>();
        Optional.ofNullable(scope.locals.get(INDEX)).ifPresent(index -> locals.put(INDEX, index));
        for (int k = 0; k < names.size(); k++) {
            locals.put(names.get(k), arguments.get(k));
        }
        Definition definition = userFunction.get().definition();
        return translate(definition.formula(), new Scope(definition.line(), locals));
    }

    private Expression conditional(Term.Conditional term, Scope scope) {
        Expression condition = translate(term.condition(), scope);
        if (condition.isNumber() || (condition.isConstant() && term.guardsShift())) {
            return translate(resolver.assume(scope.line, condition) != 0 ? term.whenTrue() : term.whenFalse(), scope);
        }
        return choose(condition, translate(term.whenTrue(), scope), translate(term.whenFalse(), scope));
    }

    private Expression series(Term.Series series, Scope scope) {
        Expression from = translate(series.from(), scope);
        Expression to = translate(series.to(), scope);
        if (!from.isConstant() || !to.isConstant()) {
            throw scope.line.unsupported("a sum whose limits change during the run");
        }
        long first = integerValue(from, scope);
        long last = integerValue(to, scope);
        resolver.expansionLimit.addTerms(statement.number(), Math.max(0, last - first) + scope.locals.size());
        Scope inner = new Scope(scope.line, new HashMap<>(scope.locals));
        List<Expression> terms = new ArrayList<>();
        for (long i = first; i <= last; i++) {
            inner.locals.put(INDEX, number((double) i));
            terms.add(translate(series.body(), inner));
        }
        return sum(terms);
    }

    private Expression shift(Term.Shift shift, Scope scope) {
        if (scope.locals.containsKey(SymbolTable.key(shift.base()))) {
            throw scope.line.unsupported("a shift from a function's argument");
        }
        Symbol base = symbols.find(shift.base()).orElseThrow(() -> undefined(shift.base(), scope));
        List<Symbol> family = symbols.family(base.kind);
        Expression offset = translate(shift.places(), scope);
        if (!offset.isConstant()) {
            if (base.kind == Kind.FIXED) {
                throw scope.line.unsupported("a shift among fixed quantities that changes during the run");
            }
            resolver.expansionLimit.addTerms(statement.number(), 3L * family.size());
            Expression integerOffset =
                    times(apply(Operation.SIGN, offset), apply(Operation.FLOOR, apply(Operation.ABS, offset)));
            return lookUp(family, plus(integerOffset, number(base.index)), -1, family.size());
        }
        long position = base.index + integerValue(offset, scope);
        if (position < 0 || position >= family.size()) {
            throw scope.line.error("nothing of its kind stands " + (position - base.index) + " places after "
                    + ModelInputException.quote(base.name));
        }
        return valueOf(family.get((int) position));
    }

    /**
     * Returns an expression for the symbol {@code family.get(position)}, where the position is known only at run time.
     * The expression is a binary search, made of nested conditionals, over the positions {@code low} to {@code high}.
     * It evaluates to NaN for a position outside the list.
     */
    private Expression lookUp(List<Symbol> family, Expression position, int low, int high) {
        if (low == high) {
            return low < 0 || low == family.size() ? number(Double.NaN) : valueOf(family.get(low));
        }
        int middle = Math.floorDiv(low + high, 2);
        return choose(
                apply(Operation.AT_MOST, position, number(middle)),
                lookUp(family, position, low, middle),
                lookUp(family, position, middle + 1, high));
    }

    /** Returns the value of a constant index expression, truncated towards zero as in XPPAUT. */
    private long integerValue(Expression constant, Scope scope) {
        double value = resolver.assume(scope.line, constant);
        if (Double.isNaN(value)) {
            throw scope.line.error("an index is NaN");
        }
        return (int) value;
    }

    private ModelInputException undefined(String name, Scope scope) {
        String key = SymbolTable.key(name);
        String quoted = ModelInputException.quote(name);
        if (symbols.function(name).isPresent()) {
            return scope.line.error(quoted + " is a function, and needs its arguments");
        }
        if (resolver.file.outputs.stream().anyMatch(output -> output.key().equals(key))) {
            return scope.line.error(quoted + " is an aux, which formulas cannot use");
        }
        return scope.line.error(quoted + " is not defined"
                + Spelling.suggestion(name, Stream.concat(symbols.names(), scope.locals.keySet().stream())));
    }
}
