package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Tape;
import io.eigenstep.models.internal.format.ode.SymbolTable.Kind;
import io.eigenstep.models.internal.format.ode.SymbolTable.Symbol;
import io.eigenstep.models.internal.switches.SourceLines;
import io.eigenstep.models.internal.text.ExpansionLimit;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Resolves each symbol of an .ode file to an {@link Expression}. A definition may refer to quantities defined later in
 * the file, so the symbols are resolved in dependency order, and cycles are reported as errors.
 */
final class SymbolResolver {
    final OdeFile file;
    final StateLayout layout;
    final ExpansionLimit expansionLimit = new ExpansionLimit();
    final SourceLines sourceLines = new SourceLines();

    private final Values values;
    private final Map<Symbol, Expression> resolved = new HashMap<>();

    /**
     * The symbols that the definition being translated refers to, but that have no expression yet. A definition may use
     * symbols defined later in the file. Those are collected here and translated first, and then the definition is
     * translated again.
     */
    private final Set<Symbol> missing = new LinkedHashSet<>();

    private final List<Expression> assumed = new ArrayList<>();

    SymbolResolver(OdeFile file, StateLayout layout, Values values) {
        this.file = file;
        this.layout = layout;
        this.values = values;
        layout.components().forEach(symbol -> resolved.put(symbol, Algebra.state(layout.indexOf(symbol))));
        for (Symbol symbol : file.symbols.family(Kind.PARAMETER)) {
            if (symbol.kind == Kind.PARAMETER || values.replacedDerived.contains(symbol)) {
                resolved.putIfAbsent(symbol, Algebra.parameter(symbol.index));
            }
        }
        file.symbols.family(Kind.DERIVED).forEach(this::resolve);
        file.symbols.family(Kind.FIXED).forEach(this::resolve);
    }

    /**
     * Returns the expression for a symbol. If the symbol is not yet resolved, records it as missing and returns a
     * placeholder.
     */
    Expression of(Symbol symbol) {
        Expression expression = resolved.get(symbol);
        if (expression == null) {
            missing.add(symbol);
            // The symbol has no expression yet, so return the time as a placeholder, which constant folding does not
            // reduce to a number. The formula that uses the placeholder is discarded, and translated again once the
            // symbol is resolved.
            return Algebra.TIME;
        }
        return expression;
    }

    Expression translate(Line line, Term term) {
        return new Translator(this, line, Map.of()).translate(term);
    }

    /**
     * Returns the current value of a constant expression that determines the structure of the equations, such as the
     * limit of a sum. Unless it is a plain number, the expression is also added to {@link #assumptions()}, so that a
     * change of its value forces recompilation.
     */
    double assume(Line line, Expression constant) {
        if (constant.isNumber()) {
            return constant.value();
        }
        assumed.add(constant);
        return record(line, List.of(constant)).evaluate(0, new double[0], values.parameters)[0];
    }

    /**
     * Returns the constant expressions that the structure of the translated equations depends on. The translation is
     * valid for all parameter values that leave the values of these expressions unchanged.
     */
    Tape assumptions() {
        return Tape.of(assumed);
    }

    /**
     * Flattens the expressions into a {@link Tape} for evaluation. The length of the tape counts against the model's
     * size limit ({@link ExpansionLimit}), because every line of the file may create such a tape.
     */
    Tape record(Line line, List<Expression> formulas) {
        Tape tape = Tape.of(formulas);
        expansionLimit.addTerms(line.number(), tape.length());
        return tape;
    }

    /**
     * Returns true if the expression depends on a differential variable or an algebraic unknown. Parameters do not
     * count, even those that are stored in the state because events assign to them.
     */
    boolean readsVariable(Line line, Expression formula) {
        return formula.readsState()
                && record(line, List.of(formula))
                        .components()
                        .anyMatch(k -> layout.components().get(k).kind != Kind.PARAMETER);
    }

    /**
     * Resolves a symbol and its dependencies depth first. An explicit stack replaces recursion, because a chain of
     * dependencies can be as long as an array in the file.
     */
    private void resolve(Symbol wanted) {
        Deque<Symbol> pending = new ArrayDeque<>(List.of(wanted));
        Set<Symbol> started = new HashSet<>();
        while (!pending.isEmpty()) {
            Symbol symbol = pending.getFirst();
            if (resolved.containsKey(symbol)) {
                pending.pop();
                continue;
            }
            started.add(symbol);
            tryTranslate(symbol);
            for (Symbol needed : missing) {
                if (started.contains(needed)) {
                    throw symbol.line.error(ModelInputException.quote(symbol.name) + " depends on itself"
                            + (needed.equals(symbol) ? "" : ", through " + ModelInputException.quote(needed.name)));
                }
                pending.push(needed);
            }
            missing.clear();
        }
    }

    /**
     * Translates the definition of a symbol into an expression, and stores the result. If the definition refers to
     * symbols that are not yet translated, nothing is stored, and those symbols are left in {@link #missing}.
     */
    private void tryTranslate(Symbol symbol) {
        try {
            Expression expression = translate(symbol.line, symbol.formula);
            if (symbol.kind == Kind.DERIVED && (expression.readsTime() || readsVariable(symbol.line, expression))) {
                throw symbol.line.error("the derived parameter " + ModelInputException.quote(symbol.name)
                        + " must not depend on time or a variable; without the ! it may");
            }
            if (missing.isEmpty()) {
                resolved.put(symbol, expression);
            }
        } catch (ModelInputException fault) {
            // If the definition uses symbols that have no expression yet, placeholders stood in for them and may have
            // caused this error, so ignore it. A real error recurs when the definition is translated again with all
            // symbols resolved.
            if (missing.isEmpty()) {
                throw fault;
            }
        }
    }
}
