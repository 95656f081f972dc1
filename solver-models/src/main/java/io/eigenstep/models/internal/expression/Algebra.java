package io.eigenstep.models.internal.expression;

import io.eigenstep.models.internal.expression.Expression.Binary;
import io.eigenstep.models.internal.expression.Expression.Choice;
import io.eigenstep.models.internal.expression.Expression.Constant;
import io.eigenstep.models.internal.expression.Expression.Sum;
import io.eigenstep.models.internal.expression.Expression.Unary;
import java.util.ArrayList;
import java.util.List;

/** Builds formulas, folding constants as it goes. A formula of parameters alone thus ends as a {@link Constant}. */
public final class Algebra {
    public static final Expression ZERO = new Constant(0);
    public static final Expression ONE = new Constant(1);

    private Algebra() {}

    public static Expression number(double value) {
        return new Constant(value);
    }

    public static Expression sum(List<Expression> terms) {
        double constant = 0;
        List<Expression> kept = new ArrayList<>();
        for (Expression term : terms) {
            if (term instanceof Constant number) {
                constant += number.value();
            } else {
                kept.add(term);
            }
        }
        if (constant != 0 || kept.isEmpty()) {
            kept.add(number(constant));
        }
        return kept.size() == 1 ? kept.get(0) : new Sum(List.copyOf(kept));
    }

    public static Expression plus(Expression a, Expression b) {
        return sum(List.of(a, b));
    }

    public static Expression minus(Expression a, Expression b) {
        return plus(a, negate(b));
    }

    public static Expression negate(Expression a) {
        return times(number(-1), a);
    }

    public static Expression times(Expression a, Expression b) {
        return apply(Operator.TIMES, a, b);
    }

    public static Expression divide(Expression a, Expression b) {
        return apply(Operator.DIVIDE, a, b);
    }

    public static Expression power(Expression a, Expression b) {
        return apply(Operator.POWER, a, b);
    }

    public static Expression apply(UnaryFunction function, Expression argument) {
        return argument instanceof Constant x ? number(function.apply(x.value())) : new Unary(function, argument);
    }

    public static Expression apply(Operator operator, Expression a, Expression b) {
        if (a instanceof Constant x && b instanceof Constant y) {
            return number(operator.apply(x.value(), y.value()));
        }
        if (operator == Operator.TIMES && (is(a, 0) || is(b, 1))) {
            return a;
        }
        if (operator == Operator.TIMES && (is(b, 0) || is(a, 1))) {
            return b;
        }
        if ((operator == Operator.DIVIDE || operator == Operator.POWER) && is(b, 1)) {
            return a;
        }
        return new Binary(operator, a, b);
    }

    public static Expression choose(Expression condition, Expression whenTrue, Expression whenFalse) {
        if (condition instanceof Constant decided) {
            return decided.value() != 0 ? whenTrue : whenFalse;
        }
        return is(whenTrue, 0) && is(whenFalse, 0) ? ZERO : new Choice(condition, whenTrue, whenFalse);
    }

    /** Whether the formula is the given number. */
    public static boolean is(Expression expression, double value) {
        return expression instanceof Constant constant && constant.value() == value;
    }
}
