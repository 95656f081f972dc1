package io.eigenstep.models.internal.expression;

/**
 * The operation at a node of an {@link Expression}. Comparisons and logical operations give 1 for true and 0 for false.
 */
public enum Operation {
    NUMBER(0),
    PARAMETER(0),
    TIME(0),
    STATE(0),

    NEGATE(1),
    EXP(1),
    LN(1),
    LOG10(1),
    SQRT(1),
    ABS(1),
    SIGN(1),
    FLOOR(1),
    SIN(1),
    COS(1),
    TAN(1),
    ASIN(1),
    ACOS(1),
    ATAN(1),
    SINH(1),
    COSH(1),
    TANH(1),
    ASINH(1),
    ACOSH(1),
    ATANH(1),
    ERF(1),
    ERFC(1),
    LGAMMA(1),
    DIGAMMA(1),

    PLUS(2),
    MINUS(2),
    TIMES(2),
    DIVIDE(2),
    POWER(2),
    MIN(2),
    MAX(2),
    MOD(2),
    /** The integer quotient q that corresponds to {@link #MOD}: a = q · b + mod(a, b). */
    QUOTIENT(2),
    ATAN2(2),
    BESSELJ(2),
    BESSELY(2),
    BESSELI(2),
    LESS(2),
    AT_MOST(2),
    GREATER(2),
    AT_LEAST(2),
    /** The comparison a &gt; b, where it only selects between two ways to compute one smooth function. */
    SEAM(2),
    EQUAL(2),
    UNEQUAL(2),
    AND(2),
    OR(2),

    /** A conditional: the second operand if the first is nonzero, and otherwise the third. */
    CHOICE(3);

    private final int arity;

    Operation(int arity) {
        this.arity = arity;
    }

    /** Returns the number of operands, which is 0 for a number, a parameter, the time or a state component. */
    public int arity() {
        return arity;
    }

    /**
     * Evaluates the operation on the given operand values, ignoring those beyond its arity.
     *
     * @throws IllegalStateException if the operation has no operands
     */
    public double apply(double a, double b, double c) {
        return switch (this) {
            case NUMBER, PARAMETER, TIME, STATE -> throw new IllegalStateException(this + " has no operands");
            case NEGATE -> -a;
            case EXP -> Math.exp(a);
            case LN -> Math.log(a);
            case LOG10 -> Math.log10(a);
            case SQRT -> Math.sqrt(a);
            case ABS -> Math.abs(a);
            case SIGN -> Math.signum(a);
            case FLOOR -> Math.floor(a);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case ASINH -> Functions.asinh(a);
            case ACOSH -> Functions.acosh(a);
            case ATANH -> Functions.atanh(a);
            case ERF -> Functions.erf(a);
            case ERFC -> Functions.erfc(a);
            case LGAMMA -> Functions.lgamma(a);
            case DIGAMMA -> Functions.digamma(a);
            case PLUS -> a + b;
            case MINUS -> a - b;
            case TIMES -> a * b;
            case DIVIDE -> a / b;
            case POWER -> Math.pow(a, b);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case ATAN2 -> Math.atan2(a, b);
            case BESSELJ -> Bessel.j(a, b);
            case BESSELY -> Bessel.y(a, b);
            case BESSELI -> Bessel.i(a, b);
            case MOD -> Functions.mod(a, b);
            case QUOTIENT -> Functions.quotient(a, b);
            case LESS -> Functions.less(a, b);
            case AT_MOST -> Functions.atMost(a, b);
            case GREATER, SEAM -> Functions.greater(a, b);
            case AT_LEAST -> Functions.atLeast(a, b);
            case EQUAL -> Functions.equal(a, b);
            case UNEQUAL -> Functions.unequal(a, b);
            case AND -> Functions.and(a, b);
            case OR -> Functions.or(a, b);
            case CHOICE -> a != 0 ? b : c;
        };
    }
}
