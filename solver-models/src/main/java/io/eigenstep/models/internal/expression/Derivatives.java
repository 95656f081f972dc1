package io.eigenstep.models.internal.expression;

import static io.eigenstep.models.internal.expression.Algebra.ONE;
import static io.eigenstep.models.internal.expression.Algebra.ZERO;
import static io.eigenstep.models.internal.expression.Algebra.apply;
import static io.eigenstep.models.internal.expression.Algebra.divide;
import static io.eigenstep.models.internal.expression.Algebra.minus;
import static io.eigenstep.models.internal.expression.Algebra.negate;
import static io.eigenstep.models.internal.expression.Algebra.number;
import static io.eigenstep.models.internal.expression.Algebra.plus;
import static io.eigenstep.models.internal.expression.Algebra.power;
import static io.eigenstep.models.internal.expression.Algebra.times;

/**
 * Differentiation rules: the partial derivative of each {@link Operation} with respect to each operand. Jump
 * discontinuities are ignored, so step functions and comparisons have derivative zero.
 */
final class Derivatives {
    private static final Expression TWO_OVER_SQRT_PI = number(2 / Math.sqrt(Math.PI));

    private Derivatives() {}

    /**
     * Returns the partial derivative of an expression's top-level operation with respect to its operand k.
     * Conditionals, minima and maxima are not handled here; {@link Gradient} differentiates them branch by branch.
     */
    static Expression partialDerivative(Expression value, int k) {
        Expression a = value.operand(0);
        if (value.operation().arity() == 1) {
            return ofFunction(value, a);
        }
        Expression b = value.operand(1);
        return switch (value.operation()) {
            case PLUS -> ONE;
            case MINUS -> k == 0 ? ONE : negate(ONE);
            case TIMES -> k == 0 ? b : a;
            case DIVIDE -> k == 0 ? divide(ONE, b) : negate(divide(value, b));
            case POWER -> k == 0 ? times(b, power(a, minus(b, ONE))) : times(value, apply(Operation.LN, a));
            case MOD -> k == 0 ? ONE : negate(apply(Operation.QUOTIENT, a, b));
            case ATAN2 -> divide(k == 0 ? b : negate(a), plus(times(a, a), times(b, b)));
            case BESSELJ, BESSELY, BESSELI -> k == 0 ? ZERO : ofBessel(value.operation(), a, b);
            default -> ZERO;
        };
    }

    private static Expression ofFunction(Expression value, Expression x) {
        return switch (value.operation()) {
            case NEGATE -> negate(ONE);
            case EXP -> value;
            case LN -> divide(ONE, x);
            case LOG10 -> divide(number(1 / Math.log(10)), x);
            case SQRT -> divide(number(0.5), value);
            case ABS -> apply(Operation.SIGN, x);
            case SIGN, FLOOR -> ZERO;
            case SIN -> apply(Operation.COS, x);
            case COS -> negate(apply(Operation.SIN, x));
            case TAN -> plus(ONE, square(value));
            case ASIN -> inverseRoot(minus(ONE, square(x)));
            case ACOS -> negate(inverseRoot(minus(ONE, square(x))));
            case ATAN -> divide(ONE, plus(ONE, square(x)));
            case SINH -> apply(Operation.COSH, x);
            case COSH -> apply(Operation.SINH, x);
            case TANH -> minus(ONE, square(value));
            case ASINH -> inverseRoot(plus(square(x), ONE));
            case ACOSH -> inverseRoot(minus(square(x), ONE));
            case ATANH -> divide(ONE, minus(ONE, square(x)));
            case ERF -> gaussian(x);
            case ERFC -> negate(gaussian(x));
            case LGAMMA -> apply(Operation.DIGAMMA, x);
            default -> throw new IllegalStateException(value.operation() + " occurs only in derivatives");
        };
    }

    /**
     * Returns the derivative of a Bessel function with respect to x, from the functions of the two adjacent orders
     * (Abramowitz and Stegun, 9.1.27 and 9.6.26).
     */
    private static Expression ofBessel(Operation kind, Expression order, Expression x) {
        Expression integerOrder =
                times(apply(Operation.SIGN, order), apply(Operation.FLOOR, apply(Operation.ABS, order)));
        Expression below = apply(kind, minus(integerOrder, ONE), x);
        Expression above = apply(kind, plus(integerOrder, ONE), x);
        return times(number(0.5), kind == Operation.BESSELI ? plus(below, above) : minus(below, above));
    }

    private static Expression square(Expression x) {
        return times(x, x);
    }

    private static Expression inverseRoot(Expression x) {
        return divide(ONE, apply(Operation.SQRT, x));
    }

    private static Expression gaussian(Expression x) {
        return times(TWO_OVER_SQRT_PI, apply(Operation.EXP, negate(square(x))));
    }
}
