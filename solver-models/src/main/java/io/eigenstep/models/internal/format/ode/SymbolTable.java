package io.eigenstep.models.internal.format.ode;

import io.eigenstep.models.internal.text.ModelInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The symbols and functions that an .ode file defines, looked up by name ignoring case. */
final class SymbolTable {
    /** The kinds of symbol in an .ode file. */
    enum Kind {
        PARAMETER,
        /** A derived parameter, {@code !b=formula}, which is computed from other parameters. */
        DERIVED,
        /**
         * A fixed quantity in XPPAUT's terms, {@code q=formula}: a named subexpression that may depend on time and the
         * state.
         */
        FIXED,
        VARIABLE,
        /**
         * A lower derivative of a variable with a higher-order equation, such as x′ if the file has an equation for x″.
         */
        DERIVATIVE,
        /** The unknown of an algebraic equation, declared by {@code solve}. */
        UNKNOWN
    }

    /**
     * A named quantity of an .ode file, compared by identity. Depending on the kind, its formula is its value, the
     * right-hand side of its differential equation, or the initial guess for an algebraic unknown.
     */
    static final class Symbol {
        final Kind kind;
        final Line line;
        final String name;
        final Term formula;

        /**
         * The position of this symbol among the symbols of the same kind, in file order and counted from 0. Parameters
         * and derived parameters are numbered together.
         */
        final int index;

        private Symbol(Kind kind, Definition definition, int index) {
            this.kind = kind;
            this.line = definition.line();
            this.name = definition.name();
            this.formula = definition.formula();
            this.index = index;
        }
    }

    /** A function that the file defines, with the names of its formal arguments in lower case. */
    record Function(Definition definition, List<String> arguments) {}

    private final Map<String, Symbol> byKey = new HashMap<>();
    private final Map<Kind, List<Symbol>> families = new EnumMap<>(Kind.class);
    private final Map<String, Function> functions = new HashMap<>();

    SymbolTable() {
        Arrays.stream(Kind.values()).forEach(kind -> families.put(kind, new ArrayList<>()));
    }

    static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }

    void define(Kind kind, Definition definition) {
        if (definition.key().equals("t")) {
            throw definition.line().error("'t' is the time, and cannot be defined");
        }
        Symbol symbol = new Symbol(kind, definition, family(kind).size());
        Symbol earlier = byKey.putIfAbsent(definition.key(), symbol);
        if (earlier != null) {
            throw duplicateDefinition(definition, earlier.line);
        }
        family(kind).add(symbol);
    }

    void defineFunction(Definition definition, List<String> arguments) {
        Function earlier = functions.putIfAbsent(definition.key(), new Function(definition, arguments));
        if (earlier != null) {
            throw duplicateDefinition(definition, earlier.definition.line());
        }
    }

    Optional<Symbol> find(String name) {
        return Optional.ofNullable(byKey.get(key(name)));
    }

    Optional<Function> function(String name) {
        return Optional.ofNullable(functions.get(key(name)));
    }

    /**
     * Returns the symbols of one kind in file order. Parameters and derived parameters share one list. XPPAUT's
     * {@code shift(x,k)} refers to the symbol k places after x in such a list.
     */
    List<Symbol> family(Kind kind) {
        return Objects.requireNonNull(families.get(kind == Kind.DERIVED ? Kind.PARAMETER : kind));
    }

    Stream<String> names() {
        return byKey.values().stream().map(symbol -> symbol.name);
    }

    Stream<String> functionNames() {
        return functions.values().stream().map(function -> function.definition.name());
    }

    private static ModelInputException duplicateDefinition(Definition definition, Line earlier) {
        return definition
                .line()
                .error(ModelInputException.quote(definition.name()) + " is defined twice, first on line "
                        + earlier.number());
    }
}
