package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.format.ode.SymbolTable.Kind;
import io.eigenstep.models.internal.format.ode.SymbolTable.Symbol;
import io.eigenstep.models.internal.text.ModelInputException;
import io.eigenstep.models.internal.text.Spelling;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * The parameter values and initial value overrides of an .ode model for one run: the file's values with the caller's
 * overrides applied.
 */
final class Values {
    private static final String INITIAL = "(0)";

    /**
     * The parameter values, in the order of their declaration in the file. A derived parameter ({@code !b=formula}) has
     * an entry too, but that entry is used only if the caller has overridden the parameter.
     */
    final double[] parameters;

    /**
     * The derived parameters ({@code !b=formula} in the file) that the caller has overridden, whose formulas are
     * therefore ignored.
     */
    final Set<Symbol> replacedDerived = new HashSet<>();
    /** The caller's overrides of initial values and of guesses for algebraic unknowns. */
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
                case PARAMETER, DERIVED -> parameters[symbol.index] = value;
                default -> initial.put(symbol, value);
            }
            if (symbol.kind == Kind.DERIVED) {
                replacedDerived.add(symbol);
            }
        });
    }

    /**
     * Returns the symbol that a caller's name, such as {@code x} or {@code x(0)}, refers to. Throws an input error if
     * the name is unknown, or denotes a named formula ({@code q=formula}), which cannot be overridden.
     */
    static Symbol settable(SymbolTable symbols, String name) {
        Symbol symbol = symbols.find(
                        name.endsWith(INITIAL) ? name.substring(0, name.length() - INITIAL.length()) : name)
                .orElseThrow(() -> new ModelInputException(
                        0,
                        "the model has no parameter or variable " + ModelInputException.quote(name)
                                + Spelling.suggestion(name, symbols.names())));
        if (symbol.kind == Kind.FIXED) {
            throw symbol.line.error(ModelInputException.quote(name) + " is a formula, not a parameter or variable");
        }
        return symbol;
    }
}
