package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import java.util.List;
import java.util.Map;

/**
 * A reaction whose rate is {@code coefficient} times the amounts of the {@code factors}.
 *
 * @param changes the net change of each species for one unit of rate; fixed and unchanged species are left out
 * @param signs if none of these is negative, the rate is never negative, and vanishes with each reactant
 */
public record Reaction(
        Expression coefficient, List<Integer> factors, Map<Integer, Integer> changes, List<Expression> signs) {
    /** Whether the rate is a constant times at most two amounts, as nearly all are. */
    boolean isElementary() {
        return coefficient.isConstant() && factors.size() <= 2;
    }

    Expression rate() {
        return factors.stream().map(Algebra::state).reduce(coefficient, Algebra::times);
    }
}
