package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The symbol table of a .net file, with the names defined so far. Parameters, groups (weighted sums of species) and
 * functions have separate namespaces.
 */
final class Scope {
    static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

    /** The kinds of named quantity, in the order in which they are searched for a name without parentheses. */
    enum Kind {
        PARAMETER,
        GROUP,
        FUNCTION
    }

    private final Map<Kind, Map<String, Expression>> definitions = new EnumMap<>(Kind.class);

    private final Map<String, Expression> rates = new HashMap<>();

    /**
     * Parses a formula that occurs in a rate law. Results are cached by text, because many reactions share a formula,
     * so call this method only after all names are defined.
     */
    Expression rate(NetFile.Entry entry, String text) {
        Expression rate = rates.get(text);
        if (rate == null) {
            rate = FormulaParser.parse(entry, text, this);
            rates.put(text, rate);
        }
        return rate;
    }

    void define(NetFile.Entry entry, Kind kind, String name, Expression expression) {
        if (definitions.computeIfAbsent(kind, unused -> new HashMap<>()).put(name, expression) != null) {
            throw entry.error(ModelInputException.quote(name) + " is defined twice");
        }
    }

    Optional<Expression> find(Kind kind, String name) {
        return Optional.ofNullable(definitions.getOrDefault(kind, Map.of()).get(name));
    }

    Stream<String> names() {
        return definitions.values().stream().flatMap(ofKind -> ofKind.keySet().stream());
    }

    Optional<Expression> find(String name) {
        for (Kind kind : Kind.values()) {
            Optional<Expression> found = find(kind, name);
            if (found.isPresent()) {
                return found;
            }
        }
        return Optional.empty();
    }

    static String checkedName(NetFile.Entry entry, String name) {
        if (!NAME.matcher(name).matches()) {
            throw entry.error(ModelInputException.quote(name) + " is not a valid name");
        }
        return name;
    }
}
