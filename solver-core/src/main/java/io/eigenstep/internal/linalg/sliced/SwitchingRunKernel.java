package io.eigenstep.internal.linalg.sliced;

import io.eigenstep.internal.linalg.VectorWarmUp;

/**
 * The {@link RunKernel} that is the plain kernel until a {@link VectorWarmUp} finds the vector kernel compiled. The
 * products in single and in double precision are different methods, and so are warmed up separately.
 */
final class SwitchingRunKernel implements RunKernel {
    /** The JVM's only instance, since a compiled kernel serves all matrices. */
    static final SwitchingRunKernel SHARED = new SwitchingRunKernel();

    /** The operations of the plain kernel before the first trial. They take about a tenth of a second. */
    private static final long FIRST_TRIAL = 400_000_000;

    /** The operations of the plain kernel between two of the first trials. */
    private static final long TRIAL_INTERVAL = 200_000;

    /** Multigrid forms about this many products in single precision for each one in double precision. */
    private static final int SINGLES_PER_DOUBLE = 6;

    /** The number of slices in the matrix on which the kernels are timed. */
    private static final int TRIAL_SLICES = 32;

    /** The number of runs in each slice of the matrix on which the kernels are timed. */
    private static final int TRIAL_RUNS = 2;

    private final RunKernel plain = new PlainRunKernel();
    private final RunKernel vector = new VectorRunKernel();
    private final VectorWarmUp singles =
            new VectorWarmUp(new Trial(true), FIRST_TRIAL, TRIAL_INTERVAL, System::nanoTime);
    private final VectorWarmUp doubles = new VectorWarmUp(
            new Trial(false), FIRST_TRIAL / SINGLES_PER_DOUBLE, TRIAL_INTERVAL / SINGLES_PER_DOUBLE, System::nanoTime);

    private SwitchingRunKernel() {}

    @Override
    public void multiply(float[] values, int[] columns, int[] firstRuns, float[] x, float[] y, int from, int to) {
        choose(singles, firstRuns, from, to).multiply(values, columns, firstRuns, x, y, from, to);
    }

    @Override
    public void multiply(double[] values, int[] columns, int[] firstRuns, double[] x, double[] y, int from, int to) {
        choose(doubles, firstRuns, from, to).multiply(values, columns, firstRuns, x, y, from, to);
    }

    private RunKernel choose(VectorWarmUp warmUp, int[] firstRuns, int from, int to) {
        if (warmUp.isDone()) {
            return vector;
        }
        warmUp.count(2L * DiagonalRuns.HEIGHT * (firstRuns[to] - firstRuns[from]));
        return plain;
    }

    /** The product with a small zero matrix, in single or double precision. */
    private final class Trial implements VectorWarmUp.Trial {
        private final boolean isSingle;
        private final int[] columns = new int[TRIAL_SLICES * TRIAL_RUNS];
        private final int[] firstRuns = new int[TRIAL_SLICES + 1];

        // Zeros, which serve as the matrix, the vector and the product at once.
        private final float[] floats = new float[columns.length * DiagonalRuns.HEIGHT];
        private final double[] zeros = new double[floats.length];

        Trial(boolean isSingle) {
            this.isSingle = isSingle;
            for (int slice = 0; slice <= TRIAL_SLICES; slice++) {
                firstRuns[slice] = slice * TRIAL_RUNS;
            }
        }

        @Override
        public void runPlain() {
            run(plain);
        }

        @Override
        public void runVector() {
            run(vector);
        }

        private void run(RunKernel kernel) {
            if (isSingle) {
                kernel.multiply(floats, columns, firstRuns, floats, floats, 0, TRIAL_SLICES);
            } else {
                kernel.multiply(zeros, columns, firstRuns, zeros, zeros, 0, TRIAL_SLICES);
            }
        }
    }
}
