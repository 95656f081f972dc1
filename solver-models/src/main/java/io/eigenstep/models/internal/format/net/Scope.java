package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The names that a network has defined so far. Parameters, groups and functions may each use the same name. */
final class Scope {
    static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{N}_]*");

    /** In the order in which a bare name is looked up. */
    enum Kind {
        PARAMETER,
        GROUP,
        FUNCTION
    }

    private record Key(Kind kind, String name) {}

    private final Map<Key, Expression> meanings = new HashMap<>();

    private final Map<String, Expression> rates = new HashMap<>();

    /** A formula in a rate law, once all names are defined. Many reactions share one, so each is read once. */
    Expression rate(NetFile.Entry entry, String text) {
        return rates.computeIfAbsent(text, unused -> FormulaParser.parse(entry, text, this));
    }

    void define(NetFile.Entry entry, Kind kind, String name, Expression meaning) {
        if (meanings.put(new Key(kind, name), meaning) != null) {
            throw entry.fault(ModelInputException.quote(name) + " is defined twice");
        }
    }

    Optional<Expression> find(Kind kind, String name) {
        return Optional.ofNullable(meanings.get(new Key(kind, name)));
    }

    Stream<String> names() {
        return meanings.keySet().stream().map(Key::name);
    }

    Optional<Expression> find(String name) {
        return find(Kind.PARAMETER, name).or(() -> find(Kind.GROUP, name)).or(() -> find(Kind.FUNCTION, name));
    }

    static String checkedName(NetFile.Entry entry, String name) {
        if (!NAME.matcher(name).matches()) {
            throw entry.fault(ModelInputException.quote(name) + " is not a valid name");
        }
        return name;
    }
}
