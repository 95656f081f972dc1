package io.eigenstep.models.internal.net;

import io.eigenstep.SparsityPattern;
import io.eigenstep.models.internal.expression.Algebra;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Program;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;

/**
 * The equations y′ = N r(t, y) of a network and their Jacobian N ∂r/∂y, where N is the stoichiometry. Both are sums of
 * {@link Terms}: the rates themselves for f, and their derivatives for the Jacobian. Thread-safe.
 */
final class Kinetics {
    private final Terms slope;
    private final Terms jacobian;
    private final SparsityPattern pattern;

    Kinetics(int size, List<Reaction> reactions, Program program) {
        Terms.Builder rates = new Terms.Builder(size);
        Terms.Builder derivatives = new Terms.Builder(size);
        List<Reaction> general = new ArrayList<>();
        for (Reaction reaction : reactions) {
            if (reaction.isElementary()) {
                addElementary(reaction, rates, derivatives);
            } else {
                general.add(reaction);
            }
        }
        List<Expression> formulas = general.stream().map(Kinetics::rate).toList();
        List<SortedMap<Integer, Expression>> gradients = program.gradients(formulas);
        for (int r = 0; r < general.size(); r++) {
            Reaction reaction = general.get(r);
            rates.addFormula(formulas.get(r), reaction.changes(), 0);
            gradients.get(r).forEach((column, formula) -> derivatives.addFormula(formula, reaction.changes(), column));
        }
        // Every species has a slope, even if no reaction changes it.
        for (int species = 0; species < size; species++) {
            rates.reserve(species, 0);
        }
        this.slope = rates.build(program);
        this.jacobian = derivatives.build(program);
        this.pattern = derivatives.pattern();
    }

    private static void addElementary(Reaction reaction, Terms.Builder rates, Terms.Builder derivatives) {
        double constant = ((Expression.Constant) reaction.coefficient()).value();
        List<Integer> factors = reaction.factors();
        rates.addProduct(constant, factors, reaction.changes(), 0);
        for (int k = 0; k < factors.size(); k++) {
            List<Integer> others = k == 0 ? factors.subList(1, factors.size()) : factors.subList(0, 1);
            derivatives.addProduct(constant, others, reaction.changes(), factors.get(k));
        }
    }

    private static Expression rate(Reaction reaction) {
        Expression rate = reaction.coefficient();
        for (int factor : reaction.factors()) {
            rate = Algebra.times(rate, new Expression.State(factor));
        }
        return rate;
    }

    void slope(double t, double[] y, double[] dydt) {
        slope.evaluate(t, y, dydt);
    }

    void jacobian(double t, double[] y, double[] values) {
        jacobian.evaluate(t, y, values);
    }

    SparsityPattern pattern() {
        return pattern;
    }
}
