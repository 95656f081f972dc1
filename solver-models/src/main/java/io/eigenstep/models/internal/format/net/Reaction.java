package io.eigenstep.models.internal.format.net;

import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import java.util.List;

/**
 * A reaction whose rate is {@code coefficient} times the product of the amounts of the species in {@code factors}.
 *
 * @param factors the indices of the species that multiply the rate, with repetitions
 * @param changes the net stoichiometric coefficients
 * @param signs constant expressions for the non-negativity check: if none is negative, the rate is never negative and
 *     is zero whenever a reactant is zero
 */
public record Reaction(Expression coefficient, List<Integer> factors, Stoichiometry changes, List<Expression> signs) {
    /**
     * Returns true if the rate is a constant times at most two species amounts, which holds for nearly all reactions.
     */
    boolean isElementary() {
        return coefficient.isConstant() && factors.size() <= 2;
    }

    /** Returns true if the reaction produces more of a species that is a factor of its rate. */
    boolean isAutocatalytic() {
        for (int k = 0; k < factors.size(); k++) {
            if (changes.coefficientOf(factors.get(k)) > 0) {
                return true;
            }
        }
        return false;
    }

    Expression rate() {
        return factors.stream().map(Algebra::state).reduce(coefficient, Algebra::times);
    }
}
