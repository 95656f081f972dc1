package io.eigenstep.cli.console;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * Locale-independent parsing and formatting of floating-point numbers. Also serves as picocli's converter for numeric
 * options.
 */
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

    /**
     * Parses a finite decimal number. Unlike {@link Double#parseDouble}, this rejects text such as "10d" and "NaN".
     *
     * @throws IllegalArgumentException if the text is not a finite decimal number
     */
    public static double parse(String text) {
        if (!DECIMAL.matcher(text.strip()).matches() || !Double.isFinite(Double.parseDouble(text))) {
            throw new IllegalArgumentException("'" + text + "' is not a finite number such as 0.5 or 1e-6");
        }
        return Double.parseDouble(text);
    }

    /**
     * Formats a number with at most seven significant digits. An exponent is used only for nonzero magnitudes below
     * 10⁻³ or from 10⁶ upwards.
     */
    public static String brief(double value) {
        return rounded(value, 7);
    }

    /**
     * Formats a number with at most three significant digits and always with an exponent, so that a column of
     * tolerances has a uniform look.
     */
    public static String exponential(double value) {
        return format(value, 3, false);
    }

    /**
     * Formats an upper limit, such as the largest permissible step size, with at most the given number of significant
     * digits. The value is rounded toward zero, so the printed number exceeds the true limit by no more than roundoff
     * error. An infinite value gives "no bound".
     */
    public static String bound(double value, int digits) {
        return Double.isInfinite(value)
                ? "no bound"
                : rounded(
                        new BigDecimal(value * (1 + 1e-14), new MathContext(digits, RoundingMode.DOWN)).doubleValue(),
                        digits);
    }

    /**
     * Formats a number with at most the given number of significant digits. An exponent is used only for nonzero
     * magnitudes below 10⁻³ or from 10⁶ upwards.
     */
    public static String rounded(double value, int digits) {
        return format(value, digits, true);
    }

    private static String format(double value, int digits, boolean mayBePlain) {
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
