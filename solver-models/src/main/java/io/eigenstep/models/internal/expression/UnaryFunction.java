package io.eigenstep.models.internal.expression;

/** The functions of one argument. */
public enum UnaryFunction {
    EXP,
    LN,
    LOG10,
    SQRT,
    ABS,
    SIGN,
    FLOOR,
    SIN,
    COS,
    TAN,
    ASIN,
    ACOS,
    ATAN,
    SINH,
    COSH,
    TANH,
    ASINH,
    ACOSH,
    ATANH;

    /** From here on x² + 1 rounds to x², and may soon overflow. */
    private static final double LARGE = 1e8;

    double apply(double x) {
        return switch (this) {
            case EXP -> Math.exp(x);
            case LN -> Math.log(x);
            case LOG10 -> Math.log10(x);
            case SQRT -> Math.sqrt(x);
            case ABS -> Math.abs(x);
            case SIGN -> Math.signum(x);
            case FLOOR -> Math.floor(x);
            case SIN -> Math.sin(x);
            case COS -> Math.cos(x);
            case TAN -> Math.tan(x);
            case ASIN -> Math.asin(x);
            case ACOS -> Math.acos(x);
            case ATAN -> Math.atan(x);
            case SINH -> Math.sinh(x);
            case COSH -> Math.cosh(x);
            case TANH -> Math.tanh(x);
            case ASINH -> Math.copySign(inverseSinh(Math.abs(x)), x);
            case ACOSH -> x < 1 ? Double.NaN : inverseSinh(Math.sqrt(x - 1) * Math.sqrt(x + 1));
            case ATANH -> (Math.log1p(x) - Math.log1p(-x)) / 2;
        };
    }

    private static double inverseSinh(double x) {
        return x > LARGE ? Math.log(x) + Math.log(2) : Math.log1p(x + x * x / (1 + Math.sqrt(1 + x * x)));
    }
}
