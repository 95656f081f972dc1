package io.eigenstep.internal.problem;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.tolerance.ErrorNorm;

/**
 * The objects that all numerical components of one run share: the equations, the error norm, the work counters and the
 * cancellation check.
 *
 * @param cancellationCheck throws if the run has been cancelled; may be called from any thread
 */
public record RunContext(OdeSystem system, ErrorNorm norm, Counters counters, Runnable cancellationCheck) {
    /** Returns the number of unknowns. */
    public int size() {
        return system.size();
    }

    /**
     * Throws a {@link StepFailureException} if the run has been interrupted or has passed its time limit. May be called
     * from any thread.
     */
    public void checkCancellation() {
        cancellationCheck.run();
    }

    /**
     * Evaluates the right-hand side f and counts the calls. Must be called from the thread that drives the run. May
     * modify y; see {@link OdeSystem#evaluate}.
     */
    public void evaluate(double elapsed, double[] y, double[] derivative) {
        counters.rhsEvaluations += system.evaluate(elapsed, y, derivative);
    }

    /**
     * Evaluates the right-hand side f at an initial or accepted point, and counts the calls. A non-finite value at such
     * a point is fatal, because no smaller step size can avoid it.
     *
     * @throws StepFailureException if f is not finite at the point
     */
    public void evaluateFinite(double elapsed, double[] y, double[] derivative) {
        evaluate(elapsed, y, derivative);
        int undefined = Vectors.firstNonFinite(derivative);
        if (undefined >= 0) {
            throw StepFailureException.of(FailureReason.NON_FINITE, undefined);
        }
    }
}
