package io.eigenstep.models.internal.switches;

import io.eigenstep.models.internal.expression.Operation;

/**
 * Interval arithmetic: bounds on the values that an expression can take over ranges of its inputs. No outward rounding
 * is needed. Rounding is monotonic, so bounds computed with the expression's own floating-point operations also enclose
 * its computed values.
 */
public record Interval(double low, double high) {
    private static final Interval ANY = new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    /** The range of a truth value that may be either false (0) or true (1). */
    private static final Interval EITHER = new Interval(0, 1);

    /**
     * Returns the interval with the given endpoints, in either order, or the whole real line if one is NaN. Adding zero
     * converts −0 to +0, which record equality would otherwise distinguish.
     */
    public static Interval between(double a, double b) {
        return Double.isNaN(a) || Double.isNaN(b) ? ANY : new Interval(Math.min(a, b) + 0.0, Math.max(a, b) + 0.0);
    }

    public static Interval point(double value) {
        return between(value, value);
    }

    boolean isPoint() {
        return low == high;
    }

    /** Returns bounds on a unary operation over this interval. */
    public Interval apply(Operation function) {
        Interval ends = corners(function, this);
        if (isPoint()) {
            return ends;
        }
        return switch (function) {
            case ABS, COSH -> containsZero() ? ends.hull(point(function.apply(0, 0, 0))) : ends;
            case SIN -> sinusoidBounds(ends, Math.PI / 2);
            case COS -> sinusoidBounds(ends, 0);
            case TAN -> crosses(Math.PI / 2, Math.PI) ? ANY : ends;
            case LGAMMA, DIGAMMA -> ANY;
            default -> ends;
        };
    }

    /**
     * Returns bounds on a binary operation, with this interval as the first operand. Most operations are monotonic in
     * each operand, and so take their extreme values at combinations of the endpoints.
     */
    public Interval apply(Operation operation, Interval other) {
        Interval corners = corners(operation, other);
        if (isPoint() && other.isPoint()) {
            return corners;
        }
        return switch (operation) {
            case DIVIDE -> other.containsZero() ? ANY : corners;
            case POWER -> power(other, corners);
            case QUOTIENT -> other.low > 0 ? corners : ANY;
            case MOD ->
                other.low <= 0 ? ANY : corners(Operation.QUOTIENT, other).isPoint() ? corners : between(0, other.high);
            case EQUAL, UNEQUAL -> low <= other.high && other.low <= high ? EITHER : corners;
            case AND, OR -> truth().corners(operation, other.truth());
            case ATAN2 -> containsZero() && other.low <= 0 ? new Interval(-Math.PI, Math.PI) : corners;
            case BESSELJ -> isPoint() ? corners.widen((other.high - other.low) / 2) : ANY;
            case BESSELI -> isPoint() && !other.containsZero() ? corners : ANY;
            case BESSELY -> ANY;
            default -> corners;
        };
    }

    /**
     * Returns bounds on x² over this interval. They are tighter than those of a general product, which must allow for
     * factors of opposite sign.
     */
    public Interval square() {
        Interval magnitude = apply(Operation.ABS);
        return between(magnitude.low * magnitude.low, magnitude.high * magnitude.high);
    }

    /** Returns bounds on a conditional expression whose condition lies in this interval. */
    public Interval choose(Interval whenTrue, Interval whenFalse) {
        return !containsZero() ? whenTrue : isPoint() ? whenFalse : whenTrue.hull(whenFalse);
    }

    private Interval power(Interval exponent, Interval corners) {
        if (low >= 0) {
            return corners;
        }
        if (!exponent.isPoint() || (containsZero() && exponent.low <= 0)) {
            return ANY;
        }
        return containsZero() ? corners.hull(point(0)) : corners;
    }

    /**
     * Returns bounds on a sine or cosine over this interval.
     *
     * @param ends the range of the function's values at the two endpoints
     * @param phaseOfMaximum an argument at which the function equals 1
     */
    private Interval sinusoidBounds(Interval ends, double phaseOfMaximum) {
        return new Interval(
                crosses(phaseOfMaximum + Math.PI, 2 * Math.PI) ? -1 : ends.low,
                crosses(phaseOfMaximum, 2 * Math.PI) ? 1 : ends.high);
    }

    /** Returns true if this interval crosses a point phase + k · period for some integer k. */
    private boolean crosses(double phase, double period) {
        return Math.floor((low - phase) / period) != Math.floor((high - phase) / period);
    }

    /**
     * Returns this interval extended by a margin on each side. This serves to bound a function whose derivative is at
     * most 1 in magnitude. The range of its two endpoint values, extended by half the width of the argument interval,
     * encloses all its values.
     */
    private Interval widen(double margin) {
        return between(low - margin, high + margin);
    }

    private Interval truth() {
        return choose(point(1), point(0));
    }

    private boolean containsZero() {
        return low <= 0 && high >= 0;
    }

    /** Returns the range of an operation's values at the four combinations of the operands' endpoints. */
    private Interval corners(Operation operation, Interval other) {
        return between(operation.apply(low, other.low, 0), operation.apply(high, other.high, 0))
                .hull(between(operation.apply(low, other.high, 0), operation.apply(high, other.low, 0)));
    }

    /** Returns the smallest interval that contains both intervals. */
    public Interval hull(Interval other) {
        return new Interval(Math.min(low, other.low), Math.max(high, other.high));
    }
}
