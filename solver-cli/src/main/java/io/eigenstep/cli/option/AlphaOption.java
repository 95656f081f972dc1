package io.eigenstep.cli.option;

import io.eigenstep.Method;
import io.eigenstep.cli.console.Numbers;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** {@code --alpha}, which turns a method's name into the method. */
public final class AlphaOption {
    @Option(
            names = "--alpha",
            paramLabel = "A",
            converter = Fractions.class,
            description = "For bdf-like: the share of the old slope, from -0.75 to 1. Default: 2/3.")
    @Nullable
    Double value;

    /** A number, or a quotient such as 2/3. */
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

    /** An α that none of the methods takes is refused. */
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

    public String describe(String name) {
        return value == null ? name : name + " with alpha " + Numbers.brief(value);
    }
}
