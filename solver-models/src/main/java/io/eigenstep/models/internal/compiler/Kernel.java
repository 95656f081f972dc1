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

    /** Index table for indirect addressing in loops whose array indices do not have a constant stride. */
    final int[] table;

    Kernel(double[] constants, int[] table) {
        this.constants = constants;
        this.table = table;
    }

    /**
     * Evaluates the statements of this kernel.
     *
     * @param stored workspace for the intermediate values that one kernel passes to later kernels
     */
    abstract void run(double t, double[] y, double[] stored, double[] outputs);

    /**
     * Evaluates all outputs; valid only if this kernel contains all the expressions. A kernel implements
     * {@link RightHandSide} directly because a wrapper object measurably slows down systems of a few equations.
     */
    @Override
    public final void evaluate(double t, double[] y, double[] outputs) {
        run(t, y, NONE, outputs);
    }
}
