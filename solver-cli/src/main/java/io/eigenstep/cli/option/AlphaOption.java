package io.eigenstep.cli.option;

import io.eigenstep.Method;
import io.eigenstep.cli.console.Numbers;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/**
 * The {@code --alpha} option, which sets the weight α of the previous derivative in the {@code bdf-like} formulas.
 * These use fₙ₊₁ + αfₙ where BDF uses fₙ₊₁. The class also resolves method names to methods with that α applied.
 */
public final class AlphaOption {
    @Option(
            names = "--alpha",
            paramLabel = "A",
            converter = Fractions.class,
            description = "For bdf-like: the share of the old slope, from -0.75 to 1. Default: 2/3.")
    @Nullable
    Double value;

    /** Parses an option value that is either a decimal number or a quotient such as 2/3. */
    static final class Fractions implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            Numbers numbers = new Numbers();
            String[] parts = text.split("/", 2);
            return numbers.convert(parts[0]) / (parts.length == 1 ? 1 : numbers.convert(parts[1]));
        }
    }

    public Method method(String name) {
        return methods(List.of(name)).get(0);
    }

    /**
     * Returns the methods with the given names, with {@code --alpha} applied to {@code bdf-like}.
     *
     * @throws IllegalArgumentException if a name is unknown, if {@code --alpha} is out of range, or if {@code --alpha}
     *     is given without {@code bdf-like} among the names
     */
    public List<Method> methods(List<String> names) {
        List<Method> named = names.stream().map(Method::named).toList();
        if (value == null) {
            return named;
        }
        if (!named.contains(Method.bdfLike())) {
            throw new IllegalArgumentException("--alpha is for bdf-like, not for " + String.join(" or ", names));
        }
        Method tuned = Method.bdfLike(value);
        return named.stream()
                .map(method -> method.equals(Method.bdfLike()) ? tuned : method)
                .toList();
    }

    /** Returns the method's name for display, followed by the value of {@code --alpha} if that option was given. */
    public String describe(String name) {
        return value == null ? name : name + " with alpha " + Numbers.brief(value);
    }
}
