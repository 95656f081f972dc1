package io.eigenstep.models.internal.expression;

/** The operators with two operands. Comparisons and logic give 1 or 0. */
public enum Operator {
    TIMES,
    DIVIDE,
    POWER,
    MIN,
    MAX,
    LESS,
    AT_MOST,
    GREATER,
    AT_LEAST,
    EQUAL,
    UNEQUAL,
    AND,
    OR;

    double apply(double a, double b) {
        return switch (this) {
            case TIMES -> a * b;
            case DIVIDE -> a / b;
            case POWER -> Math.pow(a, b);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case LESS -> a < b ? 1 : 0;
            case AT_MOST -> a <= b ? 1 : 0;
            case GREATER -> a > b ? 1 : 0;
            case AT_LEAST -> a >= b ? 1 : 0;
            case EQUAL -> a == b ? 1 : 0;
            case UNEQUAL -> a != b ? 1 : 0;
            case AND -> a != 0 && b != 0 ? 1 : 0;
            case OR -> a != 0 || b != 0 ? 1 : 0;
        };
    }

    /** Whether the result jumps or bends where one operand passes the other. */
    boolean switchesAtEquality() {
        return switch (this) {
            case MIN, MAX, LESS, AT_MOST, GREATER, AT_LEAST -> true;
            default -> false;
        };
    }
}
