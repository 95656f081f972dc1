package io.eigenstep.models.internal.expression;

import io.eigenstep.models.internal.expression.Expression.Constant;
import io.eigenstep.models.internal.expression.Expression.Quantity;
import io.eigenstep.models.internal.expression.Expression.State;
import io.eigenstep.models.internal.expression.Expression.Variable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * A list of quantities, each a formula in those before it. Derivatives are added as further quantities by the chain
 * rule, so a function that many rates share is evaluated and differentiated once. Not thread-safe; what it compiles is.
 */
public final class Program {
    private final List<Expression> definitions = new ArrayList<>();

    /** The gradients of the first quantities, as far as they have been needed. */
    private final List<SortedMap<Integer, Expression>> gradients = new ArrayList<>();

    /** Names a formula, so that it is evaluated once however often it is used. */
    public Expression define(Expression formula) {
        if (formula instanceof Constant || formula instanceof Variable) {
            return formula;
        }
        definitions.add(formula);
        return new Quantity(definitions.size() - 1);
    }

    /** The total derivatives of some formulas, for each by the components of the state on which it depends. */
    public List<SortedMap<Integer, Expression>> gradients(List<Expression> formulas) {
        BitSet needed = neededBy(formulas);
        gradients.clear();
        for (int k = 0; k < needed.length(); k++) {
            gradients.add(needed.get(k) ? gradient(definitions.get(k)) : new TreeMap<>());
        }
        return formulas.stream().map(this::gradient).toList();
    }

    /** An evaluator of the given formulas, which computes only the quantities that they need. */
    public Evaluator compile(List<Expression> outputs) {
        int[] needed = neededBy(outputs).stream().toArray();
        return new Evaluator(definitions.toArray(Expression[]::new), needed, outputs.toArray(Expression[]::new));
    }

    Expression definition(int index) {
        return definitions.get(index);
    }

    /** The quantities on which the formulas depend, directly or not. */
    BitSet neededBy(List<Expression> formulas) {
        BitSet needed = new BitSet();
        formulas.forEach(formula -> markQuantities(formula, needed));
        for (int k = needed.length() - 1; k >= 0; k = needed.previousSetBit(k - 1)) {
            markQuantities(definitions.get(k), needed);
        }
        return needed;
    }

    private static void markQuantities(Expression formula, BitSet marks) {
        formula.walk(part -> {
            if (part instanceof Quantity quantity) {
                marks.set(quantity.index());
            }
        });
    }

    private SortedMap<Integer, Expression> gradient(Expression formula) {
        Map<Integer, List<Expression>> terms = new TreeMap<>();
        Derivatives.partials(formula).forEach((variable, partial) -> {
            Map<Integer, Expression> inner = variable instanceof Quantity quantity
                    ? gradients.get(quantity.index())
                    : variable instanceof State state ? Map.of(state.index(), Algebra.ONE) : Map.of();
            Expression outer = define(partial);
            inner.forEach((component, derivative) -> terms.computeIfAbsent(component, unused -> new ArrayList<>())
                    .add(Algebra.times(outer, derivative)));
        });
        SortedMap<Integer, Expression> gradient = new TreeMap<>();
        terms.forEach((component, list) -> gradient.put(component, define(Algebra.sum(list))));
        return gradient;
    }
}
