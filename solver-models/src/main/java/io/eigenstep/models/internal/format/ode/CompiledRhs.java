package io.eigenstep.models.internal.format.ode;

import static io.eigenstep.models.internal.expression.Algebra.ZERO;

import io.eigenstep.HigherOrderProblem;
import io.eigenstep.Problem;
import io.eigenstep.RightHandSide;
import io.eigenstep.SparsityPattern;
import io.eigenstep.models.internal.compiler.CompiledFormulas;
import io.eigenstep.models.internal.compiler.ParameterValues;
import io.eigenstep.models.internal.expression.Expression;
import io.eigenstep.models.internal.expression.Gradient;
import io.eigenstep.models.internal.expression.Tape;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The right-hand side of an .ode file and its symbolic sparse Jacobian, compiled to bytecode for use with any parameter
 * values.
 */
final class CompiledRhs {
    /**
     * Maximum number of partial derivatives that symbolic differentiation of the right-hand side may form, counting
     * those of subexpressions. If more are needed, the Jacobian is left to finite differences. The limit is meant for
     * densely coupled equations, for which finite differences are no slower, but a very large sparse model can reach it
     * too.
     */
    private static final int MAX_DERIVATIVES = 3_000_000;

    private final int order;
    private final int size;
    private final CompiledFormulas function;
    private final @Nullable Jacobian jacobian;

    /**
     * The compiled sparse Jacobian. For differential equations of order d, it consists of d matrices ∂f/∂y, ∂f/∂y′, …
     * with a common sparsity pattern.
     *
     * @param count the number of stored values in each matrix
     * @param entries computes the values of the d matrices, one matrix after another
     */
    private record Jacobian(SparsityPattern pattern, int count, CompiledFormulas entries) {}

    /**
     * Compiles the right-hand side and its Jacobian.
     *
     * @param formulas the right-hand side of each component of the first-order form; if the order is above 1, only the
     *     formulas for the highest derivatives are used
     * @param order the common order of the differential equations
     */
    CompiledRhs(List<Expression> formulas, int order) {
        this.order = order;
        this.size = formulas.size() / order;
        Tape tape = Tape.of(formulas.subList(formulas.size() - size, formulas.size()));
        this.function = order == 1 ? CompiledFormulas.ofRightHandSide(tape) : new CompiledFormulas(tape);
        this.jacobian = Gradient.of(tape, MAX_DERIVATIVES).map(this::jacobian).orElse(null);
    }

    Problem problem(ParameterValues parameters, double[] state) {
        RightHandSide rhs = function.with(parameters);
        if (order > 1) {
            return higherOrder(rhs, parameters, state);
        }
        Problem problem = Problem.of(rhs, state);
        return jacobian == null
                ? problem
                : problem.withSparseJacobian(jacobian.pattern, jacobian.entries.with(parameters)::evaluate);
    }

    private Problem higherOrder(RightHandSide highest, ParameterValues parameters, double[] state) {
        ThreadLocal<double[]> joined = ThreadLocal.withInitial(() -> new double[order * size]);
        double[][] start = new double[order][];
        Arrays.setAll(start, k -> Arrays.copyOfRange(state, k * size, (k + 1) * size));
        HigherOrderProblem problem =
                HigherOrderProblem.of((t, y, values) -> highest.evaluate(t, join(y, joined.get()), values), start);
        if (jacobian == null) {
            return problem.toProblem();
        }
        int count = jacobian.count;
        RightHandSide entries = jacobian.entries.with(parameters);
        ThreadLocal<double[]> blocks = ThreadLocal.withInitial(() -> new double[order * count]);
        return problem.withSparseJacobian(jacobian.pattern, (t, y, values) -> {
                    entries.evaluate(t, join(y, joined.get()), blocks.get());
                    for (int k = 0; k < order; k++) {
                        System.arraycopy(blocks.get(), k * count, values[k], 0, count);
                    }
                })
                .toProblem();
    }

    private double[] join(double[][] y, double[] state) {
        for (int k = 0; k < order; k++) {
            System.arraycopy(y[k], 0, state, k * size, size);
        }
        return state;
    }

    /**
     * Compiles the sparse Jacobian from the gradients of the equations. For higher-order equations, the matrices ∂f/∂y,
     * ∂f/∂y′, … share one sparsity pattern. If an equation depends on both x and x′, say, the pattern lists that (row,
     * column) position twice. Each of the two entries holds a partial derivative in one matrix, and zero in the others.
     */
    private Jacobian jacobian(List<Gradient> gradients) {
        int count = gradients.stream().mapToInt(Gradient::size).sum();
        int[] rows = new int[count];
        int[] columns = new int[count];
        Expression[] entries = new Expression[order * count];
        Arrays.fill(entries, ZERO);
        int position = 0;
        for (int row = 0; row < size; row++) {
            Gradient gradient = gradients.get(row);
            for (int k = 0; k < gradient.size(); k++, position++) {
                rows[position] = row;
                columns[position] = gradient.component(k) % size;
                entries[gradient.component(k) / size * count + position] = gradient.derivative(k);
            }
        }
        return new Jacobian(
                SparsityPattern.of(size, rows, columns), count, new CompiledFormulas(Tape.of(List.of(entries))));
    }
}
