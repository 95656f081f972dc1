package io.eigenstep;

import io.eigenstep.internal.problem.Arguments;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;

/**
 * The n equations y⁽ᵈ⁾ = f(t, y, y′, …, y⁽ᵈ⁻¹⁾) of order d, and their initial values. Immutable.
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

    /** The function f. What {@link RightHandSide} says of trial points holds for it too. */
    @FunctionalInterface
    public interface Equations {
        /**
         * Computes f.
         *
         * @param y derivative k of component i at {@code [k][i]}; it must be neither changed nor kept
         * @param highest receives y⁽ᵈ⁾; it arrives filled with zeros
         */
        void evaluate(double t, double[][] y, double[] highest);
    }

    /** The derivatives of f as d full matrices. */
    @FunctionalInterface
    public interface DensePartials {
        /**
         * Computes them at (t, y).
         *
         * @param partials receives ∂fᵢ/∂yⱼ⁽ᵏ⁾ at {@code [k][i][j]}; it arrives filled with zeros
         */
        void evaluate(double t, double[][] y, double[][][] partials);
    }

    /** The derivatives of f at the positions of one n × n pattern. */
    @FunctionalInterface
    public interface SparsePartials {
        /**
         * Computes them at (t, y).
         *
         * @param values receives at {@code [k][m]} the entry of ∂f/∂y⁽ᵏ⁾ for position m; it arrives filled with zeros
         */
        void evaluate(double t, double[][] y, double[][] values);
    }

    /**
     * A problem whose Jacobian is found by differences.
     *
     * @param initialValues y, y′, …; their number is the order d
     * @throws IllegalArgumentException if there are none, they differ in length, or one is not finite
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

    /** Supplies the derivatives of f as full matrices, in place of any given before. */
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

    /** Supplies the derivatives of f at the positions of an n × n pattern, in place of any given before. */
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
     * The problem for a {@link Solver}. Its state is y, then y′, and so on, so derivative k of component i has the
     * index k·n + i. It remembers its order through every {@code with} method: {@link Method#gbdf} solves it directly,
     * and the other methods solve its first-order form.
     */
    public Problem toProblem() {
        return firstOrderForm;
    }

    private static double[][] split(double[] state, double[][] y) {
        for (int k = 0; k < state.length / y[0].length; k++) {
            System.arraycopy(state, k * y[k].length, y[k], 0, y[k].length);
        }
        return y;
    }

    /** Its arrays are reused, and each call under way has a set of its own. */
    private static final class FirstOrderForm implements RightHandSide {
        private final Equations equations;
        private final int order;
        private final int size;
        private final Deque<WorkSpace> idle = new ArrayDeque<>();

        FirstOrderForm(Equations equations, int order, int size) {
            this.equations = equations;
            this.order = order;
            this.size = size;
        }

        @SuppressWarnings("ArrayRecordComponent") // Never compared.
        private record WorkSpace(double[][] y, double[] highest) {}

        @Override
        public void evaluate(double t, double[] state, double[] slope) {
            WorkSpace work = borrow();
            Arrays.fill(work.highest, 0);
            equations.evaluate(t, split(state, work.y), work.highest);
            System.arraycopy(state, size, slope, 0, state.length - size);
            System.arraycopy(work.highest, 0, slope, state.length - size, size);
            giveBack(work);
        }

        private synchronized WorkSpace borrow() {
            return idle.isEmpty() ? new WorkSpace(new double[order][size], new double[size]) : idle.pop();
        }

        private synchronized void giveBack(WorkSpace work) {
            idle.push(work);
        }
    }
}
