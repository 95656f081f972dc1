package io.eigenstep.internal.newton;

/** Decides when the Jacobian and the factors have served their time. It counts steps, and never reads a clock. */
final class ReusePolicy {
    /** The factors are kept while |ln(γ/γ̄)| ≤ 0.3, where γ = hλ now and γ̄ is its value when they were made. */
    private static final double BAND = Math.exp(0.3);

    /** After this many steps a Jacobian is renewed, if the blocks have to be factored anyway. */
    private static final int JACOBIAN_LIFE = 20;

    /** While the factors stay, the Jacobian is held against f after this many steps. */
    private static final int PROBE_INTERVAL = 20;

    private final double[] factoredGammas;
    private boolean hasJacobian;
    private boolean hasFactors;
    private int jacobianAge;
    private int stepsSinceProbe;

    ReusePolicy(int blockCount) {
        factoredGammas = new double[blockCount];
    }

    boolean needsFactors(double[] gammas) {
        for (int i = 0; i < gammas.length; i++) {
            if (gammas[i] > BAND * factoredGammas[i] || BAND * gammas[i] < factoredGammas[i]) {
                return true;
            }
        }
        return !hasFactors;
    }

    boolean needsJacobian(boolean factoring) {
        return !hasJacobian || (factoring && jacobianAge > JACOBIAN_LIFE);
    }

    boolean needsProbe(boolean factoring) {
        return factoring || stepsSinceProbe >= PROBE_INTERVAL;
    }

    /** γ̄ of block i. */
    double factoredGamma(int i) {
        return factoredGammas[i];
    }

    void stepAttempted() {
        jacobianAge++;
        stepsSinceProbe++;
    }

    /** Whether the Jacobian has yet to be probed in this step. From now on it counts as probed. */
    boolean claimProbe() {
        boolean unprobed = stepsSinceProbe > 0;
        stepsSinceProbe = 0;
        return unprobed;
    }

    void jacobianRenewed() {
        hasJacobian = true;
        jacobianAge = 0;
        stepsSinceProbe = 0;
    }

    /** Whether the Jacobian was evaluated for the step now being attempted. */
    boolean jacobianIsFresh() {
        return hasJacobian && jacobianAge == 0;
    }

    void factored(double[] gammas, boolean regular) {
        System.arraycopy(gammas, 0, factoredGammas, 0, gammas.length);
        hasFactors = regular;
    }

    void discardJacobian() {
        hasJacobian = false;
        hasFactors = false;
    }
}
