package io.eigenstep;

/**
 * A rule that computes breakpoints (tstops): times at which f is discontinuous, which do not end the run. The solver
 * ends a step exactly at each breakpoint and restarts the method there. Use a rule, with {@link Problem#withStopRule},
 * when the breakpoints are too many to list or depend on what events have done.
 */
@FunctionalInterface
public interface StopRule {
    /**
     * Returns the next breakpoint in the direction of integration. The solver calls this method whenever the
     * integration method restarts or the target time changes, from the thread that drives the run.
     *
     * @param t the current time
     * @param y the state at t; do not modify it or keep a reference to it
     * @param target the time that the run is advancing to, before or after t
     * @return the first breakpoint strictly beyond t in the direction of the target. NaN, or a time beyond the target,
     *     means that there is none. A time that is not beyond t fails the run with
     *     {@link FailureReason#USER_EXCEPTION}.
     */
    double next(double t, double[] y, double target);
}
