package io.eigenstep.models.internal.compiler;

import io.eigenstep.RightHandSide;

/**
 * Base class of generated code: a kernel evaluates part of a model's expressions, and holds the arrays that its code
 * reads. Each kernel is a separate generated subclass, which is unloaded together with its model.
 */
abstract class Kernel implements RightHandSide {
    private static final double[] NONE = new double[0];

    /** Precomputed values of the subexpressions that depend on neither time nor state. */
    final double[] constants;

    /**
     * Lists of array offsets for indirect addressing in generated loops. A loop that reads or writes array elements
     * that are not equally spaced looks up each iteration's offset here.
     */
    final int[] table;

    Kernel(double[] constants, int[] table) {
        this.constants = constants;
        this.table = table;
    }

    /**
     * Runs the generated code, which evaluates this kernel's part of the model's expressions at (t, y).
     *
     * @param stored workspace for the intermediate values that one kernel passes to later kernels
     * @param outputs receives the values of the expressions that this kernel completes
     * @param from the first iteration to run, if this kernel is a loop; straight-line code always runs in full
     * @param to the iteration after the last one to run, if this kernel is a loop; it may exceed the loop's length
     */
    abstract void run(double t, double[] y, double[] stored, double[] outputs, int from, int to);

    /**
     * Evaluates all the compiled expressions at (t, y). This method is valid only if they were compiled into this
     * single generated class, rather than split over several. The class implements {@link RightHandSide} directly,
     * because a wrapper object measurably slows down systems of a few equations.
     */
    @Override
    public final void evaluate(double t, double[] y, double[] outputs) {
        run(t, y, NONE, outputs, 0, Integer.MAX_VALUE);
    }
}
