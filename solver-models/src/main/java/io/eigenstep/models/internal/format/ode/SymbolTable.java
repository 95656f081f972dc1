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

/** The names that a file defines. Their case does not matter. */
final class SymbolTable {
    /** What a name stands for. */
    enum Kind {
        PARAMETER,
        DERIVED,
        FIXED,
        VARIABLE,
        /** x′, where the file has an equation for x″. */
        DERIVATIVE,
        /** The unknown of an algebraic equation. */
        UNKNOWN
    }

    /**
     * A name's meaning. It is equal only to itself. Its formula is a value, a right-hand side or a guess, by its kind.
     */
    static final class Symbol {
        final Kind kind;
        final Line line;
        final String name;
        final Term formula;

        /** Its place in its {@link #family}. */
        final int place;

        private Symbol(Kind kind, Definition definition, int place) {
            this.kind = kind;
            this.line = definition.line();
            this.name = definition.name();
            this.formula = definition.formula();
            this.place = place;
        }
    }

    /** A function, with the keys of its arguments. */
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
            throw definition.line().fault("'t' is the time, and cannot be defined");
        }
        Symbol symbol = new Symbol(kind, definition, family(kind).size());
        Symbol earlier = byKey.putIfAbsent(definition.key(), symbol);
        if (earlier != null) {
            throw twice(definition, earlier.line);
        }
        family(kind).add(symbol);
    }

    void defineFunction(Definition definition, List<String> arguments) {
        Function earlier = functions.putIfAbsent(definition.key(), new Function(definition, arguments));
        if (earlier != null) {
            throw twice(definition, earlier.definition.line());
        }
    }

    Optional<Symbol> find(String name) {
        return Optional.ofNullable(byKey.get(key(name)));
    }

    Optional<Function> function(String name) {
        return Optional.ofNullable(functions.get(key(name)));
    }

    /** The symbols among which {@code shift} counts, in the order of the file. Parameters and derived ones mingle. */
    List<Symbol> family(Kind kind) {
        return Objects.requireNonNull(families.get(kind == Kind.DERIVED ? Kind.PARAMETER : kind));
    }

    Stream<String> names() {
        return byKey.values().stream().map(symbol -> symbol.name);
    }

    Stream<String> functionNames() {
        return functions.values().stream().map(function -> function.definition.name());
    }

    private static ModelInputException twice(Definition definition, Line earlier) {
        return definition
                .line()
                .fault(ModelInputException.quote(definition.name()) + " is defined twice, first on line "
                        + earlier.number());
    }
}
