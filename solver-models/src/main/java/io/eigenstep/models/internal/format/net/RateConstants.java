package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * Numbers the distinct rate constants of a network, so that index tables can refer to them before the parameter values
 * are known. Reactions whose rate laws have the same text share one expression object, and so one index.
 */
final class RateConstants {
    /** The index of the constant 1. */
    static final int ONE = 0;

    private final IdentityHashMap<Expression, Integer> indices = new IdentityHashMap<>();
    private final List<Expression> constants = new ArrayList<>(List.of(Algebra.ONE));

    /** Returns the index of the reaction's rate constant, which is assigned on first use. */
    int indexOf(Reaction reaction) {
        Integer index = indices.get(reaction.coefficient());
        if (index == null) {
            index = constants.size();
            indices.put(reaction.coefficient(), index);
            constants.add(reaction.coefficient());
        }
        return index;
    }

    /** Returns a tape whose outputs are the rate constants, in the order of their indices. */
    Tape tape() {
        return Tape.of(constants);
    }
}
