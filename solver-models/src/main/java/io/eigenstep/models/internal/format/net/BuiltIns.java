package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.text.ModelInputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The built-in constants and functions of BioNetGen .net files. */
final class BuiltIns {
    private static final Expression HALF = Algebra.number(0.5);

    private BuiltIns() {}

    static Optional<Expression> constant(String name) {
        return switch (name) {
            case "_pi" -> Optional.of(Algebra.number(Math.PI));
            case "_e" -> Optional.of(Algebra.number(Math.E));
            default -> Optional.empty();
        };
    }

    /** Throws an input error if the name is a BioNetGen function that this reader does not support. */
    static void rejectUnsupported(NetFile.Entry entry, String name) {
        if (name.equals("tfun") || name.equals("TFUN")) {
            throw entry.error(name + " (tabulated data) is not supported");
        }
        if (name.equals("mratio")) {
            throw entry.error("mratio is not supported");
        }
    }

    static Expression call(NetFile.Entry entry, String name, List<Expression> arguments) {
        return switch (name) {
            case "sum" -> Algebra.sum(arguments);
            case "avg" -> Algebra.divide(Algebra.sum(arguments), Algebra.number(arguments.size()));
            case "min" -> extreme(Operation.MIN, arguments);
            case "max" -> extreme(Operation.MAX, arguments);
            case "if" -> {
                requireCount(entry, name, arguments, 3);
                Expression condition = Algebra.apply(Operation.GREATER, arguments.get(0), HALF);
                yield Algebra.choose(condition, arguments.get(1), arguments.get(2));
            }
            default -> {
                Expression value = ofOneArgument(entry, name, arguments.get(0));
                requireCount(entry, name, arguments, 1);
                yield value;
            }
        };
    }

    private static Expression ofOneArgument(NetFile.Entry entry, String name, Expression x) {
        return switch (name) {
            case "exp",
                    "ln",
                    "log10",
                    "sqrt",
                    "abs",
                    "sin",
                    "cos",
                    "tan",
                    "asin",
                    "acos",
                    "atan",
                    "sinh",
                    "cosh",
                    "tanh",
                    "asinh",
                    "acosh",
                    "atanh" -> Algebra.apply(Operation.valueOf(name.toUpperCase(Locale.ROOT)), x);
            case "log2" -> Algebra.divide(Algebra.apply(Operation.LN, x), Algebra.number(Math.log(2)));
            case "rint" -> Algebra.apply(Operation.FLOOR, Algebra.plus(x, HALF));
            case "log" -> throw entry.error("there is no log; write ln, log10 or log2");
            default ->
                throw entry.error(ModelInputException.quote(name)
                        + " is not a built-in function, and a model's own functions with arguments are not supported");
        };
    }

    /**
     * Returns the minimum or maximum of the arguments as a balanced binary tree, which stays shallow for any number of
     * arguments.
     */
    private static Expression extreme(Operation operator, List<Expression> arguments) {
        int half = arguments.size() / 2;
        return half == 0
                ? arguments.get(0)
                : Algebra.apply(
                        operator,
                        extreme(operator, arguments.subList(0, half)),
                        extreme(operator, arguments.subList(half, arguments.size())));
    }

    private static void requireCount(NetFile.Entry entry, String name, List<Expression> arguments, int count) {
        if (arguments.size() != count) {
            throw entry.error(
                    name + " takes " + count + (count == 1 ? " argument" : " arguments") + ", not " + arguments.size());
        }
    }
}
