package io.eigenstep;

import io.eigenstep.internal.analysis.contractivity.SandFormula;
import java.util.Arrays;
import java.util.Locale;

/** Refuses bad arguments, in the same words in every locale. */
@SuppressWarnings("AnnotateFormatMethod") // The annotation would put Error Prone on every user's module path.
final class Arguments {
    private Arguments() {}

    static void require(boolean condition, String format, Object... values) {
        if (!condition) {
            throw refusal(format, values);
        }
    }

    static IllegalArgumentException refusal(String format, Object... values) {
        return new IllegalArgumentException(String.format(Locale.ROOT, format, values));
    }

    static void requireFinite(double value, String name) {
        if (!Double.isFinite(value)) {
            throw refusal("%s must be finite, not %s", name, value);
        }
    }

    /** The times of so many steps with the given ratios, or of equal steps if there are none. */
    static double[] grid(int steps, double[] stepRatios) {
        require(
                stepRatios.length == 0 || stepRatios.length == steps - 1,
                "a formula of %d steps takes %d step ratios or none, not %d",
                steps,
                steps - 1,
                stepRatios.length);
        double[] ratios = new double[steps - 1];
        Arrays.setAll(ratios, j -> stepRatios.length == 0 ? 1 : stepRatios[j]);
        for (double ratio : ratios) {
            require(ratio >= 1e-3 && ratio <= 1e3, "a step ratio must be from 1e-3 to 1e3, not %s", ratio);
        }
        return SandFormula.grid(ratios);
    }

    static void requireLength(int length, int size, String name) {
        if (length != size) {
            throw refusal("%s has %d entries, but the problem has %d components", name, length, size);
        }
    }
}
