package io.eigenstep.internal.problem;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.tolerance.ErrorNorm;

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

    /**
     * The same at a point that the run stands on, where no shorter step could help.
     *
     * @throws StepFailureException if f is not finite there
     */
    public void evaluateFinite(double elapsed, double[] y, double[] slope) {
        evaluate(elapsed, y, slope);
        int undefined = Vectors.firstNonFinite(slope);
        if (undefined >= 0) {
            throw StepFailureException.of(FailureReason.NON_FINITE, undefined);
        }
    }
}
