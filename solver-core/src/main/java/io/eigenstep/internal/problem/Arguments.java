package io.eigenstep.internal.problem;

import java.util.Locale;

/** Refuses bad arguments, in the same words in every locale. */
@SuppressWarnings("AnnotateFormatMethod")
public // The annotation would put Error Prone on every user's module path.
final class Arguments {
    private Arguments() {}

    public static void require(boolean condition, String format, Object... values) {
        if (!condition) {
            throw refusal(format, values);
        }
    }

    public static IllegalArgumentException refusal(String format, Object... values) {
        return new IllegalArgumentException(String.format(Locale.ROOT, format, values));
    }

    public static void requireFinite(double value, String name) {
        if (!Double.isFinite(value)) {
            throw refusal("%s must be finite, not %s", name, value);
        }
    }

    public static void requireLength(int length, int size, String name) {
        if (length != size) {
            throw refusal("%s has %d entries, but the problem has %d components", name, length, size);
        }
    }
}
