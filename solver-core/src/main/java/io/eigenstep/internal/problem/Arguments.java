package io.eigenstep.internal.problem;

import java.util.Locale;

/**
 * Argument checks that throw {@link IllegalArgumentException}, with messages formatted independently of the default
 * locale.
 */
// The FormatMethod annotation would put Error Prone on every user's module path.
@SuppressWarnings("AnnotateFormatMethod")
public final class Arguments {
    private Arguments() {}

    /** Throws an {@link IllegalArgumentException} with the formatted message if the condition is false. */
    public static void require(boolean condition, String format, Object... values) {
        if (!condition) {
            throw illegalArgument(format, values);
        }
    }

    /** Returns, without throwing it, an {@link IllegalArgumentException} with the formatted message. */
    public static IllegalArgumentException illegalArgument(String format, Object... values) {
        return new IllegalArgumentException(String.format(Locale.ROOT, format, values));
    }

    public static void requireFinite(double value, String name) {
        if (!Double.isFinite(value)) {
            throw illegalArgument("%s must be finite, not %s", name, value);
        }
    }

    /**
     * Throws an {@link IllegalArgumentException} if the length of the array called {@code name} differs from the
     * problem's number of components, {@code size}.
     */
    public static void requireLength(int length, int size, String name) {
        if (length != size) {
            throw illegalArgument("%s has %d entries, but the problem has %d components", name, length, size);
        }
    }
}
