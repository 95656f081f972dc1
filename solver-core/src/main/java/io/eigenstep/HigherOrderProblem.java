package io.eigenstep;

import io.eigenstep.internal.problem.Arguments;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;

/**
 * An initial value problem for n differential equations of order d, y⁽ᵈ⁾ = f(t, y, y′, …, y⁽ᵈ⁻¹⁾). Instances are
 * immutable. Call {@link #toProblem} to obtain the {@link Problem} that a {@link Solver} accepts.
 *
 * <pre>{@code
 * Problem spring = HigherOrderProblem.of(
 *         (t, y, acceleration) -> acceleration[0] = -100 * y[0][0] - 2 * y[1][0],
 *         new double[] {1},    // y
 *         new double[] {0})    // y′
 *     .toProblem();
 * }</pre>
 */
public final class HigherOrderProblem {
    private final int order;
    private final int size;
    private final Problem firstOrderForm;

    private HigherOrderProblem(int order, Problem firstOrderForm) {
        this.order = order;
        this.size = firstOrderForm.size() / order;
        this.firstOrderForm = firstOrderForm;
    }

    /**
     * The right-hand side f of y⁽ᵈ⁾ = f(t, y, y′, …, y⁽ᵈ⁻¹⁾). Like a {@link RightHandSide}, it is also called at trial
     * points off the solution. Where f is undefined, write NaN, and the step is retried; an exception ends the run.
     */
    @FunctionalInterface
    public interface Equations {
        /**
         * Computes the highest derivative, y⁽ᵈ⁾ = f(t, y, y′, …, y⁽ᵈ⁻¹⁾).
         *
         * @param t the time
         * @param y holds derivative k of component i at {@code [k][i]}; do not modify it or keep a reference to it
         * @param highest receives y⁽ᵈ⁾, and is filled with zeros on entry
         */
        void evaluate(double t, double[][] y, double[] highest);
    }

    /**
     * A user function that computes the Jacobians ∂f/∂y⁽ᵏ⁾ of equations of order d, for k = 0..d − 1, as dense n × n
     * matrices.
     */
    @FunctionalInterface
    public interface DensePartials {
        /**
         * Computes the partial derivatives of f with respect to y, y′, …, y⁽ᵈ⁻¹⁾, where d is the order of the
         * equations.
         *
         * @param t the time
         * @param y holds derivative k of component i at {@code [k][i]}
         * @param partials receives ∂fᵢ/∂yⱼ⁽ᵏ⁾ at {@code [k][i][j]}, and is filled with zeros on entry
         */
        void evaluate(double t, double[][] y, double[][][] partials);
    }

    /**
     * A user function that computes the Jacobians ∂f/∂y⁽ᵏ⁾ of equations of order d, for k = 0..d − 1, as sparse
     * matrices. All d matrices share one n × n {@link SparsityPattern}.
     */
    @FunctionalInterface
    public interface SparsePartials {
        /**
         * Computes the partial derivatives of f with respect to y, y′, …, y⁽ᵈ⁻¹⁾ at the positions of the sparsity
         * pattern, where d is the order of the equations.
         *
         * @param t the time
         * @param y holds derivative k of component i at {@code [k][i]}
         * @param values receives at {@code [k][m]} the entry of ∂f/∂y⁽ᵏ⁾ at position m of the pattern, and is filled
         *     with zeros on entry
         */
        void evaluate(double t, double[][] y, double[][] values);
    }

    /**
     * Creates a higher-order problem. Unless a Jacobian is supplied later, it is approximated by finite differences.
     *
     * @param equations the right-hand side f
     * @param initialValues the initial values of y, y′, …, y⁽ᵈ⁻¹⁾, which are copied; the number of arrays is the order
     *     d
     * @throws IllegalArgumentException if there are no arrays, they are empty or differ in length, or a value is not
     *     finite
     */
    public static HigherOrderProblem of(Equations equations, double[]... initialValues) {
        Objects.requireNonNull(equations, "equations");
        Arguments.require(initialValues.length > 0, "there are no initial values");
        int order = initialValues.length;
        int size = initialValues[0].length;
        for (int k = 1; k < order; k++) {
            Arguments.requireLength(initialValues[k].length, size, "the initial value of derivative " + k);
        }
        double[] state =
                Arrays.stream(initialValues).flatMapToDouble(Arrays::stream).toArray();
        return new HigherOrderProblem(order, Problem.ofOrder(order, new FirstOrderForm(equations, order, size), state));
    }

