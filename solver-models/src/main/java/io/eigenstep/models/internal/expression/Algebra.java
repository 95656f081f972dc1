package io.eigenstep.models.internal.expression;

import java.util.List;

/**
 * Factory methods for {@link Expression expressions}, with constant folding and simplifications such as x + 0 = x and 0
 * · x = 0. An expression built only from numbers therefore reduces to a single number.
 */
public final class Algebra {
    public static final Expression ZERO = number(0);
    public static final Expression ONE = number(1);
    public static final Expression TIME = new Expression(Operation.TIME, 0);

    /**
     * Largest magnitude of an integer exponent for which a power is expanded into multiplications, which are several
     * times faster than {@link Math#pow}. The exponent must be a known number when the expression is built, not a
     * symbolic parameter.
     */
    private static final int MAX_EXPANDED_EXPONENT = 16;

    /**
     * Maximum number of terms in a sum that is built from left to right. A longer sum is split in halves, because
     * differentiating all its partial sums would otherwise take work quadratic in the number of terms.
     */
    private static final int MAX_SEQUENTIAL_TERMS = 8;

    private Algebra() {}

    public static Expression number(double value) {
        return new Expression(Operation.NUMBER, value);
    }

    /**
     * Returns a reference to a parameter: a constant whose value is supplied after compilation, at the given index of
     * the parameter array.
     */
    public static Expression parameter(int index) {
        return new Expression(Operation.PARAMETER, index);
    }

    /** Returns a reference to the state component y[index]. */
    public static Expression state(int index) {
        return new Expression(Operation.STATE, index);
    }

    public static Expression sum(List<Expression> terms) {
        if (terms.size() > MAX_SEQUENTIAL_TERMS) {
            int half = terms.size() / 2;
            return plus(sum(terms.subList(0, half)), sum(terms.subList(half, terms.size())));
        }
        Expression sum = ZERO;
        for (Expression term : terms) {
            sum = plus(sum, term);
        }
        return sum;
    }

    public static Expression plus(Expression a, Expression b) {
        if (a.is(0) || b.is(0)) {
            return a.is(0) ? b : a;
        }
        return b.operation() == Operation.NEGATE ? fold(Operation.MINUS, a, b.operand(0)) : fold(Operation.PLUS, a, b);
    }

    public static Expression minus(Expression a, Expression b) {
        return plus(a, negate(b));
    }

    public static Expression negate(Expression a) {
        return a.operation() == Operation.NEGATE ? a.operand(0) : fold(Operation.NEGATE, a, a);
    }

    public static Expression times(Expression a, Expression b) {
        if (a.isNumber() == b.isNumber()) {
            return fold(Operation.TIMES, a, b);
        }
        Expression factor = a.isNumber() ? a : b;
        Expression other = a.isNumber() ? b : a;
        return factor.is(0) ? ZERO : factor.is(1) ? other : factor.is(-1) ? negate(other) : fold(Operation.TIMES, a, b);
    }

    public static Expression divide(Expression a, Expression b) {
        return b.is(1) ? a : fold(Operation.DIVIDE, a, b);
    }

    public static Expression power(Expression base, Expression exponent) {
        double n = exponent.value();
        if (base.isNumber() || !exponent.isNumber() || n != Math.rint(n) || Math.abs(n) > MAX_EXPANDED_EXPONENT) {
            return exponent.is(0.5) ? apply(Operation.SQRT, base) : fold(Operation.POWER, base, exponent);
        }
        return n < 0 ? divide(ONE, integerPower(base, (int) -n)) : integerPower(base, (int) n);
    }

    /** Returns base raised to a non-negative integer power, by repeated squaring. */
    private static Expression integerPower(Expression base, int count) {
        if (count == 0) {
            return ONE;
        }
        Expression root = integerPower(base, count / 2);
        return count % 2 == 0 ? times(root, root) : times(times(root, root), base);
    }

    public static Expression apply(Operation function, Expression argument) {
        return function == Operation.NEGATE ? negate(argument) : fold(function, argument, argument);
    }

    public static Expression apply(Operation operation, Expression a, Expression b) {
        return switch (operation) {
            case PLUS -> plus(a, b);
            case MINUS -> minus(a, b);
            case TIMES -> times(a, b);
            case DIVIDE -> divide(a, b);
            case POWER -> power(a, b);
            default -> fold(operation, a, b);
        };
    }

    /**
     * Returns a conditional expression that equals {@code whenTrue} where the condition is nonzero and
     * {@code whenFalse} elsewhere. The branch not taken may be undefined (NaN) without affecting the result.
     */
    public static Expression choose(Expression condition, Expression whenTrue, Expression whenFalse) {
        if (condition.isNumber()) {
            return condition.is(0) ? whenFalse : whenTrue;
        }
        return whenTrue.is(0) && whenFalse.is(0)
                ? ZERO
                : new Expression(Operation.CHOICE, 0, condition, whenTrue, whenFalse);
    }

    /**
     * Evaluates the operation if its operands are numbers, and otherwise creates a node for it. For a unary operation,
     * pass the operand twice.
     */
    private static Expression fold(Operation operation, Expression a, Expression b) {
        if (a.isNumber() && b.isNumber()) {
            return number(operation.apply(a.value(), b.value(), 0));
        }
        return operation.arity() == 1 ? new Expression(operation, 0, a) : new Expression(operation, 0, a, b);
    }
}
