package io.eigenstep.internal.step;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Arrays;

/** Keeps the components that were declared non-negative at or above zero, and notices when the declaration is false. */
final class NonNegativity {
    /** Raising an undershoot adds matter that never leaves again, so only this share of the tolerance is allowed. */
    private static final double LARGEST_UNDERSHOOT = 0.01;

    /** Once a component has been raised by this many tolerances in all, f is asked whether it is the cause. */
    private static final double SUSPICIOUS_TOTAL = 2;

    /** It is, if at zero it accounts for this share of the latest undershoot. */
    private static final double TELLING_SHARE = 0.25;

    private final RunContext run;
    private final double[] raised;
    private final double[] work;
    private final double[] slope;

    NonNegativity(RunContext run) {
        this.run = run;
        this.raised = new double[run.size()];
        this.work = new double[run.size()];
        this.slope = new double[run.size()];
    }

    /** The worst component if the state lies too far below zero to be raised, or else −1. */
    int undershooter(double[] state) {
        boolean undershoots = false;
        for (int i : run.system().nonNegative()) {
            if (state[i] < 0) {
                if (!undershoots) {
                    Arrays.fill(work, 0);
                }
                undershoots = true;
                work[i] = state[i];
            }
        }
        return undershoots && run.norm().of(work) > LARGEST_UNDERSHOOT
                ? run.norm().worstComponent(work)
                : -1;
    }

    /**
     * Raises the state at the end of a step to zero, and its correction with it.
     *
     * @throws StepFailureException if the equations themselves drive a component below zero
     */
    void raise(double time, double stepSize, double[] state, double[] correction) {
        boolean hasSlope = false;
        for (int i : run.system().nonNegative()) {
            double undershoot = -state[i];
            if (undershoot <= 0) {
                continue;
            }
            state[i] = 0;
            correction[i] += undershoot;
            raised[i] += undershoot;
            if (raised[i] > SUSPICIOUS_TOTAL * run.norm().tolerance(i)) {
                if (!hasSlope) {
                    Vectors.copy(state, work);
                    run.system().raiseToZero(work);
                    run.evaluate(time, work, slope);
                    hasSlope = true;
                }
                MassMatrix mass = run.system().mass();
                if (-stepSize * (mass == null ? slope[i] : mass.knownSlope(i, slope)) > TELLING_SHARE * undershoot) {
                    throw StepFailureException.of(FailureReason.NEGATIVE_COMPONENT, i);
                }
                raised[i] = 0;
            }
        }
    }
}
