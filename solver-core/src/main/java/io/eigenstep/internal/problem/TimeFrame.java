package io.eigenstep.internal.problem;

/**
 * Converts between the user's time t and elapsed time, which starts at zero at the last restart and increases in either
 * direction of integration.
 *
 * <p>The methods work only in elapsed time. A backward run is therefore the mirror image of a forward run, and a fast
 * transient can be resolved with steps far smaller than ulp(t).
 */
public final class TimeFrame {
    private double origin;
    private int direction = 1;
    /** The smallest time t that may be passed to the user's functions; see {@link #confine}. */
    private double first;
    /** The largest time t that may be passed to the user's functions; see {@link #confine}. */
    private double last;

    /**
     * Resets elapsed time to zero at the user's time {@code origin}.
     *
     * @param direction +1 to integrate forwards, −1 to integrate backwards
     */
    public void restart(double origin, int direction) {
        this.origin = origin;
        this.direction = direction;
    }

    /**
     * Restricts the times at which f is evaluated to the interval from the last restart to t = {@code bound}. An
     * endpoint at which f jumps is excluded. The method then always sees the one-sided limit from inside the interval,
     * whether the user's code tests for the jump with &lt; or ≤.
     */
    public void confine(double bound, boolean jumpsAtOrigin, boolean jumpsAtBound) {
        double near = jumpsAtOrigin ? Math.nextAfter(origin, bound) : origin;
        double far = jumpsAtBound ? Math.nextAfter(bound, origin) : bound;
        first = Math.min(near, far);
        last = Math.max(near, far);
    }

    /** Returns the user's time of the last restart, at which elapsed time is zero. */
    public double origin() {
        return origin;
    }

    /** Returns the direction of integration: +1 for forwards, −1 for backwards. */
    public int direction() {
        return direction;
    }

    /** Converts the user's time t to the time elapsed since the last restart. */
    public double elapsedAt(double time) {
        return direction * (time - origin);
    }

    /**
     * Converts a time elapsed since the last restart to the user's time t. The result is rounded towards the time of
     * the restart, so that the run has actually reached it.
     */
    public double timeReached(double elapsed) {
        double time = origin + direction * elapsed;
        return elapsedAt(time) > elapsed ? Math.nextAfter(time, origin) : time;
    }

    /**
     * Converts a time elapsed since the last restart to the time t that is passed to the user's functions. The result
     * is clamped to the interval set by {@link #confine}.
     */
    public double evaluationTime(double elapsed) {
        double time = origin + direction * elapsed;
        return time < first ? first : time > last ? last : time;
    }
}
