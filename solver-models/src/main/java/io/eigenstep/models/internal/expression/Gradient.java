package io.eigenstep.models.internal.expression;

import static io.eigenstep.models.internal.expression.Algebra.ONE;
import static io.eigenstep.models.internal.expression.Algebra.ZERO;
import static io.eigenstep.models.internal.expression.Algebra.apply;
import static io.eigenstep.models.internal.expression.Algebra.choose;
import static io.eigenstep.models.internal.expression.Algebra.plus;
import static io.eigenstep.models.internal.expression.Algebra.times;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;

/**
 * The sparse symbolic gradient of an expression: its partial derivatives with respect to the state components, omitting
 * those that are identically zero.
 */
public final class Gradient {
    private static final Gradient NONE = new Gradient(new int[0], new Expression[0]);

    private final int[] components;
    private final Expression[] derivatives;

    private Gradient(int[] components, Expression[] derivatives) {
        this.components = components;
        this.derivatives = derivatives;
    }

    /**
     * Computes the gradient of each output expression of a {@link Tape} with respect to the state, by forward-mode
     * symbolic differentiation.
     *
     * @param budget the maximum total number of partial derivatives to form, including those of subexpressions
     * @return one gradient for each output, or empty if the budget is exceeded
     */
    public static Optional<List<Gradient>> of(Tape tape, long budget) {
        Gradient[] gradients = new Gradient[tape.length()];
        int[] usesLeft = tape.uses();
        long derivativeCount = 0;
        for (int stepIndex = 0; stepIndex < gradients.length; stepIndex++) {
            Tape.Step step = tape.step(stepIndex);
            gradients[stepIndex] =
                    tape.formula(stepIndex).readsState() ? ofStep(tape.formula(stepIndex), step, gradients) : NONE;
            derivativeCount += gradients[stepIndex].size();
            if (derivativeCount > budget) {
                return Optional.empty();
            }
            for (int k = 0; k < step.operation().arity(); k++) {
                if (--usesLeft[step.operand(k)] == 0) {
                    gradients[step.operand(k)] = NONE;
                }
            }
        }
        return Optional.of(IntStream.range(0, tape.outputCount())
                .mapToObj(k -> gradients[tape.output(k)])
                .toList());
    }

    /** Returns the number of stored (structurally nonzero) partial derivatives. */
    public int size() {
        return components.length;
    }

    /**
     * Returns the index j for which the k-th stored partial derivative is with respect to yⱼ. The indices increase with
     * k.
     */
    public int component(int k) {
        return components[k];
    }

    public Expression derivative(int k) {
        return derivatives[k];
    }

    private static Gradient ofStep(Expression formula, Tape.Step step, Gradient[] earlier) {
        Operation operation = step.operation();
        if (operation == Operation.STATE) {
            return new Gradient(new int[] {step.index()}, new Expression[] {ONE});
        }
        // The derivative of a conditional is a conditional that selects the derivative of the branch taken. Multiplying
        // the branches' derivatives by 0 or 1 would fail, because the branch not taken may be undefined (NaN).
        if (operation == Operation.CHOICE) {
            return merge(earlier[step.second()], earlier[step.third()], (a, b) -> choose(formula.operand(0), a, b));
        }
        Gradient first = earlier[step.first()];
        Gradient second = operation.arity() == 1 ? NONE : earlier[step.second()];
        if (operation == Operation.MIN || operation == Operation.MAX) {
            Operation test = operation == Operation.MIN ? Operation.AT_MOST : Operation.AT_LEAST;
            Expression selectsFirst = apply(test, formula.operand(0), formula.operand(1));
            return merge(first, second, (a, b) -> choose(selectsFirst, a, b));
        }
        Expression byFirst = first.size() == 0 ? ZERO : Derivatives.partialDerivative(formula, 0);
        Expression bySecond = second.size() == 0 ? ZERO : Derivatives.partialDerivative(formula, 1);
        return merge(first, second, (a, b) -> plus(chain(byFirst, a), chain(bySecond, b)));
    }

    private static Expression chain(Expression outer, Expression inner) {
        return inner.is(0) ? ZERO : times(outer, inner);
    }

    /**
     * Combines two sparse gradients component by component with the given rule, treating missing entries as zero and
     * dropping zero results.
     */
    private static Gradient merge(Gradient a, Gradient b, BinaryOperator<Expression> rule) {
        int[] components = new int[a.size() + b.size()];
        Expression[] derivatives = new Expression[components.length];
        int count = 0;
        int i = 0;
        int j = 0;
        while (i < a.size() || j < b.size()) {
            int component = Math.min(a.componentOrEnd(i), b.componentOrEnd(j));
            Expression derivative = rule.apply(
                    a.componentOrEnd(i) == component ? a.derivatives[i++] : ZERO,
                    b.componentOrEnd(j) == component ? b.derivatives[j++] : ZERO);
            if (!derivative.is(0)) {
                components[count] = component;
                derivatives[count++] = derivative;
            }
        }
        return new Gradient(Arrays.copyOf(components, count), Arrays.copyOf(derivatives, count));
    }

    private int componentOrEnd(int k) {
        return k < components.length ? components[k] : Integer.MAX_VALUE;
    }
}
