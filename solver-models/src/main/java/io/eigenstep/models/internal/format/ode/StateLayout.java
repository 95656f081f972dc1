package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.format.ode.SymbolTable.Kind;
import io.eigenstep.models.internal.format.ode.SymbolTable.Symbol;
import io.eigenstep.models.internal.text.ModelInputException;
import io.eigenstep.models.internal.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Maps the symbols of an .ode file to components of the state vector. The components are, in order:
 * <ol>
 * <li>the differential variables;
 * <li>for variables with higher-order equations, the first derivatives, then the second derivatives and so on;
 * <li>the algebraic unknowns;
 * <li>the parameters to which events assign new values.
 * </ol>
 */
final class StateLayout {
    private final List<Symbol> components = new ArrayList<>();
    private final Map<Symbol, Integer> indices = new HashMap<>();
    private final int stateCount;
    private final int order;

    StateLayout(OdeFile file) {
        SymbolTable symbols = file.symbols;
        List<Symbol> variables = symbols.family(Kind.VARIABLE);
        int highest = 0;
        for (List<Symbol> layer = variables; !layer.isEmpty(); highest++) {
            layer.forEach(this::add);
            layer = layer.stream()
                    .flatMap(symbol -> symbols.find(symbol.name + "'").stream())
                    .toList();
        }
        this.stateCount = components.size();
        symbols.family(Kind.UNKNOWN).forEach(this::add);
        for (GlobalStatement event : file.events) {
            event.assignments().forEach(assignment -> add(target(symbols, assignment)));
        }
        this.order = stateCount == highest * variables.size() && stateCount == components.size() ? highest : 1;
    }

    /**
     * Returns the symbol that an event's assignment sets. Throws an input error unless it is a variable, a derivative
     * of one, or a parameter.
     */
    static Symbol target(SymbolTable symbols, Definition assignment) {
        String name = ModelInputException.quote(assignment.name());
        Symbol symbol = symbols.find(assignment.name())
                .orElseThrow(() -> assignment
                        .line()
                        .error(name + " is not defined" + Spelling.suggestion(assignment.name(), symbols.names())));
        if (symbol.kind != Kind.VARIABLE && symbol.kind != Kind.DERIVATIVE && symbol.kind != Kind.PARAMETER) {
            throw assignment
                    .line()
                    .error("an event can set only variables and parameters, and " + name + " is neither");
        }
        return symbol;
    }

    List<Symbol> components() {
        return components;
    }

    /**
     * Returns the number of leading state components that are differential variables or their derivatives. The
     * remaining components are algebraic unknowns, or parameters to which events assign new values.
     */
    int stateCount() {
        return stateCount;
    }

    /**
     * Returns the common order of the differential equations, such as 2 if all have the form x″ = f. The result is 1 if
     * their orders differ. It is also 1 if the state includes algebraic unknowns, or parameters to which events assign
     * new values.
     */
    int order() {
        return order;
    }

    boolean contains(Symbol symbol) {
        return indices.containsKey(symbol);
    }

    int indexOf(Symbol symbol) {
        return Objects.requireNonNull(indices.get(symbol));
    }

    private void add(Symbol symbol) {
        if (indices.putIfAbsent(symbol, components.size()) == null) {
            components.add(symbol);
        }
    }
}
