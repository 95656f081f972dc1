package io.eigenstep.internal.step;

import io.eigenstep.internal.newton.ConsistentInitializer;
import io.eigenstep.internal.problem.RunContext;
import org.jspecify.annotations.Nullable;

/**
 * Computes the derivative y′ and selects the initial step size at a start or restart, where the method has no history.
 */
public interface InitialStep {
    /**
     * The largest initial step size, as a fraction of the distance to the next breakpoint or target time. A cap is
     * needed because a state at rest gives no information about later changes. The fraction is irrational so that the
     * steps do not sample a periodic forcing at the same phase every time, as round step sizes over a round interval
     * would.
     */
    double MAX_INTERVAL_FRACTION = 1e-3 / Math.E;

    /**
     * The value of h²‖y″‖, in the weighted error norm, at which the initial step size aims. It is well within the error
     * test of any first-order formula.
     */
    double TARGET_ERROR = 0.25;

    /** Returns the implementation for y′ = f if {@code initializer} is null, and otherwise the one for M y′ = f. */
    static InitialStep of(RunContext run, @Nullable ConsistentInitializer initializer) {
        return initializer == null ? new ExplicitInitialStep(run) : new ImplicitInitialStep(run, initializer);
    }

    /**
     * Computes the derivative y′ at (time, y), accurately enough for a step of the given size.
     *
     * @param derivative receives y′
     */
    void derivative(double time, double[] y, double stepSize, double[] derivative);

    /**
     * Returns an initial step size, and also computes the derivative y′ at (time, y). All trial evaluations of f lie
     * before {@code limit}.
     *
     * @param derivative receives y′
     */
    double firstStep(double time, double[] y, double limit, double[] derivative);
}
