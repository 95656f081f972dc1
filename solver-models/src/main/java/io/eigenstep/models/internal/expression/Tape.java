package io.eigenstep.models.internal.expression;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Some formulas as a row of steps, each after its operands. A part that occurs twice is one step. Immutable. */
public final class Tape {
    private final Step[] steps;
    private final Expression[] formulas;
    private final int[] outputs;

    /**
     * An operation on the results of earlier steps.
     *
     * @param value as in {@link Expression#value}
     * @param first the place of the first operand on the tape; an operand that does not exist is at 0
     */
    public record Step(Operation operation, double value, int first, int second, int third) {
        public int operand(int k) {
            return k == 0 ? first : k == 1 ? second : third;
        }

        /** Of a parameter or a component of the state. */
        public int index() {
            return (int) value;
        }
    }

    private Tape(TapeBuilder builder, int[] outputs) {
        this.steps = builder.steps();
        this.formulas = builder.formulas();
        this.outputs = outputs;
    }

    public static Tape of(List<Expression> formulas) {
        TapeBuilder builder = new TapeBuilder();
        return new Tape(builder, formulas.stream().mapToInt(builder::add).toArray());
    }

    public int length() {
        return steps.length;
    }

    public Step step(int place) {
        return steps[place];
    }

    /** What a step computes. */
    public Expression formula(int place) {
        return formulas[place];
    }

    public int outputCount() {
        return outputs.length;
    }

    /** The place of formula k of those recorded. */
    public int output(int k) {
        return outputs[k];
    }

    /** How often each step serves as an operand or an output. */
    public int[] uses() {
        int[] uses = new int[steps.length];
        for (Step step : steps) {
            for (int k = 0; k < step.operation.arity(); k++) {
                uses[step.operand(k)]++;
            }
        }
        Arrays.stream(outputs).forEach(place -> uses[place]++);
        return uses;
    }

    /** The components of the state that the formulas read. */
    public IntStream components() {
        return Arrays.stream(steps)
                .filter(step -> step.operation == Operation.STATE)
                .mapToInt(Step::index);
    }

    /** The formulas' values. It interprets them, which suits those that are not evaluated often. */
    public double[] evaluate(double t, double[] y, double[] parameters) {
        double[] results = new double[steps.length];
        run(t, y, parameters, results);
        double[] values = new double[outputs.length];
        Arrays.setAll(values, k -> results[outputs[k]]);
        return values;
    }

    /** Writes the result of every step. */
    public void run(double t, double[] y, double[] parameters, double[] results) {
        for (int place = 0; place < steps.length; place++) {
            Step step = steps[place];
            results[place] = switch (step.operation) {
                case NUMBER -> step.value;
                case PARAMETER -> parameters[step.index()];
                case TIME -> t;
                case STATE -> y[step.index()];
                default -> step.operation.apply(results[step.first], results[step.second], results[step.third]);
            };
        }
    }
}
