package io.eigenstep.models.internal.expression;

import java.util.concurrent.atomic.AtomicLong;

/**
 * An immutable node of a symbolic expression in the time t, the state y and parameters. Create expressions with
 * {@link Algebra}.
 *
 * <p>Expressions share subexpressions and can be very deep, so they are never traversed recursively. Instead, a
 * {@link Tape} lists the nodes in evaluation order.
 */
public final class Expression {
    private static final AtomicLong SERIAL_COUNTER = new AtomicLong();

    private final long serial = SERIAL_COUNTER.incrementAndGet();
    private final Operation operation;
    private final double value;
    private final Expression[] operands;
    private final boolean readsTime;
    private final boolean readsState;

    Expression(Operation operation, double value, Expression... operands) {
        boolean time = operation == Operation.TIME;
        boolean state = operation == Operation.STATE;
        for (Expression operand : operands) {
            time |= operand.readsTime;
            state |= operand.readsState;
        }
        this.operation = operation;
        this.value = value;
        this.operands = operands;
        this.readsTime = time;
        this.readsState = state;
    }

    public Operation operation() {
        return operation;
    }

    /** Returns the value of a number node, or the index of a parameter node or state component node. */
    public double value() {
        return value;
    }

    public Expression operand(int k) {
        return operands[k];
    }

    public boolean isNumber() {
        return operation == Operation.NUMBER;
    }

    /** Returns true if this expression is a numeric literal equal to the given number. */
    public boolean is(double number) {
        return isNumber() && value == number;
    }

    /**
     * Returns true if this expression contains only numbers and parameters, and so depends on neither time nor state.
     */
    public boolean isConstant() {
        return !readsTime && !readsState;
    }

    public boolean readsTime() {
        return readsTime;
    }

    public boolean readsState() {
        return readsState;
    }

    /** Returns an identifier that is unique to this expression object. */
    long serial() {
        return serial;
    }
}
