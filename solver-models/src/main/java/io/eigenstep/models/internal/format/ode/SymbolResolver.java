package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Tape;
import io.eigenstep.models.internal.format.ode.SymbolTable.Kind;
import io.eigenstep.models.internal.format.ode.SymbolTable.Symbol;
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
 * The formula for each symbol. Quantities may use those further down, so they are taken in the order of their needs.
 */
final class SymbolResolver {
    final OdeFile file;
    final StateLayout layout;
    final ExpansionLimit expansionLimit = new ExpansionLimit();

    private final Values values;
    private final Map<Symbol, Expression> known = new HashMap<>();

    /** What the quantity now being translated has asked for in vain. */
    private final Set<Symbol> missing = new LinkedHashSet<>();

    private final List<Expression> assumed = new ArrayList<>();

    SymbolResolver(OdeFile file, StateLayout layout, Values values) {
        this.file = file;
        this.layout = layout;
        this.values = values;
        layout.components().forEach(symbol -> known.put(symbol, Algebra.state(layout.indexOf(symbol))));
        for (Symbol symbol : file.symbols.family(Kind.PARAMETER)) {
            if (symbol.kind == Kind.PARAMETER || values.replacedDerived.contains(symbol)) {
                known.putIfAbsent(symbol, Algebra.parameter(symbol.place));
            }
        }
        file.symbols.family(Kind.DERIVED).forEach(this::resolve);
        file.symbols.family(Kind.FIXED).forEach(this::resolve);
    }

    Expression of(Symbol symbol) {
        Expression meaning = known.get(symbol);
        if (meaning == null) {
            missing.add(symbol);
            // Any stand-in will do that is not folded away. The translation is repeated.
            return Algebra.TIME;
        }
        return meaning;
    }

    Expression translate(Line line, Term term) {
        return new Translator(this, line, Map.of()).translate(term);
    }

    /** The present value of a constant on which the form of the equations depends, such as the end of a sum. */
    double assume(Line line, Expression constant) {
        if (constant.isNumber()) {
            return constant.value();
        }
        assumed.add(constant);
        return record(line, List.of(constant)).evaluate(0, new double[0], values.parameters)[0];
    }

    /** The translation holds for all parameters that leave these as they are. */
    Tape assumptions() {
        return Tape.of(assumed);
    }

    /** A tape that counts against the allowance, for there may be one for every line. */
    Tape record(Line line, List<Expression> formulas) {
        Tape tape = Tape.of(formulas);
        expansionLimit.spend(line.number(), tape.length());
        return tape;
    }

    /** Whether a formula reads a component other than a parameter that events change. */
    boolean readsVariable(Line line, Expression formula) {
        return formula.readsState()
                && record(line, List.of(formula))
                        .components()
                        .anyMatch(k -> layout.components().get(k).kind != Kind.PARAMETER);
    }

    /** Depth first, on a stack of its own, because a chain of quantities can be as long as an array. */
    private void resolve(Symbol wanted) {
        Deque<Symbol> pending = new ArrayDeque<>(List.of(wanted));
        Set<Symbol> begun = new HashSet<>();
        while (!pending.isEmpty()) {
            Symbol symbol = pending.getFirst();
            if (known.containsKey(symbol)) {
                pending.pop();
                continue;
            }
            begun.add(symbol);
            attempt(symbol);
            for (Symbol needed : missing) {
                if (begun.contains(needed)) {
                    throw symbol.line.fault(ModelInputException.quote(symbol.name) + " depends on itself"
                            + (needed.equals(symbol) ? "" : ", through " + ModelInputException.quote(needed.name)));
                }
                pending.push(needed);
            }
            missing.clear();
        }
    }

    private void attempt(Symbol symbol) {
        try {
            Expression meaning = translate(symbol.line, symbol.formula);
            if (symbol.kind == Kind.DERIVED && (meaning.readsTime() || readsVariable(symbol.line, meaning))) {
                throw symbol.line.fault("the derived parameter " + ModelInputException.quote(symbol.name)
                        + " must not depend on time or a variable; without the ! it may");
            }
            if (missing.isEmpty()) {
                known.put(symbol, meaning);
            }
        } catch (ModelInputException fault) {
            // The fault may lie with a stand-in. If not, it comes again.
            if (missing.isEmpty()) {
                throw fault;
            }
        }
    }
}
