package io.eigenstep.models.internal.format.ode;

import static io.eigenstep.models.internal.expression.Algebra.ZERO;
import static io.eigenstep.models.internal.expression.Algebra.apply;

import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The built-in functions of XPPAUT .ode files. */
final class BuiltInFunctions {
    private static final Map<String, Operation> OPERATIONS =
            new HashMap<>(Map.of("log", Operation.LN, "flr", Operation.FLOOR));

    static {
        String sameName = "exp ln log10 sqrt abs sign sin cos tan asin acos atan sinh cosh tanh erf erfc lgamma"
                + " min max mod atan2 besselj bessely besseli";
        for (String name : sameName.split(" ", -1)) {
            OPERATIONS.put(name, Operation.valueOf(name.toUpperCase(Locale.ROOT)));
        }
    }

    private static final String HEAVISIDE = "heav";

    private BuiltInFunctions() {}

    /**
     * Returns the expression for a call of a built-in function, or empty if no built-in function has that name. Throws
     * an input error if the number of arguments is wrong.
     */
    static Optional<Expression> call(Line line, String name, List<Expression> arguments) {
        Expression x = arguments.get(0);
        if (SymbolTable.key(name).equals(HEAVISIDE)) {
            requireCount(line, name, 1, arguments.size());
            return Optional.of(apply(Operation.AT_LEAST, x, ZERO));
        }
        return Optional.ofNullable(OPERATIONS.get(SymbolTable.key(name))).map(operation -> {
            requireCount(line, name, operation.arity(), arguments.size());
            return operation.arity() == 1 ? apply(operation, x) : apply(operation, x, arguments.get(1));
        });
    }

    static Stream<String> names() {
        return Stream.concat(OPERATIONS.keySet().stream(), Stream.of(HEAVISIDE));
    }

    static void requireCount(Line line, String name, int count, int given) {
        if (given != count) {
            throw line.error(ModelInputException.quote(name) + " takes " + count
                    + (count == 1 ? " argument" : " arguments") + ", not " + given);
        }
    }
}
