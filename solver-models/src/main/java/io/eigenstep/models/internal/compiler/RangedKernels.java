package io.eigenstep.models.internal.compiler;

import io.eigenstep.RangedRightHandSide;
import io.eigenstep.RightHandSide;

/** Evaluates any range of a large model's compiled equations, by running only the code that it needs. Thread-safe. */
final class RangedKernels implements RangedRightHandSide {
    /** The arrays that one thread needs to evaluate a range of the equations. */
    static final class Workspace {
        /** The intermediate values that one generated method passes to later ones. */
        private final double[] stored;

        /** Receives the outputs first, because a generated method may also write some that are outside the range. */
        private final double[] outputs;

        /** Receives the result of {@link RangePlan#findBounds}. */
        private final int[] bounds;

        Workspace(int storedCount, int outputCount, int kernelCount) {
            this.stored = new double[storedCount];
            this.outputs = new double[outputCount];
            this.bounds = new int[2 * kernelCount];
        }
    }

    private final RightHandSide whole;
    private final Kernel[] kernels;
    private final RangePlan plan;
    private final ThreadLocal<Workspace> workspace;

    /**
     * Adds evaluation by ranges to a compiled function.
     *
     * @param whole evaluates all the equations, by running each of the {@code kernels} in full
     */
    RangedKernels(RightHandSide whole, Kernel[] kernels, RangePlan plan, ThreadLocal<Workspace> workspace) {
        this.whole = whole;
        this.kernels = kernels;
        this.plan = plan;
        this.workspace = workspace;
    }

    @Override
    public void evaluate(double t, double[] y, double[] dydt) {
        whole.evaluate(t, y, dydt);
    }

    @Override
    public void evaluate(double t, double[] y, double[] dydt, int from, int to) {
        Workspace work = workspace.get();
        plan.findBounds(from, to, work.bounds);
        // A statement that runs without being needed may read stale intermediate values. No needed statement reads its
        // result.
        for (int k = 0; k < kernels.length; k++) {
            if (work.bounds[2 * k + 1] > 0) {
                kernels[k].run(t, y, work.stored, work.outputs, work.bounds[2 * k], work.bounds[2 * k + 1]);
            }
        }
        System.arraycopy(work.outputs, from, dydt, from, to - from);
    }
}
