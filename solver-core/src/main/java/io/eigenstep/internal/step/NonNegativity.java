package io.eigenstep.internal.step;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.MassMatrix;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.Arrays;

/**
 * Enforces y ≥ 0 on the components declared non-negative, by projecting small negative values to zero after each step.
 * Also detects when the declaration is false, because the equations themselves drive a component below zero.
 */
final class NonNegativity {
    /**
     * Components that are declared non-negative are set to zero if a step leaves them slightly negative. A variable
     * step is rejected instead if the weighted error norm of those negative values exceeds this limit. The limit is
     * well below 1, the tolerance, because each such projection permanently adds material to the system.
     */
    private static final double MAX_UNDERSHOOT = 0.01;

    /**
     * Negative values of a non-negative component are set to zero after each step. Once the amounts added in this way
     * exceed this multiple of the component's tolerance, f is evaluated to check whether the equations themselves drive
     * the component below zero.
     */
    private static final double CHECK_THRESHOLD = 2;

    /**
     * The threshold for reporting that the equations drive a component declared non-negative below zero. The run fails
     * if −h·yᵢ′, evaluated at yᵢ = 0, exceeds this fraction of the amount by which the latest step fell below zero.
     */
    private static final double VIOLATION_FRACTION = 0.25;

    private final RunContext run;
    /**
     * For each component, the total amount added by setting its negative values to zero. A total above
     * {@link #CHECK_THRESHOLD} tolerances triggers a check of whether f itself drives the component below zero, and is
     * then reset to 0.
     */
    private final double[] projectedTotals;

    private final double[] work;
    private final double[] derivative;

    NonNegativity(RunContext run) {
        this.run = run;
        this.projectedTotals = new double[run.size()];
        this.work = new double[run.size()];
        this.derivative = new double[run.size()];
    }

    /**
     * Returns −1 if the state's negative values are small enough to be projected to zero. Otherwise returns the
     * non-negative component that lies furthest below zero relative to its tolerance.
     */
    int worstViolation(double[] state) {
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
        return undershoots && run.norm().of(work) > MAX_UNDERSHOOT ? run.norm().worstComponent(work) : -1;
    }

    /**
     * Sets the negative values of non-negative components to zero in the state at the end of a step. Adds the same
     * changes to {@code correction}, so that the data from which the scheme updates its history match the new state.
     *
     * @param time the elapsed time at the end of the step
     * @throws StepFailureException if the equations themselves drive a component below zero
     */
    void project(double time, double stepSize, double[] state, double[] correction) {
        boolean hasDerivative = false;
        for (int i : run.system().nonNegative()) {
            double undershoot = -state[i];
            if (undershoot <= 0) {
                continue;
            }
            state[i] = 0;
            correction[i] += undershoot;
            projectedTotals[i] += undershoot;
            if (projectedTotals[i] > CHECK_THRESHOLD * run.norm().tolerance(i)) {
                if (!hasDerivative) {
                    Vectors.copy(state, work);
                    run.system().clampNegativesToZero(work);
                    run.evaluate(time, work, derivative);
                    hasDerivative = true;
                }
                MassMatrix mass = run.system().mass();
                if (-stepSize * (mass == null ? derivative[i] : mass.explicitDerivative(i, derivative))
                        > VIOLATION_FRACTION * undershoot) {
                    throw StepFailureException.of(FailureReason.NEGATIVE_COMPONENT, i);
                }
                projectedTotals[i] = 0;
            }
        }
    }
}
