package io.eigenstep.models.internal.switches;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.Arrays;

/**
 * Tracks the results on a {@link Tape} that depend on exactly one jump, with their formulas below and above its
 * threshold. A sliding motion blends these two formulas linearly. For a result such as 1 / if(x &gt; 0, a, b), that is
 * not the same as computing it from a blended operand.
 */
final class Branches {
    private static final int NONE = -1;
    private static final int SEVERAL = -2;

    private final Tape tape;

    /** For each position, the index of the one threshold on which the result depends, or one of the two constants. */
    private final int[] thresholds;

    private final Expression[] below;
    private final Expression[] above;

    Branches(Tape tape) {
        this.tape = tape;
        this.thresholds = new int[tape.length()];
        this.below = new Expression[tape.length()];
        this.above = new Expression[tape.length()];
        Arrays.fill(thresholds, NONE);
        Arrays.setAll(below, tape::formula);
        Arrays.setAll(above, tape::formula);
    }

    /** Records an operation that jumps at the given threshold from one number to another. */
    void addJump(int position, int threshold, double valueBelow, double valueAbove) {
        thresholds[position] = threshold;
        below[position] = Algebra.number(valueBelow);
        above[position] = Algebra.number(valueAbove);
    }

    /** Records an operation that jumps between values that are not known in advance. */
    void addStaircase(int position) {
        thresholds[position] = SEVERAL;
    }

    /**
     * Records an operation that does not jump itself. Returns the index of the threshold on which its result depends,
     * if there is exactly one and the operation is not linear in the dependent operands. Otherwise returns −1.
     */
    int add(int position) {
        Tape.Step step = tape.step(position);
        int threshold = NONE;
        int dependent = 0;
        for (int k = 0; k < step.operation().arity(); k++) {
            int other = thresholds[step.operand(k)];
            if (other != NONE) {
                threshold = threshold == NONE || threshold == other ? other : SEVERAL;
                dependent++;
            }
        }
        thresholds[position] = threshold;
        if (threshold < 0) {
            return NONE;
        }
        below[position] = withOperands(step, below);
        above[position] = withOperands(step, above);
        boolean isLinear = switch (step.operation()) {
            case PLUS, MINUS, NEGATE -> true;
            case TIMES -> dependent == 1;
            case DIVIDE -> thresholds[step.second()] == NONE;
            case CHOICE -> thresholds[step.first()] == NONE;
            default -> false;
        };
        return isLinear ? NONE : threshold;
    }

    /** Returns the blend of the two formulas for a position, with the given weight of the one above the threshold. */
    Expression blend(int position, Expression weight) {
        return Algebra.plus(
                Algebra.times(weight, above[position]),
                Algebra.times(Algebra.minus(Algebra.ONE, weight), below[position]));
    }

    /** Returns an instruction's operation, applied to the given expressions for the positions of its operands. */
    static Expression withOperands(Tape.Step step, Expression[] results) {
        Operation operation = step.operation();
        Expression first = results[step.first()];
        return switch (operation.arity()) {
            case 1 -> Algebra.apply(operation, first);
            case 2 -> Algebra.apply(operation, first, results[step.second()]);
            default -> Algebra.choose(first, results[step.second()], results[step.third()]);
        };
    }
}
