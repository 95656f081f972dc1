package io.eigenstep.internal.linalg.multigrid;

import java.util.Arrays;
import java.util.Random;

/**
 * Sets up trial solves with random data on a {@link BlockIteration}. Random data contain every mode, including those
 * that the time steps have not excited yet. The numbers are the same in every run.
 */
final class RandomProbe {
    private final BlockIteration iteration;
    private final double[] moduli;

    /** Empty until the numbers are first needed. */
    private float[] noise = {};

    /** The work of the trial solves, in memory-bound operations, since the last {@link #takeWork}. */
    private double work;

    RandomProbe(BlockIteration iteration) {
        this.iteration = iteration;
        this.moduli = new double[iteration.blocks.length];
    }

    /** Makes the given block the only active one, with the given |γ|, a zero right-hand side and a zero iterate. */
    BlockIterate prepare(int block, double gamma) {
        moduli[block] = gamma;
        iteration.activate(block, block + 1);
        iteration.setGammas(moduli);
        BlockIterate iterate = iteration.blocks[block];
        for (int part = 0; part < iterate.solution.length; part++) {
            Arrays.fill(iterate.solution[part], 0);
            Arrays.fill(iterate.rightHandSide[part], 0);
        }
        return iterate;
    }

    /**
     * Fills a vector with random numbers that have the given mean and the variance 1 when multiplied by the weights.
     */
    void fill(double[] vector, double mean, double[] weights) {
        if (noise.length == 0) {
            noise = new float[weights.length];
            Random random = new Random(1);
            for (int i = 0; i < noise.length; i++) {
                noise[i] = (float) Math.sqrt(3) * (2 * random.nextFloat() - 1);
            }
        }
        for (int i = 0; i < weights.length; i++) {
            vector[i] = (mean + noise[i]) / weights[i];
        }
    }

    /** Counts the work of a finished trial solve. */
    void finish(BlockIterate iterate) {
        work += iterate.work;
    }

    /** Returns the work of the trial solves since the last call, in memory-bound operations. */
    double takeWork() {
        double taken = work;
        work = 0;
        return taken;
    }
}
