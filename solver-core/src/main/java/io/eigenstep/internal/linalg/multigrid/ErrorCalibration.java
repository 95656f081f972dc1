package io.eigenstep.internal.linalg.multigrid;

/**
 * Measures how well the correction of a multigrid iteration reflects the error that is left after it. That is close
 * only if the V-cycle is close to the inverse of M − γJ in every mode. The calibration iterates on a system whose
 * solution is zero from a random start, so that the error is known. It is repeated for each new Jacobian.
 */
final class ErrorCalibration {
    /**
     * The cycle is probed with this multiple of the current |γ|, and trusted for smaller values, at which M − γJ is
     * better conditioned.
     */
    private static final double GAMMA_HEADROOM = 2;

    /**
     * The weighted 2-norm to which the probe reduces a random error. Every mode starts with a magnitude of about 1, so
     * a mode that the cycle misses comes to dominate the error before then.
     */
    private static final double FINAL_ERROR = 0.05;

    /**
     * The smallest ratio of error to correction that is assumed. Smooth errors, which are common in time steps, can
     * converge more slowly than random ones.
     */
    private static final double MIN_ERROR_FACTOR = 0.3;

    /** The largest measured ratio of error to correction at which the cycle is trusted. */
    private static final double MAX_ERROR_FACTOR = 4;

    /** A cycle that is not trusted is probed again once |γ| has fallen below this fraction of the probed value. */
    private static final double RETRY_FRACTION = 0.125;

    private final Hierarchy hierarchy;
    private final BlockIteration iteration;
    private final RandomProbe probe;

    /** The measured ratio of error to correction, or infinity if the cycle is not trusted. */
    private double errorFactor = Double.POSITIVE_INFINITY;

    /** The largest |γ| that the last probe of the cycle covers. */
    private double probedGamma;

    /** The {@link Hierarchy#jacobianCount} at the last probe of the cycle. */
    private long probedJacobian = -1;

    ErrorCalibration(Hierarchy hierarchy, BlockIteration iteration, RandomProbe probe) {
        this.hierarchy = hierarchy;
        this.iteration = iteration;
        this.probe = probe;
    }

    /**
     * Returns the factor that turns the norm of an iteration's correction into an estimate of the error left after it,
     * or infinity if there is no reliable estimate. May run a probe, which overwrites the state of the iteration.
     *
     * @param gamma the largest |γ| of the blocks to be solved
     */
    double errorFactor(double gamma) {
        if (!iteration.weights.fitSinglePrecision()) {
            return Double.POSITIVE_INFINITY;
        }
        boolean mayHaveImproved = errorFactor == Double.POSITIVE_INFINITY && gamma < RETRY_FRACTION * probedGamma;
        if (gamma > probedGamma || probedJacobian != hierarchy.jacobianCount() || mayHaveImproved) {
            probedJacobian = hierarchy.jacobianCount();
            probedGamma = GAMMA_HEADROOM * gamma;
            errorFactor = measure();
        }
        return errorFactor;
    }

    /**
     * Measures the largest ratio of error to correction on the last block, which is the complex one if there is one.
     */
    private double measure() {
        BlockIterate iterate = probe.prepare(iteration.blocks.length - 1, probedGamma);
        // The mean gives the smoothest mode more weight, as it has in the error of a time step.
        probe.fill(iterate.solution[0], 1, iteration.weights.ofSolution);
        iteration.startFromIterates();
        double factor = MIN_ERROR_FACTOR;
        while (true) {
            iteration.advance();
            factor = Math.max(factor, iterate.solutionNorm / iterate.correctionNorm);
            if (iterate.solutionNorm <= FINAL_ERROR || iterate.hasStalled() || !(factor <= MAX_ERROR_FACTOR)) {
                probe.finish(iterate);
                boolean trusted = iterate.solutionNorm <= FINAL_ERROR && factor <= MAX_ERROR_FACTOR;
                return trusted ? factor : Double.POSITIVE_INFINITY;
            }
            iteration.computeResiduals();
        }
    }
}
