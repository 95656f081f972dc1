package io.eigenstep.models.internal.expression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A list of expressions flattened into a sequence of steps (elementary operations), in which every step comes after its
 * operands. Common subexpressions are merged into a single step. Immutable.
 */
public final class Tape {
    private final Step[] steps;
    private final Expression[] formulas;
    private final int[] outputs;

    /**
     * One instruction of a {@link Tape}: an elementary operation applied to the results of earlier instructions.
     *
     * @param value the value of a number, or the index of a parameter or state component
     * @param first the position on the tape of the first operand, or 0 if the operation has none
     * @param second the position on the tape of the second operand, or 0 if the operation has none
     * @param third the position on the tape of the third operand, or 0 if the operation has none
     */
    public record Step(Operation operation, double value, int first, int second, int third) {
        public int operand(int k) {
            return k == 0 ? first : k == 1 ? second : third;
        }

        /** Returns the index of the parameter or state component that this instruction reads. */
        public int index() {
            return (int) value;
        }
    }

    private Tape(TapeBuilder builder, int[] outputs) {
        this.steps = builder.steps();
        this.formulas = builder.formulas();
        this.outputs = outputs;
    }

    /**
     * Flattens the expressions into a tape, which lists their operations in evaluation order. The outputs of the tape
     * are the given expressions, in order.
     */
    public static Tape of(List<Expression> formulas) {
        TapeBuilder builder = new TapeBuilder();
        int[] outputs = new int[formulas.size()];
        int count = 0;
        for (Expression formula : formulas) {
            outputs[count++] = builder.add(formula);
        }
        return new Tape(builder, outputs);
    }

    public int length() {
        return steps.length;
    }

    public Step step(int stepIndex) {
        return steps[stepIndex];
    }

    /** Returns the subexpression that the instruction at the given position on this tape computes. */
    public Expression formula(int stepIndex) {
        return formulas[stepIndex];
    }

    public int outputCount() {
        return outputs.length;
    }

    /** Returns the position on this tape of the instruction that computes the k-th expression passed to {@link #of}. */
    public int output(int k) {
        return outputs[k];
    }

    /**
     * Returns a new array that counts, for each instruction on this tape, how often its result is used as an operand or
     * as an output.
     */
    public int[] uses() {
        int[] uses = new int[steps.length];
        for (Step step : steps) {
            for (int k = 0; k < step.operation.arity(); k++) {
                uses[step.operand(k)]++;
            }
        }
        Arrays.stream(outputs).forEach(stepIndex -> uses[stepIndex]++);
        return uses;
    }

    /** Returns the indices of the state components that the tape reads. */
    public IntStream components() {
        return Arrays.stream(steps)
                .filter(step -> step.operation == Operation.STATE)
                .mapToInt(Step::index);
    }

    /**
     * Evaluates the tape and returns its outputs in a new array. The tape is interpreted, which suits expressions that
     * are evaluated rarely.
     */
    public double[] evaluate(double t, double[] y, double[] parameters) {
        double[] results = new double[steps.length];
        run(t, y, parameters, results);
        double[] values = new double[outputs.length];
        for (int k = 0; k < values.length; k++) {
            values[k] = results[outputs[k]];
        }
        return values;
    }

    /**
     * Evaluates the instructions of this tape in order, without allocating. The result of instruction k is written to
     * {@code results[k]}.
     */
    public void run(double t, double[] y, double[] parameters, double[] results) {
        for (int stepIndex = 0; stepIndex < steps.length; stepIndex++) {
            Step step = steps[stepIndex];
            results[stepIndex] = switch (step.operation) {
                case NUMBER -> step.value;
                case PARAMETER -> parameters[step.index()];
                case TIME -> t;
                case STATE -> y[step.index()];
                default -> step.operation.apply(results[step.first], results[step.second], results[step.third]);
            };
        }
    }
}
