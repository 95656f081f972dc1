package io.eigenstep.models.internal.format.net;

import io.eigenstep.Problem;
import io.eigenstep.SparsityPattern;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Gradient;
import io.eigenstep.models.internal.expression.Tape;
import java.util.ArrayList;
import java.util.List;

/**
 * The equations y′ = N r(t, y) of a network and their Jacobian N ∂r/∂y, where N is the stoichiometry. Both are sums of
 * {@link SharedTerms}: the rates themselves for f, and their derivatives for the Jacobian. Thread-safe.
 */
final class Kinetics {
    private final SharedTerms slope;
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
        // Every species has a slope, even if no reaction changes it.
        for (int species = 0; species < size; species++) {
            rates.reserve(species, 0);
        }
        this.slope = rates.build();
        this.jacobian = derivatives.build();
        this.pattern = derivatives.pattern();
    }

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
        return Problem.of(slope.with(parameters), start)
                .withSparseJacobian(pattern, jacobian.with(parameters)::evaluate);
    }
}
