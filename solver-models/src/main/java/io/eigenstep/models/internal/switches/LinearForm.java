package io.eigenstep.models.internal.switches;

import io.eigenstep.models.internal.expression.Operation;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/**
 * The difference of two results on a {@link Tape}, written as a weighted sum of other results. It shows that conditions
 * such as x &gt; 1, heav(1 − x) and sign(2x − 2) have the same threshold.
 */
final class LinearForm {
    /** The position that stands for an operand that is zero, and for the constant term of the sum. */
    static final int NONE = -1;

    /** The largest number of operations that are expanded. Any others count as terms of their own. */
    private static final int MAX_EXPANSIONS = 24;

    private final Tape tape;
    private final TreeMap<Integer, Double> weights = new TreeMap<>();
    private int expansions;

    /**
     * Expands the result at position {@code first} minus that at position {@code second}, which may be {@link #NONE}.
     */
    LinearForm(Tape tape, int first, int second) {
        this.tape = tape;
        add(first, 1);
        if (second != NONE) {
            add(second, -1);
        }
        weights.values().removeIf(weight -> weight == 0);
    }

    /** Returns a value that is equal for two forms if one is a multiple of the other. */
    List<Number> key() {
        List<Number> key = new ArrayList<>();
        weights.forEach((position, weight) -> {
            key.add(position);
            key.add(weight / scale());
        });
        return key;
    }

    /** Returns the factor by which this form differs from its {@link #key}. */
    double scale() {
        return weights.isEmpty() ? 1 : weights.lastEntry().getValue();
    }

    private void add(int position, double weight) {
        Tape.Step step = tape.step(position);
        Operation operation = step.operation();
        if (operation == Operation.NUMBER) {
            weights.merge(NONE, weight * step.value(), Double::sum);
        } else if (++expansions > MAX_EXPANSIONS) {
            weights.merge(position, weight, Double::sum);
        } else if (operation == Operation.PLUS || operation == Operation.MINUS) {
            add(step.first(), weight);
            add(step.second(), operation == Operation.PLUS ? weight : -weight);
        } else if (operation == Operation.NEGATE) {
            add(step.first(), -weight);
        } else if (operation == Operation.TIMES && isNumber(step.first())) {
            add(step.second(), weight * tape.step(step.first()).value());
        } else if ((operation == Operation.TIMES || operation == Operation.DIVIDE) && isNumber(step.second())) {
            add(step.first(), operation.apply(weight, tape.step(step.second()).value(), 0));
        } else {
            weights.merge(position, weight, Double::sum);
        }
    }

    private boolean isNumber(int position) {
        return tape.step(position).operation() == Operation.NUMBER;
    }
}
