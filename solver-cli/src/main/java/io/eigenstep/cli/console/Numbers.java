package io.eigenstep.cli.console;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Numbers as people type and read them, the same in every locale. */
public final class Numbers implements ITypeConverter<Double> {
    private static final Pattern DECIMAL = Pattern.compile("[-+]?([0-9]+\\.?[0-9]*|\\.[0-9]+)([eE][-+]?[0-9]+)?");

    @Override
    public Double convert(String text) {
        try {
            return parse(text);
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }

    /** Stricter than Java, which would read "10d" as 10 and "NaN" as a number. */
    public static double parse(String text) {
        if (!DECIMAL.matcher(text.strip()).matches() || !Double.isFinite(Double.parseDouble(text))) {
            throw new IllegalArgumentException("'" + text + "' is not a finite number such as 0.5 or 1e-6");
        }
        return Double.parseDouble(text);
    }

    /** At most seven digits, with an exponent only where it is shorter. */
    public static String brief(double value) {
        return rounded(value, 7);
    }

    /** At most three digits, always with an exponent, so that a column of tolerances looks alike. */
    public static String exponential(double value) {
        return written(value, 3, false);
    }

    /** A bound, which rounding must not raise by more than the last bits. */
    public static String bound(double value, int digits) {
        return Double.isInfinite(value)
                ? "no bound"
                : rounded(
                        new BigDecimal(value * (1 + 1e-14), new MathContext(digits, RoundingMode.DOWN)).doubleValue(),
                        digits);
    }

    public static String rounded(double value, int digits) {
        return written(value, digits, true);
    }

    private static String written(double value, int digits, boolean mayBePlain) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal decimal = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
        int exponent = decimal.precision() - decimal.scale() - 1;
        return mayBePlain && exponent >= -3 && exponent < 6
                ? decimal.toPlainString()
                : decimal.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }
}
