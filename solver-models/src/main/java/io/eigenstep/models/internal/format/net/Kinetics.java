package io.eigenstep.models.internal.format.net;

import io.eigenstep.Problem;
import io.eigenstep.SparsityPattern;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Gradient;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.List;

/**
 * The right-hand side y′ = N r(t, y) of a reaction network and its sparse Jacobian N ∂r/∂y, where N is the
 * stoichiometric matrix and r the vector of reaction rates. Both are evaluated by {@link SharedTerms}, as sums of the
 * rates and of their partial derivatives respectively. Thread-safe.
 */
final class Kinetics {
    private final SharedTerms rhs;
    private final SharedTerms jacobian;
    private final SparsityPattern pattern;

    Kinetics(int size, List<Reaction> reactions) {
        SharedTerms.Builder rates = new SharedTerms.Builder(size);
        SharedTerms.Builder derivatives = new SharedTerms.Builder(size);
        List<Reaction> general = new ArrayList<>();
        for (Reaction reaction : reactions) {
            if (reaction.isElementary()) {
                addElementary(reaction, rates, derivatives);
            } else {
                general.add(reaction);
            }
        }
        List<Expression> formulas = general.stream().map(Reaction::rate).toList();
        List<Gradient> gradients =
                Gradient.of(Tape.of(formulas), Long.MAX_VALUE).orElseThrow();
        for (int r = 0; r < general.size(); r++) {
            Reaction reaction = general.get(r);
            rates.addFormula(formulas.get(r), reaction.changes(), 0);
            Gradient gradient = gradients.get(r);
            for (int k = 0; k < gradient.size(); k++) {
                derivatives.addFormula(gradient.derivative(k), reaction.changes(), gradient.component(k));
            }
        }
        // The right-hand side needs an entry for every species, even one that no reaction changes.
        for (int species = 0; species < size; species++) {
            rates.reserve(species, 0);
        }
        this.rhs = rates.build();
        this.jacobian = derivatives.build();
        this.pattern = derivatives.pattern();
    }

    /**
     * Adds a mass-action rate (a constant times at most two species amounts) to the right-hand side, and its partial
     * derivatives to the Jacobian.
     */
    private static void addElementary(Reaction reaction, SharedTerms.Builder rates, SharedTerms.Builder derivatives) {
        Expression constant = reaction.coefficient();
        List<Integer> factors = reaction.factors();
        rates.addProduct(constant, factors, reaction.changes(), 0);
        for (int k = 0; k < factors.size(); k++) {
            List<Integer> others = k == 0 ? factors.subList(1, factors.size()) : factors.subList(0, 1);
            derivatives.addProduct(constant, others, reaction.changes(), factors.get(k));
        }
    }

    Problem problem(double[] parameters, double[] start) {
        return Problem.of(rhs.with(parameters), start).withSparseJacobian(pattern, jacobian.with(parameters)::evaluate);
    }
}
