package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.format.ode.SymbolTable.Kind;
import io.eigenstep.models.internal.format.ode.SymbolTable.Symbol;
import io.eigenstep.models.internal.text.ModelInputException;
import io.eigenstep.models.internal.text.Spelling;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The parameters and the initial values of one run: the file's own, with some replaced. */
final class Values {
    private static final String INITIAL = "(0)";

    /** By their place in the family. That of a derived one counts only if it has been replaced. */
    final double[] parameters;

    final Set<Symbol> replacedDerived = new HashSet<>();
    final Map<Symbol, Double> initial = new HashMap<>();

    Values(SymbolTable symbols, Map<String, Double> overrides) {
        this.parameters = symbols.family(Kind.PARAMETER).stream()
                .mapToDouble(symbol -> symbol.formula instanceof Term.Literal literal ? literal.value() : 0)
                .toArray();
        overrides.forEach((name, value) -> {
            Symbol symbol = settable(symbols, name);
            if (!Double.isFinite(value)) {
                throw new ModelInputException(0, "the value of " + ModelInputException.quote(name) + " is " + value);
            }
            switch (symbol.kind) {
                case PARAMETER, DERIVED -> parameters[symbol.place] = value;
                default -> initial.put(symbol, value);
            }
            if (symbol.kind == Kind.DERIVED) {
                replacedDerived.add(symbol);
            }
        });
    }

    static Symbol settable(SymbolTable symbols, String name) {
        Symbol symbol = symbols.find(
                        name.endsWith(INITIAL) ? name.substring(0, name.length() - INITIAL.length()) : name)
                .orElseThrow(() -> new ModelInputException(
                        0,
                        "the model has no parameter or variable " + ModelInputException.quote(name)
                                + Spelling.suggestion(name, symbols.names())));
        if (symbol.kind == Kind.FIXED) {
            throw symbol.line.fault(ModelInputException.quote(name) + " is a formula, not a parameter or variable");
        }
        return symbol;
    }
}
