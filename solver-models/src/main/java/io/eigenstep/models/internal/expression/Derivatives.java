package io.eigenstep.models.internal.expression;

import static io.eigenstep.models.internal.expression.Algebra.ONE;
import static io.eigenstep.models.internal.expression.Algebra.ZERO;
import static io.eigenstep.models.internal.expression.Algebra.apply;
import static io.eigenstep.models.internal.expression.Algebra.choose;
import static io.eigenstep.models.internal.expression.Algebra.divide;
import static io.eigenstep.models.internal.expression.Algebra.minus;
import static io.eigenstep.models.internal.expression.Algebra.negate;
import static io.eigenstep.models.internal.expression.Algebra.number;
import static io.eigenstep.models.internal.expression.Algebra.plus;
import static io.eigenstep.models.internal.expression.Algebra.power;
import static io.eigenstep.models.internal.expression.Algebra.times;

import io.eigenstep.models.internal.expression.Expression.Binary;
import io.eigenstep.models.internal.expression.Expression.Choice;
import io.eigenstep.models.internal.expression.Expression.Sum;
import io.eigenstep.models.internal.expression.Expression.Unary;
import io.eigenstep.models.internal.expression.Expression.Variable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Symbolic differentiation. A jump counts as flat, and at a bend the branch in force decides. */
final class Derivatives {
    private Derivatives() {}

    /** The partial derivatives by the variables that stand in the formula itself, leaving out those that vanish. */
    static Map<Variable, Expression> partials(Expression formula) {
        if (formula instanceof Variable variable) {
            return Map.of(variable, ONE);
        }
        if (formula instanceof Choice choice) {
            return ofChoice(choice.condition(), choice.whenTrue(), choice.whenFalse());
        }
        if (formula instanceof Binary binary
                && (binary.operator() == Operator.MIN || binary.operator() == Operator.MAX)) {
            Operator leftWins = binary.operator() == Operator.MIN ? Operator.AT_MOST : Operator.AT_LEAST;
            return ofChoice(apply(leftWins, binary.left(), binary.right()), binary.left(), binary.right());
        }
        Map<Variable, List<Expression>> terms = new LinkedHashMap<>();
        List<Expression> operands = formula.operands();
        for (int k = 0; k < operands.size(); k++) {
            Expression outer = byOperand(formula, k);
            if (!Algebra.is(outer, 0)) {
                partials(operands.get(k))
                        .forEach((variable, inner) -> terms.computeIfAbsent(variable, unused -> new ArrayList<>())
                                .add(times(outer, inner)));
            }
        }
        Map<Variable, Expression> partials = new LinkedHashMap<>();
        terms.forEach((variable, list) -> partials.put(variable, Algebra.sum(list)));
        return partials;
    }

    /** The choice goes outside, so that the branch not taken is not evaluated: it may well be undefined. */
    private static Map<Variable, Expression> ofChoice(Expression condition, Expression whenTrue, Expression whenFalse) {
        Map<Variable, Expression> first = partials(whenTrue);
        Map<Variable, Expression> partials = new LinkedHashMap<>();
        first.forEach((variable, partial) -> partials.put(variable, choose(condition, partial, ZERO)));
        partials(whenFalse)
                .forEach((variable, partial) ->
                        partials.put(variable, choose(condition, first.getOrDefault(variable, ZERO), partial)));
        return partials;
    }

    private static Expression byOperand(Expression formula, int k) {
        if (formula instanceof Sum) {
            return ONE;
        }
        if (formula instanceof Unary unary) {
            return ofFunction(unary, unary.argument());
        }
        Binary binary = (Binary) formula;
        Expression a = binary.left();
        Expression b = binary.right();
        return switch (binary.operator()) {
            case TIMES -> k == 0 ? b : a;
            case DIVIDE -> k == 0 ? divide(ONE, b) : negate(divide(binary, b));
            case POWER -> k == 0 ? times(b, power(a, minus(b, ONE))) : times(binary, apply(UnaryFunction.LN, a));
            default -> ZERO;
        };
    }

    private static Expression ofFunction(Unary value, Expression x) {
        Expression square = times(x, x);
        return switch (value.function()) {
            case EXP -> value;
            case LN -> divide(ONE, x);
            case LOG10 -> divide(number(1 / Math.log(10)), x);
            case SQRT -> divide(number(0.5), value);
            case ABS -> apply(UnaryFunction.SIGN, x);
            case SIGN, FLOOR -> ZERO;
            case SIN -> apply(UnaryFunction.COS, x);
            case COS -> negate(apply(UnaryFunction.SIN, x));
            case TAN -> plus(ONE, times(value, value));
            case ASIN -> inverseRoot(minus(ONE, square));
            case ACOS -> negate(inverseRoot(minus(ONE, square)));
            case ATAN -> divide(ONE, plus(ONE, square));
            case SINH -> apply(UnaryFunction.COSH, x);
            case COSH -> apply(UnaryFunction.SINH, x);
            case TANH -> minus(ONE, times(value, value));
            case ASINH -> inverseRoot(plus(square, ONE));
            case ACOSH -> inverseRoot(minus(square, ONE));
            case ATANH -> divide(ONE, minus(ONE, square));
        };
    }

    private static Expression inverseRoot(Expression x) {
        return divide(ONE, apply(UnaryFunction.SQRT, x));
    }
}
