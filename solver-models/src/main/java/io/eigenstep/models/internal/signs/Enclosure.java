package io.eigenstep.models.internal.signs;

import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.switches.Interval;

/**
 * Bounds on the value of an expression and on its one-sided derivative by the magnitude of one chosen component, over
 * an unbounded set of states. Unlike in plain {@link Interval} arithmetic, zero times any bound is zero, because the
 * expression's values are finite.
 */
record Enclosure(Interval value, Interval slope) {
    static final Interval ZERO = new Interval(0, 0);
    static final Interval ANY = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    static final Interval POSITIVE = new Interval(0, Double.POSITIVE_INFINITY);
    static final Interval NEGATIVE = negate(POSITIVE);

    /** Returns the bounds of an expression that does not depend on the chosen component. */
    static Enclosure constant(Interval value) {
        return new Enclosure(value, ZERO);
    }

    /** Returns the bounds of the result of an operation. Operands beyond its arity are ignored. */
    static Enclosure of(Operation operation, Enclosure a, Enclosure b, Enclosure c) {
        return switch (operation) {
            case NEGATE -> new Enclosure(negate(a.value), negate(a.slope));
            case PLUS -> new Enclosure(plus(a.value, b.value), plus(a.slope, b.slope));
            case MINUS -> new Enclosure(plus(a.value, negate(b.value)), plus(a.slope, negate(b.slope)));
            case TIMES -> a.times(b);
            case DIVIDE -> a.times(b.reciprocal());
            case CHOICE -> new Enclosure(a.value.choose(b.value, c.value), a.value.choose(b.slope, c.slope));
            case MIN, MAX -> new Enclosure(a.value.apply(operation, b.value), a.slope.hull(b.slope));
            case LESS, AT_MOST, GREATER, SEAM, AT_LEAST, EQUAL, UNEQUAL, AND, OR ->
                constant(a.value.apply(operation, b.value));
            case SIGN, FLOOR -> constant(a.value.apply(operation));
            case ABS -> new Enclosure(a.value.apply(operation), a.slopeOfAbs());
            case EXP, LN, LOG10, SQRT, ATAN, SINH, TANH, ASINH, ERF ->
                new Enclosure(a.value.apply(operation), times(a.slope, POSITIVE));
            case POWER -> a.power(b);
            default ->
                operation.arity() == 1
                        ? new Enclosure(a.value.apply(operation), times(a.slope, ANY))
                        : new Enclosure(a.value.apply(operation, b.value), times(a.slope.hull(b.slope), ANY));
        };
    }

    private Enclosure times(Enclosure other) {
        return new Enclosure(times(value, other.value), plus(times(slope, other.value), times(value, other.slope)));
    }

    /** Returns the bounds of the square, which are tighter than those of a general product. */
    Enclosure square() {
        return new Enclosure(value.square(), times(this).slope);
    }

    private Enclosure reciprocal() {
        Interval inverse = value.low() >= 0
                ? Interval.between(1 / value.high(), 1 / Math.abs(value.low()))
                : value.high() <= 0 ? Interval.between(-1 / Math.abs(value.high()), 1 / value.low()) : ANY;
        return new Enclosure(inverse, negate(times(slope, inverse.square())));
    }

    private Enclosure power(Enclosure exponent) {
        boolean isFlat = value.equals(ZERO) && exponent.value.low() > 1;
        boolean isIncreasing = value.low() >= 0 && exponent.value.low() >= 0;
        Interval byBase = isFlat ? ZERO : times(slope, isIncreasing ? POSITIVE : ANY);
        return new Enclosure(value.apply(Operation.POWER, exponent.value), plus(byBase, times(exponent.slope, ANY)));
    }

    private Interval slopeOfAbs() {
        return value.equals(ZERO) ? slope.apply(Operation.ABS) : times(slope, value.apply(Operation.SIGN));
    }

    private static Interval negate(Interval x) {
        return Interval.between(-x.high(), -x.low());
    }

    private static Interval plus(Interval a, Interval b) {
        return Interval.between(a.low() + b.low(), a.high() + b.high());
    }

    private static Interval times(Interval a, Interval b) {
        return Interval.between(product(a.low(), b.low()), product(a.high(), b.high()))
                .hull(Interval.between(product(a.low(), b.high()), product(a.high(), b.low())));
    }

    private static double product(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }
}
