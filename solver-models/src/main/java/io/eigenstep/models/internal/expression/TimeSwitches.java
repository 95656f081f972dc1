package io.eigenstep.models.internal.expression;

import io.eigenstep.models.internal.expression.Expression.Binary;
import io.eigenstep.models.internal.expression.Expression.Constant;
import io.eigenstep.models.internal.expression.Expression.Quantity;
import io.eigenstep.models.internal.expression.Expression.State;
import io.eigenstep.models.internal.expression.Expression.Sum;
import io.eigenstep.models.internal.expression.Expression.Time;
import io.eigenstep.models.internal.expression.Expression.Unary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Finds the times at which formulas switch: where the two sides of a comparison, both linear in time, cross. */
public final class TimeSwitches {
    private static final Line NOT_LINEAR = new Line(Double.NaN, Double.NaN);

    private final Map<Integer, Line> clocks;
    private final Map<Integer, Line> quantities = new HashMap<>();
    private final DoubleStream.Builder times = DoubleStream.builder();

    private TimeSwitches(Map<Integer, Line> clocks) {
        this.clocks = clocks;
    }

    /** The function intercept + slope · t. */
    public record Line(double intercept, double slope) {
        Line plus(Line other) {
            return new Line(intercept + other.intercept, slope + other.slope);
        }

        Line times(double factor) {
            return new Line(intercept * factor, slope * factor);
        }
    }

    /**
     * The switching times of the formulas and of all that they need.
     *
     * @param clocks the components of the state that are known to be linear in time
     */
    public static double[] find(Program program, List<Expression> formulas, Map<Integer, Line> clocks) {
        TimeSwitches search = new TimeSwitches(clocks);
        program.neededBy(formulas).stream().forEach(k -> search.quantities.put(k, search.scan(program.definition(k))));
        formulas.forEach(search::scan);
        return search.times.build().filter(Double::isFinite).toArray();
    }

    /** Notes the switches within a formula, and returns its line if it has one. */
    private Line scan(Expression formula) {
        List<Line> operands = formula.operands().stream().map(this::scan).toList();
        if (formula instanceof Constant constant) {
            return new Line(constant.value(), 0);
        }
        if (formula instanceof Time) {
            return new Line(0, 1);
        }
        if (formula instanceof State state) {
            return clocks.getOrDefault(state.index(), NOT_LINEAR);
        }
        if (formula instanceof Quantity quantity) {
            return quantities.getOrDefault(quantity.index(), NOT_LINEAR);
        }
        if (formula instanceof Sum) {
            return operands.stream().reduce(new Line(0, 0), Line::plus);
        }
        if (formula instanceof Binary binary) {
            return scan(binary.operator(), operands.get(0), operands.get(1));
        }
        if (formula instanceof Unary unary
                && (unary.function() == UnaryFunction.ABS || unary.function() == UnaryFunction.SIGN)) {
            noteZero(operands.get(0));
        }
        return NOT_LINEAR;
    }

    private Line scan(Operator operator, Line left, Line right) {
        if (operator.switchesAtEquality()) {
            noteZero(left.plus(right.times(-1)));
        } else if (operator == Operator.TIMES && (left.slope == 0 || right.slope == 0)) {
            return left.slope == 0 ? right.times(left.intercept) : left.times(right.intercept);
        } else if (operator == Operator.DIVIDE && right.slope == 0) {
            return new Line(left.intercept / right.intercept, left.slope / right.intercept);
        }
        return NOT_LINEAR;
    }

    private void noteZero(Line line) {
        times.add(-line.intercept / line.slope);
    }
}
