package io.eigenstep.models.internal.expression;

import java.util.List;
import java.util.function.Consumer;

/** A formula in time, the state and the earlier quantities of a {@link Program}. Build them with {@link Algebra}. */
public sealed interface Expression {
    /** The value at (t, y), given the values of the program's quantities. */
    double evaluate(double t, double[] y, double[] quantities);

    /** The formulas directly below this one. */
    default List<Expression> operands() {
        return List.of();
    }

    /** Visits this formula and all below it. */
    default void walk(Consumer<Expression> visitor) {
        visitor.accept(this);
        operands().forEach(operand -> operand.walk(visitor));
    }

    /** What a formula can be differentiated by. */
    sealed interface Variable extends Expression {}

    /** A number. */
    record Constant(double value) implements Expression {
        @Override
        public double evaluate(double t, double[] y, double[] quantities) {
            return value;
        }
    }

    /** t. */
    record Time() implements Variable {
        @Override
        public double evaluate(double t, double[] y, double[] quantities) {
            return t;
        }
    }

    /** A component of y. */
    record State(int index) implements Variable {
        @Override
        public double evaluate(double t, double[] y, double[] quantities) {
            return y[index];
        }
    }

    /** An earlier quantity of the program. */
    record Quantity(int index) implements Variable {
        @Override
        public double evaluate(double t, double[] y, double[] quantities) {
            return quantities[index];
        }
    }

    /** Any number of terms, side by side, so that a long sum makes no deep tree. */
    record Sum(List<Expression> operands) implements Expression {
        @Override
        public double evaluate(double t, double[] y, double[] quantities) {
            double sum = 0;
            for (int k = 0; k < operands.size(); k++) {
                sum += operands.get(k).evaluate(t, y, quantities);
            }
            return sum;
        }
    }

    /** A function of one argument. */
    record Unary(UnaryFunction function, Expression argument) implements Expression {
        @Override
        public double evaluate(double t, double[] y, double[] quantities) {
            return function.apply(argument.evaluate(t, y, quantities));
        }

        @Override
        public List<Expression> operands() {
            return List.of(argument);
        }
    }

    /** An operator with two operands. */
    record Binary(Operator operator, Expression left, Expression right) implements Expression {
        @Override
        public double evaluate(double t, double[] y, double[] quantities) {
            return operator.apply(left.evaluate(t, y, quantities), right.evaluate(t, y, quantities));
        }

        @Override
        public List<Expression> operands() {
            return List.of(left, right);
        }
    }

    /** One of two formulas, by whether a condition is nonzero. The other is not evaluated. */
    record Choice(Expression condition, Expression whenTrue, Expression whenFalse) implements Expression {
        @Override
        public double evaluate(double t, double[] y, double[] quantities) {
            return (condition.evaluate(t, y, quantities) != 0 ? whenTrue : whenFalse).evaluate(t, y, quantities);
        }

        @Override
        public List<Expression> operands() {
            return List.of(condition, whenTrue, whenFalse);
        }
    }
}