    /**
     * Returns a copy of this problem with a function that computes the Jacobians ∂f/∂y, ∂f/∂y′, … as dense matrices.
     *
     * @param function computes the Jacobians; it replaces any Jacobian supplied earlier
     */
    public HigherOrderProblem withJacobian(DensePartials function) {
        Objects.requireNonNull(function, "function");
        return new HigherOrderProblem(order, firstOrderForm.withJacobianForEachRun(() -> {
            double[][] y = new double[order][size];
            double[][][] partials = new double[order][size][size];
            return (t, state, rows) -> {
                int top = state.length - size;
                function.evaluate(t, split(state, y), partials);
                for (int i = 0; i < state.length; i++) {
                    if (i < top) {
                        rows[i][i + size] = 1;
                    }
                    System.arraycopy(partials[i / size][i % size], 0, rows[top + i % size], i - i % size, size);
                    Arrays.fill(partials[i / size][i % size], 0);
                }
            };
        }));
    }

    /**
     * Returns a copy of this problem with a function that computes the Jacobians ∂f/∂y, ∂f/∂y′, … as sparse matrices.
     *
     * @param pattern the n × n pattern that all these Jacobians share
     * @param function computes the entries at the positions of the pattern; it replaces any Jacobian supplied earlier
     * @throws IllegalArgumentException if the size of the pattern is not the number of equations n
     */
    public HigherOrderProblem withSparseJacobian(SparsityPattern pattern, SparsePartials function) {
        Objects.requireNonNull(function, "function");
        Arguments.require(pattern.size() == size, "the pattern has size %d, but y has %d", pattern.size(), size);
        int count = pattern.slots().length;
        return new HigherOrderProblem(order, firstOrderForm.withSparseJacobianForEachRun(pattern.ofOrder(order), () -> {
            double[][] y = new double[order][size];
            double[][] partials = new double[order][count];
            return (t, state, values) -> {
                function.evaluate(t, split(state, y), partials);
                for (int k = 0; k < order; k++) {
                    System.arraycopy(partials[k], 0, values, k * count, count);
                    Arrays.fill(partials[k], 0);
                }
                Arrays.fill(values, order * count, values.length, 1);
            };
        }));
    }

    /**
     * Returns the equivalent first-order {@link Problem}, to pass to a {@link Solver}. For n equations of order d, its
     * state is the concatenation of y, y′, …, y⁽ᵈ⁻¹⁾, so derivative k of component i has the index k·n + i.
     *
     * <p>The result retains the order d, as do the copies made by its {@code with} methods. {@link Method#gbdf} uses
     * the order to solve the equations directly; all other methods solve the first-order form.
     */
    public Problem toProblem() {
        return firstOrderForm;
    }

    /** Copies a first-order state into {@code y}, one row per derivative, and returns {@code y}. */
    private static double[][] split(double[] state, double[][] y) {
        for (int k = 0; k < state.length / y[0].length; k++) {
            System.arraycopy(state, k * y[k].length, y[k], 0, y[k].length);
        }
        return y;
    }

    /**
     * The right-hand side of the equivalent first-order system. Work arrays come from a pool, so that they are reused
     * and concurrent calls never share them.
     */
    private static final class FirstOrderForm implements RightHandSide {
        private final Equations equations;
        private final int order;
        private final int size;
        private final Deque<Workspace> idle = new ArrayDeque<>();

        FirstOrderForm(Equations equations, int order, int size) {
            this.equations = equations;
            this.order = order;
            this.size = size;
        }

        @SuppressWarnings("ArrayRecordComponent") // The array components are harmless: instances are never compared.
        private record Workspace(double[][] y, double[] highest) {}

        @Override
        public void evaluate(double t, double[] state, double[] derivative) {
            Workspace work = borrow();
            Arrays.fill(work.highest, 0);
            equations.evaluate(t, split(state, work.y), work.highest);
            System.arraycopy(state, size, derivative, 0, state.length - size);
            System.arraycopy(work.highest, 0, derivative, state.length - size, size);
            release(work);
        }

        private synchronized Workspace borrow() {
            return idle.isEmpty() ? new Workspace(new double[order][size], new double[size]) : idle.pop();
        }

        private synchronized void release(Workspace work) {
            idle.push(work);
        }
    }
}
