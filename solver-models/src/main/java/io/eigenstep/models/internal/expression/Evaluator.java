package io.eigenstep.models.internal.expression;

/** Computes some formulas of a {@link Program}. Thread-safe, and allocates nothing after a thread's first call. */
@SuppressWarnings("ThreadLocalUsage") // The work space belongs to this evaluator, and goes when it does.
public final class Evaluator {
    private final Expression[] definitions;
    private final int[] needed;
    private final Expression[] outputs;
    private final ThreadLocal<double[]> workSpace;

    Evaluator(Expression[] definitions, int[] needed, Expression[] outputs) {
        int length = needed.length == 0 ? 0 : needed[needed.length - 1] + 1;
        this.definitions = definitions;
        this.needed = needed;
        this.outputs = outputs;
        this.workSpace = ThreadLocal.withInitial(() -> new double[length]);
    }

    /** Writes the formulas' values at (t, y) into {@code values}, from {@code offset} on. */
    public void evaluate(double t, double[] y, double[] values, int offset) {
        double[] quantities = workSpace.get();
        for (int k : needed) {
            quantities[k] = definitions[k].evaluate(t, y, quantities);
        }
        for (int k = 0; k < outputs.length; k++) {
            values[offset + k] = outputs[k].evaluate(t, y, quantities);
        }
    }
}
