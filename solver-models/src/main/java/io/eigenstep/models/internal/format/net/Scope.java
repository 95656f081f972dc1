package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.text.ModelInputException;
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

    private record Key(Kind kind, String name) {}

    private final Map<Key, Expression> definitions = new HashMap<>();

    private final Map<String, Expression> rates = new HashMap<>();

    /**
     * Parses a formula that occurs in a rate law. Results are cached by text, because many reactions share a formula,
     * so call this method only after all names are defined.
     */
    Expression rate(NetFile.Entry entry, String text) {
        return rates.computeIfAbsent(text, unused -> FormulaParser.parse(entry, text, this));
    }

    void define(NetFile.Entry entry, Kind kind, String name, Expression expression) {
        if (definitions.put(new Key(kind, name), expression) != null) {
            throw entry.error(ModelInputException.quote(name) + " is defined twice");
        }
    }

    Optional<Expression> find(Kind kind, String name) {
        return Optional.ofNullable(definitions.get(new Key(kind, name)));
    }

    Stream<String> names() {
        return definitions.keySet().stream().map(Key::name);
    }

    Optional<Expression> find(String name) {
        return find(Kind.PARAMETER, name).or(() -> find(Kind.GROUP, name)).or(() -> find(Kind.FUNCTION, name));
    }

    static String checkedName(NetFile.Entry entry, String name) {
        if (!NAME.matcher(name).matches()) {
            throw entry.error(ModelInputException.quote(name) + " is not a valid name");
        }
        return name;
    }
}
