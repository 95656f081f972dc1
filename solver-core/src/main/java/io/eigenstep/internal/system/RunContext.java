package io.eigenstep.internal.system;

/** What the layers of one run share. */
public record RunContext(OdeSystem system, ErrorNorm norm, Counters counters) {
    /** The number of unknowns. */
    public int size() {
        return system.size();
    }

    /** Evaluates f on the thread that drives the run, and counts it. */
    public void evaluate(double elapsed, double[] y, double[] slope) {
        counters.rhsEvaluations += system.evaluate(elapsed, y, slope);
    }
}
